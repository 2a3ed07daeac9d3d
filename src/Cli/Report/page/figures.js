/* exported figures */
/* global charts */
// What the report shows: a list of { id, title, text, legend, across, panels } for one series.
function figures(index, entry, data) {
  const { styles, show } = charts;
  const { fromAge, toAges } = index;
  const wanted = fromAge === 0 ? "life expectancy at birth" : `life expectancy at age ${fromAge}`;
  const label = (i) => (data.first[i] === null ? "This table" : data.first[i] === data.last[i] ? `${data.first[i]}` : `${data.first[i]}–${data.last[i]}`);
  const several = data.first.length > 1;
  const axis = { age: { label: "Age (years)" }, share: { label: "Share surviving", domain: [0, 1] }, years: { label: "Years" } };
  const yearAxis = { label: entry.kind === "cohort" ? "Year of birth" : "Year", tickFormat: (year) => (Number.isInteger(year) ? `${year}` : "") };
  const chart = (title, x, y, lines, zero) => ({ title, draw: (width) => charts.lines(width, { x, y, lines, zero }) });

  // A step longer than the usual one is a run of missing years, and gets a gap.
  const step = d3.median(d3.pairs(data.first, (a, b) => b - a));
  const slots = data.first.flatMap((year, i) => (i > 0 && year - data.last[i - 1] > Math.max(1, step) ? [null, i] : [i]));
  const byYear = (values) => slots.map((i) => (i === null ? null : values[i]));
  const overTime = (name, values, style) => ({ name, x: byYear(data.first), y: byYear(values), ...style });
  const perAge = (make) => toAges.map((age, k) => make(`Known at age ${age}`, data.byToAge[k], k));

  const featured = data.details.map((detail, i) => detail && { ...detail, name: label(i), actual: detail.expectancy[0] }).filter(Boolean);
  const shade = (i) => (featured.length === 1 ? styles[0].colour : d3.interpolateViridis(0.85 - (0.85 * i) / (featured.length - 1)));
  const curves = (x, y) => featured.map((detail, i) => ({ name: detail.name, x: x(detail), y: y(detail), colour: shade(i) }));
  const survival = curves((d) => d.age, (d) => d.survival);
  const shares = d3.range(1, 101).map((i) => i / 100);
  const positive = (values) => values.map((value) => value || null);
  const hazardAxis = { label: "Deaths per person-year (log scale)", type: "log", ticks: 2, tickFormat: (value) => (Number.isInteger(Math.log10(value)) ? d3.format("~f")(value) : "") };

  const bounds = (at) => [
    { ...overTime("Guaranteed bounds", at.lower, styles[0]), y2: byYear(at.upper), band: true },
    overTime("Life table", data.actual, styles[5]),
  ];
  const ruleNames = { trapezoid: "Trapezoid", exponential: "Constant hazard", simpson: "Simpson (3 ages)", "lobatto:4": "Gauss-Lobatto (4 ages)", calibrated: "Calibrated" };
  const errorOf = (values) => values.map((value, i) => (value === null || !data.actual[i] ? null : 100 * (value / data.actual[i] - 1)));
  const errors = (at) => [
    { ...overTime("Lower to upper bound", errorOf(at.lower), { colour: "#a9b2be" }), y2: byYear(errorOf(at.upper)), band: true },
    ...Object.entries(ruleNames).map(([rule, name], i) => overTime(name, at.errors[rule], styles[i === 4 ? 5 : i])),
  ];
  const weights = perAge((name, at, k) => overTime(name, at.xi, styles[k % styles.length]));
  const critical = [
    overTime("Greatest life expectancy", data.maxExpectancy, styles[2]),
    overTime("Least hazard", data.minHazard, styles[0]),
    overTime("Flattest survival", data.flattest, styles[1]),
  ];
  const fan = (detail) => [
    { name: "Upper bound", x: detail.age, y: detail.upper, ...styles[0] },
    { name: "Lower bound", x: detail.age, y: detail.lower, ...styles[1] },
    { name: "Width", x: detail.age, y: detail.upper.map((upper, i) => upper - detail.lower[i]), ...styles[2] },
    { name: "Life table", x: detail.age, y: detail.age.map(() => detail.actual), ...styles[5] },
  ];

  const peers = d3.sort(
    d3.groups(index.series.filter((other) => ["sex", "kind", "grid"].every((key) => other[key] === entry[key]) && other.xi[0] !== null), (other) => other.population).map(([, [first]]) => first),
    (other) => other.worst[0],
  );
  const peerDots = (title, x, value, limit) => ({
    title,
    draw: (width) => charts.dots(width, {
      x,
      limit,
      rows: peers.map((other) => ({
        name: other.population,
        value: value(other),
        chosen: other.population === entry.population,
        text: `${other.population}\nξ*: ${show(other.xi[0])}\nWorst error: ${show(other.worst[0])}% ${other.worstYear[0] && `in ${other.worstYear[0]}`}`,
      })),
    }),
  });

  return [
    {
      id: "survival",
      title: several ? "How survival has changed" : "Survival by age",
      text: `The share still alive at each age. The area under a curve is its ${wanted}.`,
      legend: several && survival,
      panels: [chart("", axis.age, axis.share, survival)],
    },
    several && {
      id: "bounds",
      title: `The table's ${wanted}, inside its guaranteed bounds`,
      text: "Each band uses only survival and remaining life expectancy at one age. The younger that age, the narrower the band.",
      legend: bounds(data.byToAge[0]),
      across: 2,
      panels: perAge((name, at) => chart(name, yearAxis, axis.years, bounds(at))),
    },
    several && {
      id: "errors",
      title: "How far each rule is from the life table",
      text: "Simpson and Gauss-Lobatto also read survival at ages between; the others use the same two numbers as the bounds. Each panel has its own scale.",
      legend: errors(data.byToAge[0]),
      across: 2,
      panels: perAge((name, at) => chart(name, yearAxis, { label: "Error (%)" }, errors(at), true)),
    },
    several && {
      id: "weights",
      title: "The weight ξ that would make the estimate exact",
      text: "At 0 the upper bound is right, at 1 the lower, and at 0.5 the trapezoid. Where a line is level, one weight serves every year.",
      legend: weights,
      panels: [chart("", yearAxis, { label: "ξ (share of the bounds' width)", domain: [0, 1] }, weights)],
    },
    several && {
      id: "fitted",
      title: "The error left by the best single weight, ξ*",
      text: "ξ* is fitted by least squares to these same years.",
      across: 2,
      panels: perAge((name, at, k) => chart(`${name}: ξ* = ${show(entry.xi[k])}`, yearAxis, { label: "Error (%)" }, [overTime("Error (%)", at.errors.fitted, styles[0])], true)),
    },
    !several && {
      id: "numbers",
      title: `Bounds on ${wanted} from one known age`,
      text: `The table itself gives ${show(data.actual[0])} years.`,
      table: [
        ["Known age", "Lower (years)", "Upper (years)", "Trapezoid error (%)", "Exact ξ"],
        toAges.map((age, k) => [age, data.byToAge[k].lower[0], data.byToAge[k].upper[0], data.byToAge[k].errors.trapezoid[0], data.byToAge[k].xi[0]]),
      ],
    },
    {
      id: "fan",
      title: "The bounds widen with the age that is known",
      text: `Bounds on ${wanted} from survival and remaining life expectancy at each age in turn.`,
      legend: fan(featured[0]),
      across: several ? 2 : 1,
      panels: [...new Set([featured[0], featured.at(-1)])].map((detail) => chart(several ? detail.name : "", { label: "Known age (years)" }, axis.years, fan(detail))),
    },
    {
      id: "panels",
      title: "The table by age, and by the share surviving",
      text: "The last three panels hold the same facts as the first three, with survival in the place of age.",
      legend: several && survival,
      across: 3,
      panels: [
        chart("Survival by age", axis.age, axis.share, survival),
        chart("Hazard by age", axis.age, hazardAxis, curves((d) => d.age, (d) => positive(d.hazard))),
        chart("Life expectancy by age", axis.age, axis.years, curves((d) => d.age, (d) => d.expectancy), true),
        chart("Age by survival", axis.share, axis.age, curves(() => shares, (d) => d.ageAtShare), true),
        chart("Hazard by survival", axis.share, hazardAxis, curves(() => shares, (d) => positive(d.hazardAtShare))),
        chart("Life expectancy by survival", axis.share, axis.years, curves(() => shares, (d) => d.expectancyAtShare), true),
      ],
    },
    critical.some((line) => line.y.some((age) => age !== null)) && {
      id: "critical",
      title: "The three critical ages of youth",
      text: "An age is missing where the table cannot place it, as when life expectancy peaks within the first year.",
      ...(several
        ? { legend: critical, panels: [chart("", yearAxis, axis.age, critical, true)] }
        : { table: [["", "Age (years)"], critical.map((line) => [line.name, line.y[0]])] }),
    },
    peers.length > 1 && {
      id: "populations",
      title: `All populations: the best weight from age ${toAges[0]}, and its worst error`,
      text: "For the chosen sex, in order of worst error; the chosen population has the larger dot. The dashed line is 0.5%, Fernandez's figure for French females.",
      across: 2,
      panels: [
        peerDots("Best weight", { label: "ξ* (share of the bounds' width)" }, (other) => other.xi[0]),
        peerDots("Worst error in any year", { label: "Error (%)", zero: true }, (other) => other.worst[0], 0.5),
      ],
    },
  ].filter(Boolean);
}
