/* exported answers */
/* global charts, forecast, gaps, words */
// The figures that open the report. Each is a function from a series' view to any number of
// { id, short, title, text, legend, cards, across, panels }.
const answers = (() => {
  const { styles } = charts;
  const ink = styles[5];
  const { areAlike, capital, rounded } = words;
  const positive = (values) => values.map((value) => value || null);
  const limitsName = (overTime) => (overTime.isModelled ? "95% empirical interval" : "95% confidence interval");

  function cards(view) {
    const { overTime } = view.entry;
    const { oldAge, oldExpectancy, reachingOldAge, dyingInInfancy } = view.data.headline;
    const [low, high] = [overTime.low?.at(-1) ?? null, overTime.high?.at(-1) ?? null];
    const limits = low === null ? "" : `${limitsName(overTime)}: ${rounded(low)} to ${rounded(high)}`;
    const card = (name, value, format, note) => value !== null && { name, value: format(value), note };
    const general = [
      card(capital(view.answered), overTime.expectancy.at(-1), rounded, limits),
      card("Median age at death", view.data.median.at(-1), rounded),
    ];
    const human = [
      card(`Life expectancy at ${oldAge}`, oldExpectancy, rounded),
      card(`Share who reach ${oldAge}`, reachingOldAge, d3.format(".1%")),
      card("Infant deaths per 1,000", dyingInInfancy, (share) => d3.format(".1f")(1000 * share)),
    ];
    return [...general, ...(view.index.agesAreYears ? human : [])].filter(Boolean);
  }

  function latestOf({ entry, data, yearsLabel, inYears }) {
    const { expectancy, low, high } = entry.overTime;
    const when = data.first[0] === null ? "" : ` in ${yearsLabel(expectancy.length - 1)}`;
    return `${rounded(expectancy.at(-1))}${inYears}${when}${words.interval(low?.at(-1), high?.at(-1))}`;
  }

  function answer(view) {
    const { entry } = view;
    const { expectancy } = entry.overTime;
    const latest = expectancy.length - 1;
    const figure = { id: "answer", short: "Life expectancy", cards: cards(view) };
    const now = `${rounded(expectancy[latest])}${view.inYears}`;
    const earliest = expectancy.findIndex((value) => value !== null);
    const caption = forecast.caption(entry);
    const other = view.other?.entry;
    const beside = other ? ` For ${words.nameAmong(other, [entry])} it is ${latestOf(view.other)}.` : "";
    if (earliest === latest && !forecast.has(entry)) return { ...figure, title: `${capital(view.answered)} is ${now}`, text: `${view.unitNote}${beside}${caption}` };

    const shown = other ? [entry, other] : view.index.series.filter((one) => areAlike(one, entry, ["population", "kind", "grid", "keys"]));
    const styleOf = (one) => styles[other ? shown.indexOf(one) : ({ female: 1, male: 0, both: 2 }[one.sex] ?? 0)];
    const nameOf = (one) => capital((other && words.nameAmong(one, shown)) || (words.sexOf(one) ?? view.answered));
    const lineOf = (one) => view.lineOf(one, nameOf(one), "expectancy", { colour: styleOf(one).colour, dash: one === entry ? null : "4,3" });
    const limitsOf = (one) => ({
      ...view.lineOf(one, `${nameOf(one)}, ${limitsName(one.overTime)}`, "low", { colour: styleOf(one).colour }),
      y2: view.lineOf(one, "", "high").y,
      band: true,
      of: nameOf(one),
    });
    const fans = shown.filter(forecast.has).flatMap((one) => forecast.fan(one, lineOf(one)));
    const lines = [...shown.map(lineOf), ...shown.filter((one) => one.overTime.low).map(limitsOf), ...fans];
    const time = fans.length > 0 || other ? { label: view.axis.time.label, tickFormat: view.axis.time.tickFormat } : view.axis.time;
    const ofOthers = shown.filter((one) => one !== entry).map((one) => forecast.otherWarnings(one, entry, nameOf(one)));
    const note = caption + ofOthers.join("");
    return {
      ...figure,
      title: `${capital(view.answered)} went from ${rounded(expectancy[earliest])} in ${view.yearsLabel(earliest)} to ${now} in ${view.yearsLabel(latest)}`,
      text: `The figures are for ${view.yearsLabel(latest)}. ${view.unitNote}${beside}${note}`,
      note,
      shown,
      subject: other ? shown.map((one) => words.fullName(one)).join(" and ") : [entry.population, entry.group].filter(Boolean).join(", "),
      legend: lines.length > 1 && lines,
      panels: [charts.lines({ x: time, y: { label: `${capital(view.answered)}${view.unit}` }, lines })],
    };
  }

  function ranking(view) {
    const { entry } = view;
    const alike = view.index.series.filter((other) => areAlike(other, entry, ["sex", "kind", "grid"]));
    const sameKeys = alike.filter((other) => other.keys === entry.keys);
    const peers = sameKeys.length > 1 ? sameKeys : alike;

    const rowOf = ({ overTime }, i) => overTime.first.findIndex((year, k) => year === view.data.first[i] && overTime.last[k] === view.data.last[i] && overTime.expectancy[k] !== null);
    const having = (i) => peers.filter((peer) => rowOf(peer, i) >= 0);
    // The latest year that nearly all have.
    const counts = view.data.first.map((_, i) => having(i).length);
    const year = counts.findLastIndex((count) => count >= 0.8 * d3.max(counts));
    if (having(year).length < 2) return [];

    const differs = (key) => peers.some((peer) => peer[key] !== entry[key]);
    function dot(peer) {
      const row = rowOf(peer, year);
      const name = ["population", "group"].filter(differs).map((key) => peer[key]).join(" ");
      const [value, low, high] = ["expectancy", "low", "high"].map((column) => peer.overTime[column]?.[row] ?? null);
      const limits = low === null ? "" : ` (${rounded(low)} to ${rounded(high)})`;
      return { name, value, low, high, chosen: peer === entry, text: `${name}\n${rounded(value)}${limits}` };
    }
    const rows = d3.sort(having(year).map(dot), (row) => -row.value);
    const when = view.data.first[year] === null ? "" : ` in ${view.yearsLabel(year)}`;
    const place = rows.findIndex((row) => row.chosen) + 1;
    const limits = entry.overTime.low ? ` Each line is a ${limitsName(entry.overTime)}; where they overlap much, the order may be chance.` : "";
    const absent = peers.length > rows.length ? ` ${peers.length - rows.length} more have no table for that year.` : "";
    return {
      id: "ranking",
      short: "Ranking",
      title: `${capital(view.answered)}${when}, ranked`,
      subject: capital(words.sexOf(entry) ?? "all"),
      shown: having(year),
      text: `${place > 0 ? `${rows[place - 1].name} is number ${place} of ${rows.length}.` : ""}${limits}${absent}`,
      panels: [charts.dots({ x: { label: `${capital(view.answered)}${view.unit}` }, rows })],
    };
  }

  function model(view) {
    const table = view.data.model;
    if (!table) return [];
    const isByYear = table.givenFrom.length > 40;
    const rates = [
      { name: "Model", x: table.age.slice(0, -1).map((age) => age + 0.5), y: positive(table.hazard), ...styles[0] },
      isByYear
        ? { name: "Data", x: table.givenFrom.map((age) => age + 0.5), y: positive(table.givenRate), colour: ink.colour, dots: true }
        : { name: "Data", x: table.givenFrom, x2: table.givenTo, y: positive(table.givenRate), colour: ink.colour },
    ];

    // Adding the age takes out the fall that would hide the interval.
    const ages = table.age.filter((age) => age <= 90);
    const atDeath = (from, years) => from.map((age, i) => (age <= 90 ? age + years[i] : null));
    const lives = [
      { name: "Model", x: ages, y: atDeath(ages, table.expectancy), ...styles[0] },
      { name: "95% empirical interval", x: ages, y: atDeath(ages, table.low), y2: atDeath(ages, table.high), band: true, of: "Model", ...styles[0] },
      { name: "Data", x: table.givenAge, y: atDeath(table.givenAge, table.givenExpectancy), colour: ink.colour, dots: true },
    ];
    const unseen = table.givenRate.includes(0) ? " Ages with no deaths are used, but a log scale cannot show them." : "";
    const notes = table.notes && ` Notes: ${words.plain(table.notes)}.`;
    return {
      id: "model",
      short: "Modelled table",
      title: `The modelled table${table.years && ` for ${table.years}`}, over its data`,
      text: `The model gives ${rounded(table.expectancy[0])} years at birth (${rounded(table.low[0])} to ${rounded(table.high[0])}). The interval is no guarantee.${unseen}${notes}`,
      legend: [lives[0], lives[1], rates[1]],
      across: 2,
      panels: [
        { title: "Death rate", legend: rates, ...charts.lines({ x: view.axis.age, y: view.axis.hazard, lines: rates }) },
        { title: "Expected age at death, of those alive at each age", legend: lives, ...charts.lines({ x: view.axis.age, y: view.axis.years, lines: lives }) },
      ],
    };
  }

  function scoreOf({ law, aic, expectancy, fromAge }) {
    const implied = expectancy === null ? "no life expectancy" : `life expectancy ${rounded(expectancy)} at age ${fromAge}`;
    return `${capital(law)}: AIC ${aic === null ? "unknown" : d3.format(",.1f")(aic)}, ${implied}.`;
  }

  function laws(view) {
    if (!view.data.laws) return [];
    const { years, fits, warnings, notes } = view.data.laws;
    const figure = { id: "laws", short: "Laws of mortality", title: `Laws of mortality, fitted to the death rates${years && ` of ${years}`}` };
    if (fits.length === 0) return { ...figure, text: `No law could be fitted. ${words.plain(warnings)}` };

    // Every law is fitted to the same data.
    const [{ age, observed, fromAge, toAge }] = fits;
    const isModelled = view.entry.overTime.isModelled;
    const lines = [
      { name: isModelled ? "Modelled table" : "Observed", x: age, y: positive(observed), colour: ink.colour, dots: true },
      ...fits.map((fit, i) => ({ name: capital(fit.law), x: fit.age, y: positive(fit.fitted), ...styles[i % styles.length] })),
    ];
    const note = [
      `The fit is to ages ${charts.show(fromAge)} to ${charts.show(toAge)}${view.several ? ` in the latest table, ${years}` : ""}.`,
      isModelled && "These rates are modelled, not observed.",
      ...fits.map(scoreOf),
      fits.length > 1 && "The lowest AIC is the best.",
      observed.includes(0) && "Ages with no deaths are used, but a log scale cannot show them.",
      warnings && `Warning: ${words.plain(warnings)}`,
      words.plain(notes ?? ""),
    ].filter(Boolean).join(" ");
    return { ...figure, text: note, note, legend: lines, panels: [charts.lines({ x: view.axis.age, y: view.axis.hazard, lines })] };
  }

  return [answer, ranking, gaps.extremes, gaps.slopes, model, laws, gaps.pairs];
})();
