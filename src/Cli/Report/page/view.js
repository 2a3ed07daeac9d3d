/* exported viewOf */
/* global charts */
// One series as the figures need it: its years with their gaps, its featured tables, and its axes.
function viewOf(index, entry, content) {
  const data = { ...content, first: entry.overTime.first, last: entry.overTime.last };

  function yearsLabel(i) {
    if (data.first[i] === null) return "This table";
    return data.first[i] === data.last[i] ? `${data.first[i]}` : `${data.first[i]}–${data.last[i]}`;
  }

  // A step longer than the usual one is a run of missing years, and gets a gap.
  function withGaps({ first, last }, values) {
    const usualStep = Math.max(1, d3.median(d3.pairs(first, (a, b) => b - a)));
    const followsGap = (i) => i > 0 && first[i] - last[i - 1] > usualStep;
    return first.flatMap((_, i) => (followsGap(i) ? [null, values[i]] : [values[i]]));
  }
  const byYear = (values) => withGaps(data, values);

  const featured = data.details.map((detail, i) => detail && { ...detail, name: yearsLabel(i) }).filter(Boolean);
  function shade(i) {
    if (featured.length === 1) return charts.styles[0].colour;
    return d3.interpolateViridis(0.85 - (0.85 * i) / (featured.length - 1));
  }

  const wholeYears = (year) => (Number.isInteger(year) ? `${year}` : "");
  const expectancyAt = (age) => (age === 0 ? "life expectancy at birth" : `life expectancy at age ${age}`);
  const { agesAreYears } = index;
  const unit = agesAreYears ? " (years)" : "";

  return {
    index,
    entry,
    data,
    featured,
    byYear,
    yearsLabel,
    unit,
    inYears: agesAreYears ? " years" : "",
    unitNote: agesAreYears ? "" : "Ages are in the input's own unit.",
    several: data.first.length > 1,
    wanted: expectancyAt(index.fromAge),
    answered: entry.overTime.until === null ? expectancyAt(entry.overTime.age) : `the mean time lived up to age ${d3.format(".4~r")(entry.overTime.until)}`,
    axis: {
      age: { label: `Age${unit}` },
      share: { label: "Share surviving", domain: [0, 1] },
      years: { label: agesAreYears ? "Years" : "Time" },
      error: { label: "Error (%)" },
      time: { label: entry.kind === "cohort" ? "Year of birth" : "Year", tickFormat: wholeYears, ...(data.first.length < 6 && { ticks: data.first }) },
      hazard: { label: `Deaths per ${agesAreYears ? "person-year" : "unit of time lived"} (log scale)`, type: "log" },
    },
    overTime: (name, values, style) => ({ name, x: byYear(data.first), y: byYear(values), ...style }),
    lineOf: ({ overTime }, name, column, style) => ({ name, x: withGaps(overTime, overTime.first), y: withGaps(overTime, overTime[column]), ...style }),
    perKnownAge: (make) => index.toAges.map((age, k) => make(`Known at age ${age}`, data.byToAge[k], k)),
    curves: (x, y) => featured.map((detail, i) => ({ name: detail.name, x: x(detail), y: y(detail), colour: shade(i) })),
  };
}
