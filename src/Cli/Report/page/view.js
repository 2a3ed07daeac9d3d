/* exported viewOf */
/* global charts */
// One series as the figures need it: its years with their gaps, its featured tables, and its axes.
function viewOf(index, entry, data) {
  function yearsLabel(i) {
    if (data.first[i] === null) return "This table";
    return data.first[i] === data.last[i] ? `${data.first[i]}` : `${data.first[i]}–${data.last[i]}`;
  }

  // A step longer than the usual one is a run of missing years, and gets a gap.
  const usualStep = Math.max(1, d3.median(d3.pairs(data.first, (a, b) => b - a)));
  const followsGap = (year, i) => i > 0 && year - data.last[i - 1] > usualStep;
  const slots = data.first.flatMap((year, i) => (followsGap(year, i) ? [null, i] : [i]));
  const byYear = (values) => slots.map((i) => (i === null ? null : values[i]));

  const featured = data.details.map((detail, i) => detail && { ...detail, name: yearsLabel(i) }).filter(Boolean);
  function shade(i) {
    if (featured.length === 1) return charts.styles[0].colour;
    return d3.interpolateViridis(0.85 - (0.85 * i) / (featured.length - 1));
  }

  const wholeYears = (year) => (Number.isInteger(year) ? `${year}` : "");
  const powersOfTen = (value) => (Number.isInteger(Math.log10(value)) ? d3.format("~f")(value) : "");

  return {
    index,
    entry,
    data,
    featured,
    byYear,
    several: data.first.length > 1,
    wanted: index.fromAge === 0 ? "life expectancy at birth" : `life expectancy at age ${index.fromAge}`,
    axis: {
      age: { label: "Age (years)" },
      share: { label: "Share surviving", domain: [0, 1] },
      years: { label: "Years" },
      error: { label: "Error (%)" },
      time: { label: entry.kind === "cohort" ? "Year of birth" : "Year", tickFormat: wholeYears },
      hazard: { label: "Deaths per person-year (log scale)", type: "log", ticks: 2, tickFormat: powersOfTen },
    },
    overTime: (name, values, style) => ({ name, x: byYear(data.first), y: byYear(values), ...style }),
    perKnownAge: (make) => index.toAges.map((age, k) => make(`Known at age ${age}`, data.byToAge[k], k)),
    curves: (x, y) => featured.map((detail, i) => ({ name: detail.name, x: x(detail), y: y(detail), colour: shade(i) })),
  };
}
