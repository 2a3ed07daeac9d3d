/* exported words */
// Series, numbers and warnings as people say them.
const words = (() => {
  const sexOf = (series) => ({ female: "females", male: "males", both: "both sexes" })[series.sex];
  const capital = (text) => text[0].toUpperCase() + text.slice(1);
  const rounded = (value) => d3.format(Math.abs(value) < 10 ? ".2f" : ".1f")(value);
  const interval = (low, high) => (Number.isFinite(low) ? ` (95% interval ${rounded(low)} to ${rounded(high)})` : "");

  const areAlike = (one, other, keys) =>
    keys.every((key) => one[key] === other[key]) && one.overTime.age === other.overTime.age && one.overTime.until === other.overTime.until;

  const fullName = (series) => [series.population, series.group, sexOf(series)].filter(Boolean).join(", ");

  // Only what tells a series from some others.
  function nameAmong(series, all) {
    const parts = [(one) => one.population, (one) => one.group, sexOf];
    return parts.filter((part) => all.some((one) => part(one) !== part(series))).map((part) => part(series)).filter(Boolean).join(", ");
  }

  // A reason's name after its message is dropped, and one that stands alone is spelled out.
  const plain = (text) => text.replaceAll(/ \([A-Z]+(?:_[A-Z]+)+\)/g, "").replaceAll(/\b[A-Z]{2,}(?:_[A-Z]{2,})+\b/g, (name) => name.replaceAll("_", " ").toLowerCase());

  const isOfHmd = (series) => /(?:lt(?:per|coh)|Deaths|Mx)_\d+x\d+\.txt$/.test(series.source);

  function credit(shown) {
    const sources = [...new Set(shown.map((series) => (isOfHmd(series) ? "Human Mortality Database, www.mortality.org" : series.source)))].filter(Boolean);
    const more = sources.length > 3 ? ` and ${sources.length - 3} more files` : "";
    return sources.length === 0 ? "" : `Data: ${sources.slice(0, 3).join("; ")}${more}`;
  }

  return { sexOf, capital, rounded, interval, areAlike, fullName, nameAmong, plain, credit };
})();
