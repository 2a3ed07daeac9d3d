/* exported choicesOf */
/* global words */
// The lists that choose a series. The address holds the choice, so that Back, a reload and a link all show the same.
function choicesOf(index, onChange) {
  const byId = (id) => document.getElementById(id);
  const inOrder = new Intl.Collator("en", { numeric: true }).compare;
  const hasGrids = new Set(index.series.map((entry) => entry.kind + entry.grid)).size > 1;
  const variantOf = (entry) => [...(hasGrids ? [entry.kind, entry.grid] : []), entry.keys].filter(Boolean).join(" ");
  const lists = [
    { id: "population", of: (entry) => entry.code, label: (entry) => entry.population },
    { id: "sex", of: (entry) => words.sexOf(entry) ?? "not stated", usual: "females" },
    { id: "variant", of: variantOf, usual: "period 1x1" },
  ];
  const idOf = (entry) => lists.map(({ of }) => of(entry)).join("|");

  function fill(select, labels, value) {
    const options = [...labels].sort(([, one], [, other]) => inOrder(one, other));
    select.replaceChildren(...options.map(([key, label]) => new Option(label, key)));
    select.value = value ?? options[0][0];
  }

  // Each list offers what the choices before it leave.
  function chooseSeries(asked) {
    let left = index.series;
    for (const { id, of, label = of, usual } of lists) {
      const labels = new Map(left.map((entry) => [of(entry), label(entry)]));
      fill(byId(id), labels, [asked.get(id), usual].find((wanted) => labels.has(wanted)));
      byId(id).parentElement.hidden = new Set(index.series.map(of)).size < 2;
      left = left.filter((entry) => of(entry) === byId(id).value);
    }
    return left[0];
  }

  function chooseOther(entry, asked) {
    const others = index.series.filter((other) => other !== entry && words.areAlike(other, entry, ["kind", "grid"]));
    const chosen = others.find((other) => idOf(other) === asked.get("beside"));
    const labels = new Map([["", ""], ...others.map((other) => [idOf(other), words.nameAmong(other, index.series)])]);
    fill(byId("beside"), labels, chosen ? idOf(chosen) : "");
    byId("beside").options[0].text = "nothing";
    byId("beside").parentElement.hidden = others.length === 0;
    return chosen;
  }

  function current() {
    const asked = new URLSearchParams(location.search);
    const entry = chooseSeries(asked);
    return { entry, other: chooseOther(entry, asked) };
  }

  byId("choices").hidden = index.series.length < 2;
  byId("choices").addEventListener("change", () => {
    const chosen = [...byId("choices").elements].filter((select) => select.value).map((select) => [select.id, select.value]);
    history.pushState(null, "", `?${new URLSearchParams(chosen)}`);
    onChange();
  });

  // A jump to a heading changes the address too, and needs no drawing.
  let shown = location.search;
  addEventListener("popstate", () => shown !== location.search && onChange());
  return () => {
    shown = location.search;
    return current();
  };
}
