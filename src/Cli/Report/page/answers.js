/* exported answers */
/* global charts, forecast */
// The figures that open the report. Each is a function from a series' view to any number of
// { id, short, title, text, legend, cards, across, panels }.
const answers = (() => {
  const { styles } = charts;
  const ink = styles[5];
  const capital = (text) => text[0].toUpperCase() + text.slice(1);
  const rounded = (value) => d3.format(Math.abs(value) < 10 ? ".2f" : ".1f")(value);
  const positive = (values) => values.map((value) => value || null);
  const limitsName = (overTime) => (overTime.isModelled ? "95% empirical interval" : "95% confidence interval");
  const isAlike = (one, other, keys) => keys.every((key) => one[key] === other[key]) && one.overTime.age === other.overTime.age && one.overTime.until === other.overTime.until;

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

  function answer(view) {
    const { entry } = view;
    const { expectancy } = entry.overTime;
    const latest = expectancy.length - 1;
    const figure = { id: "answer", short: "Life expectancy", cards: cards(view) };
    const now = `${rounded(expectancy[latest])}${view.inYears}`;
    const earliest = expectancy.findIndex((value) => value !== null);
    const caption = forecast.caption(entry);
    if (earliest === latest && !forecast.has(entry)) return { ...figure, title: `${capital(view.answered)} is ${now}`, text: `${view.unitNote}${caption}` };

    const sexes = view.index.series.filter((other) => isAlike(other, entry, ["population", "kind", "grid", "keys"]));
    const styleOf = (other) => styles[{ female: 1, male: 0, both: 2 }[other.sex] ?? 0];
    const lineOf = (other) => view.lineOf(other, capital(view.sexOf(other) ?? view.answered), "expectancy", { colour: styleOf(other).colour, dash: other === entry ? null : "4,3" });
    const limits = entry.overTime.low && {
      ...view.lineOf(entry, limitsName(entry.overTime), "low", { colour: styleOf(entry).colour }),
      y2: view.byYear(entry.overTime.high),
      band: true,
    };
    const fans = sexes.filter(forecast.has).flatMap((other) => forecast.fan(other, lineOf(other)));
    const lines = [...sexes.map(lineOf), limits, ...fans].filter(Boolean);
    const time = fans.length > 0 ? { label: view.axis.time.label, tickFormat: view.axis.time.tickFormat } : view.axis.time;
    const ofOthers = sexes.filter((other) => other !== entry).map((other) => forecast.otherWarnings(other, entry, lineOf(other).name));
    const note = caption + ofOthers.join("");
    return {
      ...figure,
      title: `${capital(view.answered)} went from ${rounded(expectancy[earliest])} in ${view.yearsLabel(earliest)} to ${now} in ${view.yearsLabel(latest)}`,
      text: `The figures are for ${view.yearsLabel(latest)}. ${view.unitNote}${note}`,
      note,
      legend: lines.length > 1 && lines,
      panels: [charts.lines({ x: time, y: view.axis.years, lines })],
    };
  }

  function ranking(view) {
    const { entry } = view;
    const alike = view.index.series.filter((other) => isAlike(other, entry, ["sex", "kind", "grid"]));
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
      subject: view.sexOf(entry) && capital(view.sexOf(entry)),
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
      { name: "95% empirical interval", x: ages, y: atDeath(ages, table.low), y2: atDeath(ages, table.high), band: true, ...styles[0] },
      { name: "Data", x: table.givenAge, y: atDeath(table.givenAge, table.givenExpectancy), colour: ink.colour, dots: true },
    ];
    const unseen = table.givenRate.includes(0) ? " Ages with no deaths are used, but a log scale cannot show them." : "";
    const notes = table.notes && ` Notes: ${table.notes}.`;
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
    if (fits.length === 0) return { ...figure, text: `No law could be fitted. ${warnings}` };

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
      warnings && `Warning: ${warnings}`,
      notes,
    ].filter(Boolean).join(" ");
    return { ...figure, text: note, note, legend: lines, panels: [charts.lines({ x: view.axis.age, y: view.axis.hazard, lines })] };
  }

  // Names the group that each age falls in; a long table is summed into about twenty.
  function ageGroups(allAges) {
    const ages = [...new Set(allAges)];
    const wide = [ages[0], ...(ages[0] === 0 && ages[1] === 1 ? [1] : []), ...d3.ticks(ages[0], ages.at(-1), 20)];
    const starts = ages.length > 30 ? d3.sort(new Set(wide)) : ages;
    const labels = starts.map((start, i) => {
      if (i === starts.length - 1) return `${start}+`;
      const last = starts.every(Number.isInteger) ? starts[i + 1] - 1 : starts[i + 1];
      return last === start ? `${start}` : `${start}–${last}`;
    });
    return (age) => labels[d3.bisectRight(starts, age) - 1];
  }

  // Says once what the two tables share, and then how they differ.
  function sidesOf(view, { first, second }) {
    const words = (id) => [id.population, id.group, view.sexOf(id) ?? "", id.years];
    const isShared = (_, i) => words(first)[i] === words(second)[i];
    const own = (id) => words(id).filter((word, i) => word && !isShared(word, i)).join(" ") || id.variant;
    return { shared: words(first).filter(isShared).filter(Boolean).join(", "), sides: `${own(second)} against ${own(first)}` };
  }

  function gap(view, split, number) {
    const colours = [...styles.slice(0, 5).map((style) => style.colour), "#56b4e9", "#1c2430", "#a9b2be"];
    const groupOf = ageGroups(split.age);
    const rows = d3.range(split.age.length);
    const total = (some) => d3.sum(some, (i) => split.years[i]);
    const largest = d3.groupSort(rows, (some) => -Math.abs(total(some)), (i) => split.cause[i]);
    const causes = largest.length > colours.length ? [...largest.slice(0, colours.length - 1), "All the rest"] : largest;
    const causeOf = (i) => (causes.includes(split.cause[i]) ? split.cause[i] : causes.at(-1));
    const colourOf = (cause) => colours[causes.indexOf(cause)];
    const parts = d3.groups(rows, (i) => groupOf(split.age[i])).flatMap(([group, some]) =>
      causes.map((part) => ({ group, part, value: total(some.filter((i) => causeOf(i) === part)), colour: colourOf(part) })));

    const hasCauses = causes[0] !== "";
    const shareOf = (cause) => rounded(total(rows.filter((i) => causeOf(i) === cause)));
    const horizon = split.until === null ? "" : ` Both are counted only up to age ${rounded(split.until)}.`;
    const size = `${rounded(Math.abs(split.gap))}${view.inYears} ${split.gap < 0 ? "lower" : "higher"}`;
    const { shared, sides } = sidesOf(view, split);
    const at = split.age[0] === 0 ? "birth" : `age ${split.age[0]}`;
    return {
      id: number === 0 ? "gap" : `gap-${number + 1}`,
      short: `Gap: ${sides}`,
      title: `Life expectancy at ${at}, ${sides}: ${size}`,
      subject: shared,
      text: `${shared && `${shared}. `}What each age${hasCauses ? " and cause" : ""} adds to the gap, by Arriaga's method. The bars sum to it.${horizon}`,
      legend: hasCauses && causes.map((cause) => ({ name: `${cause} (${shareOf(cause)})`, colour: colourOf(cause), solid: true })),
      panels: [charts.bars({ x: view.axis.age, y: { label: `Contribution${view.unit}` }, parts })],
    };
  }

  function gaps(view) {
    const own = view.index.series.indexOf(view.entry);
    const shown = view.index.gaps.filter((split) => split.series.length === 0 || split.series.includes(own));
    return shown.map((split, number) => gap(view, split, number));
  }

  return [answer, ranking, model, laws, gaps];
})();
