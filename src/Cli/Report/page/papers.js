/* exported papers */
/* global charts, words */
// The papers' figures, made as those of answers.js are.
const papers = (() => {
  const { styles, show } = charts;
  const ink = styles[5];

  const chart = (title, x, y, lines, zero) => ({ title, ...charts.lines({ x, y, lines, zero }) });
  const survivalCurves = (view) => view.curves((table) => table.age, (table) => table.survival)
    .map((line, i) => ({ ...line, steps: view.featured[i].isKaplanMeier }));

  // A table's curve, with its limits if it has counts.
  function withLimits(table, name, colour) {
    const { age: x, survival, survivalLow, survivalHigh, isKaplanMeier: steps } = table;
    const line = { name, x, y: survival, colour, steps };
    const band = { name: `${name}, 95% confidence interval`, x, y: survivalLow, y2: survivalHigh, colour, steps, band: true, of: name };
    return survivalLow.some((share) => share !== null) ? [line, band] : [line];
  }

  function survivalLines(view, together) {
    if (together.length === 1) {
      const curves = survivalCurves(view);
      return [...curves.slice(0, -1), ...withLimits(view.featured.at(-1), view.data.first[0] === null ? "Survival" : curves.at(-1).name, curves.at(-1).colour)];
    }
    // The latest year that all have a curve for, or else each one's own.
    const tableOf = (one, year) => one.featured.find((table) => table.name === year);
    const shared = view.featured.map((table) => table.name).findLast((year) => together.every((one) => tableOf(one, year)));
    return together.flatMap((one, i) => {
      const table = tableOf(one, shared) ?? one.featured.at(-1);
      const name = [words.nameAmong(one.entry, together.map(({ entry }) => entry)), one.data.first[0] !== null && table.name];
      return withLimits(table, name.filter(Boolean).join(", "), styles[i].colour);
    });
  }

  // An experiment's groups belong in one chart, if there are colours enough.
  function shownTogether(view) {
    if (view.other) return [view, view.other];
    const others = view.index.series.filter((other) => other !== view.entry && other.code === view.entry.code && other.sex === view.entry.sex);
    const isExperiment = !view.several && view.featured.at(-1).isKaplanMeier && others.length < styles.length;
    return isExperiment ? [view, ...others.map(view.at)] : [view];
  }

  function survival(view) {
    const together = shownTogether(view);
    const lines = survivalLines(view, together);
    const shown = together.map(({ entry }) => entry);
    return {
      shown,
      subject: shown.map(words.fullName).join(" and "),
      id: "survival",
      short: "Survival",
      title: view.several && !view.other ? "How survival has changed" : "Survival by age",
      text: `The share still alive at each age. The area under a curve is its ${view.wanted}.`,
      legend: lines.length > 1 && lines,
      panels: [chart("", view.axis.age, view.axis.share, lines)],
    };
  }

  function bounds(view) {
    if (!view.several) return null;
    const lines = (known) => [
      { ...view.overTime("Guaranteed bounds", known.lower, styles[0]), y2: view.byYear(known.upper), band: true, of: "Life table" },
      view.overTime("Life table", view.data.actual, ink),
    ];
    return {
      id: "bounds",
      short: "Bounds over time",
      title: `The table's ${view.wanted}, inside its guaranteed bounds`,
      text: "Each band uses only survival and remaining life expectancy at one age. The younger that age, the narrower the band.",
      legend: lines(view.data.byToAge[0]),
      across: 2,
      panels: view.perKnownAge((name, known) => chart(name, view.axis.time, view.axis.years, lines(known))),
    };
  }

  function errors(view) {
    if (!view.several) return null;
    const rules = [
      ["trapezoid", "Trapezoid", styles[0]],
      ["exponential", "Constant hazard", styles[1]],
      ["simpson", "Simpson (3 ages)", styles[2]],
      ["lobatto:4", "Gauss-Lobatto (4 ages)", styles[3]],
      ["calibrated", "Calibrated", ink],
    ];
    const { actual } = view.data;
    const percent = (values) => values.map((value, i) => (value === null || !actual[i] ? null : 100 * (value / actual[i] - 1)));
    const lines = (known) => [
      { ...view.overTime("Lower to upper bound", percent(known.lower), { colour: "#a9b2be" }), y2: view.byYear(percent(known.upper)), band: true },
      ...rules.map(([rule, name, style]) => view.overTime(name, known.errors[rule], style)),
    ];
    return {
      id: "errors",
      short: "Errors of the rules",
      title: "How far each rule is from the life table",
      text: "Simpson and Gauss-Lobatto also read survival at ages between; the others use the same two numbers as the bounds. Each panel has its own scale.",
      legend: lines(view.data.byToAge[0]),
      across: 2,
      panels: view.perKnownAge((name, known) => chart(name, view.axis.time, view.axis.error, lines(known), true)),
    };
  }

  function weights(view) {
    if (!view.several) return null;
    const lines = view.perKnownAge((name, known, k) => view.overTime(name, known.xi, styles[k % styles.length]));
    return {
      id: "weights",
      short: "The exact weight",
      title: "The weight ξ that would make the estimate exact",
      text: "At 0 the upper bound is right, at 1 the lower, and at 0.5 the trapezoid. Where a line is level, one weight serves every year.",
      legend: lines,
      panels: [chart("", view.axis.time, { label: "ξ (share of the bounds' width)", domain: [0, 1] }, lines)],
    };
  }

  function fitted(view) {
    if (!view.several) return null;
    function panel(name, known, k) {
      const line = view.overTime("Error (%)", known.errors.fitted, styles[0]);
      return chart(`${name}: ξ* = ${show(view.entry.xi[k])}`, view.axis.time, view.axis.error, [line], true);
    }
    return {
      id: "fitted",
      short: "The best single weight",
      title: "The error left by the best single weight, ξ*",
      text: "ξ* is fitted by least squares to these same years.",
      across: 2,
      panels: view.perKnownAge(panel),
    };
  }

  function numbers(view) {
    if (view.several) return null;
    const row = (_, known, k) => [view.index.toAges[k], known.lower[0], known.upper[0], known.errors.trapezoid[0], known.xi[0]];
    return {
      id: "numbers",
      short: "Bounds",
      title: `Bounds on ${view.wanted} from one known age`,
      text: `The table itself gives ${show(view.data.actual[0])}${view.inYears}.`,
      table: [["Known age", `Lower${view.unit}`, `Upper${view.unit}`, "Trapezoid error (%)", "Exact ξ"], view.perKnownAge(row)],
    };
  }

  function fan(view) {
    const lines = (table) => [
      { name: "Upper bound", x: table.age, y: table.upper, ...styles[0] },
      { name: "Lower bound", x: table.age, y: table.lower, ...styles[1] },
      { name: "Width", x: table.age, y: table.upper.map((upper, i) => upper - table.lower[i]), ...styles[2] },
      { name: "Life table", x: table.age, y: table.age.map(() => table.expectancy[0]), ...ink },
    ];
    const firstAndLast = [...new Set([view.featured[0], view.featured.at(-1)])];
    return {
      id: "fan",
      short: "Bounds by known age",
      title: "The bounds widen with the age that is known",
      text: `Bounds on ${view.wanted} from survival and remaining life expectancy at each age in turn.`,
      legend: lines(view.featured[0]),
      across: view.several ? 2 : 1,
      panels: firstAndLast.map((table) => chart(view.several ? table.name : "", { label: `Known age${view.unit}` }, view.axis.years, lines(table))),
    };
  }

  function panels(view) {
    const { axis } = view;
    const shares = d3.range(1, 101).map((i) => i / 100);
    const byAge = (y) => view.curves((table) => table.age, y);
    const byShare = (y) => view.curves(() => shares, y);
    // A log scale has no place for a rate of 0.
    const positive = (values) => values.map((value) => value || null);
    return {
      id: "panels",
      short: "By age and by survival",
      title: "The table by age, and by the share surviving",
      text: "The last three panels hold the same facts as the first three, with survival in the place of age.",
      legend: view.several && survivalCurves(view),
      across: 3,
      panels: [
        chart("Survival by age", axis.age, axis.share, survivalCurves(view)),
        chart("Hazard by age", axis.age, axis.hazard, byAge((table) => positive(table.hazard))),
        chart("Life expectancy by age", axis.age, axis.years, byAge((table) => table.expectancy), true),
        chart("Age by survival", axis.share, axis.age, byShare((table) => table.ageAtShare), true),
        chart("Hazard by survival", axis.share, axis.hazard, byShare((table) => positive(table.hazardAtShare))),
        chart("Life expectancy by survival", axis.share, axis.years, byShare((table) => table.expectancyAtShare), true),
      ],
    };
  }

  function criticalAges(view) {
    const lines = [
      view.overTime("Greatest life expectancy", view.data.maxExpectancy, styles[2]),
      view.overTime("Least hazard", view.data.minHazard, styles[0]),
      view.overTime("Flattest survival", view.data.flattest, styles[1]),
    ];
    if (lines.every((line) => line.y.every((age) => age === null))) return null;
    const figure = {
      id: "critical",
      short: "Critical ages",
      title: "The three critical ages of youth",
      text: "An age is missing where the table cannot place it, as when life expectancy peaks within the first year.",
    };
    if (!view.several) return { ...figure, table: [["", view.axis.age.label], lines.map((line) => [line.name, line.y[0]])] };
    return { ...figure, legend: lines, panels: [chart("", view.axis.time, view.axis.age, lines, true)] };
  }

  function populations(view) {
    const { index, entry } = view;
    const isAlike = (other) => ["sex", "kind", "grid"].every((key) => other[key] === entry[key]);
    const alike = index.series.filter((other) => isAlike(other) && other.xi[0] !== null);
    // The series of one population share a fit, so the first stands for them all.
    const firsts = d3.groups(alike, (other) => other.population).map(([, [first]]) => first);
    const peers = d3.sort(firsts, (other) => other.worst[0]);
    if (peers.length < 2) return null;

    function dot(peer, value) {
      const when = peer.worstYear[0] && `in ${peer.worstYear[0]}`;
      return {
        name: peer.population,
        value,
        chosen: peer.population === entry.population,
        text: `${peer.population}\nξ*: ${show(peer.xi[0])}\nWorst error: ${show(peer.worst[0])}% ${when}`,
      };
    }
    const panel = (title, x, value, limit) => ({
      title,
      ...charts.dots({ x, limit, rows: peers.map((peer) => dot(peer, value(peer))) }),
    });
    return {
      id: "populations",
      short: "Weights of all populations",
      title: `All populations: the best weight from age ${index.toAges[0]}, and its worst error`,
      subject: words.sexOf(entry) ?? "",
      shown: peers,
      text: "For the chosen sex, in order of worst error; the chosen population has the larger dot. The dashed line is 0.5%, Fernandez's figure for French females.",
      across: 2,
      panels: [
        panel("Best weight", { label: "ξ* (share of the bounds' width)" }, (peer) => peer.xi[0]),
        panel("Worst error in any year", { label: "Error (%)", zero: true }, (peer) => peer.worst[0], 0.5),
      ],
    };
  }

  return [survival, bounds, errors, weights, fitted, numbers, fan, panels, criticalAges, populations];
})();
