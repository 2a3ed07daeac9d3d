/* exported gaps */
/* global charts, words */
// The figures of differences between groups, made as those of answers.js are.
const gaps = (() => {
  const { rounded, interval } = words;
  const colours = [...charts.styles.slice(0, 5).map((style) => style.colour), "#56b4e9", "#1c2430"];
  const rest = { name: "All the rest", colour: "#a9b2be" };

  // A long table is summed into about twenty groups, each of which starts at one of its own ages.
  function startsOf(ages) {
    if (ages.length <= 30) return ages;
    const round = [...(ages[0] === 0 && ages[1] === 1 ? [1] : []), ...d3.ticks(ages[0], ages.at(-1), 20)];
    return d3.sort(new Set([ages[0], ...round.map((age) => ages[d3.bisectLeft(ages, age)])]));
  }

  // Names the group that each age falls in. Only whole years of age are named by their last completed year.
  function ageGroups(split, agesAreYears) {
    const starts = startsOf([...new Set(split.age)]);
    const labels = starts.map((start, i) => {
      const end = starts[i + 1] ?? split.until;
      if (end === null) return `${start}+`;
      if (!agesAreYears || !Number.isInteger(start) || !Number.isInteger(end)) return `${start} to ${Number(end.toPrecision(5))}`;
      return end - 1 === start ? `${start}` : `${start}–${end - 1}`;
    });
    return (age) => labels[d3.bisectRight(starts, age) - 1];
  }

  // The largest causes over all gaps, so that each has one colour throughout the report.
  function namedCauses(all) {
    const parts = all.flatMap((split) => split.cause.map((cause, i) => ({ cause, size: Math.abs(split.years[i]) })));
    return d3.groupSort(parts, (some) => -d3.sum(some, (part) => part.size), (part) => part.cause).slice(0, colours.length);
  }

  // Says once what the two tables share, and then how they differ.
  function sidesOf({ first, second }) {
    const parts = (id) => [id.population, id.group, words.sexOf(id) ?? "", id.years];
    const isShared = (_, i) => parts(first)[i] === parts(second)[i];
    const own = (id) => parts(id).filter((word, i) => word && !isShared(word, i)).join(" ") || id.variant;
    return { shared: parts(first).filter(isShared).filter(Boolean).join(", "), sides: `${own(second)} against ${own(first)}` };
  }

  function gap(view, split, id) {
    const named = namedCauses(view.index.gaps);
    const groupOf = ageGroups(split, view.index.agesAreYears);
    const rows = d3.range(split.age.length);
    const causeOf = (i) => (named.includes(split.cause[i]) ? split.cause[i] : rest.name);
    const causes = [...named, rest.name].filter((cause) => rows.some((i) => causeOf(i) === cause));
    const colourOf = (cause) => colours[named.indexOf(cause)] ?? rest.colour;
    const total = (some, cause) => d3.sum(some.filter((i) => causeOf(i) === cause), (i) => split.years[i]);
    const parts = d3.groups(rows, (i) => groupOf(split.age[i])).flatMap(([group, some]) =>
      causes.map((part) => ({ group, part, value: total(some, part), colour: colourOf(part) })));

    const hasCauses = causes[0] !== "";
    const horizon = split.until === null ? "" : ` Both are counted only up to age ${rounded(split.until)}.`;
    const chance = split.isOfExtremes && split.low !== null ? " The ends of a ranking are partly chance, which the interval leaves out. Places with under 5,000 person-years are passed over." : "";
    const size = `${rounded(Math.abs(split.gap))}${view.inYears} ${split.gap < 0 ? "lower" : "higher"}`;
    const { shared, sides } = sidesOf(split);
    const at = split.age[0] === 0 ? "birth" : `age ${split.age[0]}`;
    const note = `The gap is ${rounded(split.gap)}${interval(split.low, split.high)}.${horizon}${chance}`;
    return {
      id,
      short: split.isOfExtremes ? "Highest against lowest" : `Gap: ${sides}`,
      title: `${split.isOfExtremes ? "Highest and lowest life" : "Life"} expectancy at ${at}, ${sides}: ${size}`,
      subject: [shared, sides].filter(Boolean).join(", "),
      shown: [split.first, split.second],
      note,
      text: `${shared && `For ${shared}. `}${note} The bars show what each age${hasCauses ? " and cause" : ""} adds to it, by Arriaga's method.`,
      legend: hasCauses && causes.map((cause) => ({ name: `${cause} (${rounded(total(rows, cause))})`, colour: colourOf(cause), solid: true })),
      panels: [charts.bars({ x: view.axis.age, y: { label: `Contribution${view.unit}` }, parts })],
    };
  }

  function shownWith(view, areOfExtremes) {
    const own = view.index.series.indexOf(view.entry);
    return view.index.gaps.filter((split) => split.isOfExtremes === areOfExtremes && (split.series.length === 0 || split.series.includes(own)));
  }

  const extremes = (view) => shownWith(view, true).map((split) => gap(view, split, "extremes"));
  const pairs = (view) => shownWith(view, false).map((split, i) => gap(view, split, i === 0 ? "gap" : `gap-${i + 1}`));

  function slope(view, index, i) {
    const lines = [
      { name: `Each ${index.key}: ${index.name.join(", ")}`, x: index.rank, y: index.expectancy, colour: charts.styles[5].colour, dots: true },
      { name: "Fitted line", x: [0, 1], y: [index.intercept, index.intercept + index.slope], ...charts.styles[0] },
    ];
    const subject = [index.of.group, words.sexOf(index.of), index.of.years].filter(Boolean).join(", ");
    const note = `The slope index is ${rounded(index.slope)}${view.inYears}${interval(index.low, index.high)}.`;
    return {
      id: i === 0 ? "slope" : `slope-${i + 1}`,
      short: "Slope index",
      title: `Inequality by ${index.key}${subject && `, ${subject}`}`,
      subject,
      note,
      text: `${note} That is the line's rise from the first person in the ranking to the last. Each group stands at its middle person.`,
      legend: lines,
      panels: [charts.lines({ x: { label: "Share of people ranked before", domain: [0, 1] }, y: { label: `Life expectancy at ${index.age}${view.unit}` }, lines })],
    };
  }

  const slopes = (view) => view.index.slopes.filter((index) => index.of.sex === view.entry.sex).map((index, i) => slope(view, index, i));

  return { extremes, slopes, pairs };
})();
