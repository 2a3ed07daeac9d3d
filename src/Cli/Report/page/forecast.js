/* exported forecast */
/* global words */
// A series' forecast, as lines and as sentences that follow others. Without one, each is empty.
const forecast = (() => {
  const has = (series) => series.overTime.forecast?.year.length > 0;

  function fan(series, { name, colour }) {
    const { year, expectancy, low, high } = series.overTime.forecast;
    const line = { name: `${name}, forecast`, x: year, y: expectancy, colour, dash: "2,2" };
    const band = { name: `${name}, 95% forecast interval`, x: year, y: low, y2: high, colour, band: true, of: line.name };
    return low.at(-1) === null ? [line] : [line, band];
  }

  function method({ isLeeCarter, longTermRate }) {
    if (isLeeCarter) return "the Lee-Carter method, which assumes that the history's pace goes on";
    const change = `${longTermRate < 0 ? "rise" : "fall"} by ${d3.format(".3~%")(Math.abs(longTermRate))} a year`;
    return `the converging method: in the long run, death rates at ages 30 to 80 ${change}. That long-term rate is an assumption`;
  }

  function caption(series) {
    const made = series.overTime.forecast;
    if (!made) return "";
    if (!has(series)) return ` There is no forecast. ${words.plain(made.warnings) || "One is made only from period tables of humans."}`;
    const skipped = made.skipped && ` The trend leaves out ${made.skipped}.`;
    const warnings = made.warnings && ` Warning: ${words.plain(made.warnings)}`;
    const end = `${words.rounded(made.expectancy.at(-1))} years${words.interval(made.low.at(-1), made.high.at(-1))}`;
    return ` The forecast for ${made.year.at(-1)} is ${end}. It is by ${method(made)}.${skipped}${warnings}`;
  }

  // What is doubtful about another line of the chart.
  function otherWarnings(other, chosen, name) {
    const warnings = other.overTime.forecast?.warnings;
    if (!warnings) return "";
    return ` ${name}: ${warnings === chosen.overTime.forecast.warnings ? "the same." : words.plain(warnings)}`;
  }

  return { has, fan, caption, otherWarnings };
})();
