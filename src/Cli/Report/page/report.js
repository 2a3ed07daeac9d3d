/* global charts, figures */
// Wires the choices to the figures.
(() => {
  const byId = (id) => document.getElementById(id);
  const index = JSON.parse(byId("index").textContent);
  const sexes = { female: "females", male: "males", both: "both sexes" };
  const choices = [
    { select: byId("population"), of: (entry) => entry.population },
    { select: byId("sex"), of: (entry) => sexes[entry.sex] ?? "not stated", usual: "females" },
    { select: byId("variant"), of: (entry) => [entry.kind, entry.grid, entry.keys].filter(Boolean).join(" "), usual: "period 1x1" },
  ];

  // Each list offers what the choices before it leave, and keeps its value if it can.
  function choose() {
    let left = index.series;
    for (const { select, of, usual } of choices) {
      const values = [...new Set(left.map(of))].sort(new Intl.Collator("en", { numeric: true }).compare);
      const value = [select.value, usual].find((wanted) => values.includes(wanted)) ?? values[0];
      select.replaceChildren(...values.map((text) => new Option(text, text)));
      select.value = value;
      select.parentElement.hidden = new Set(index.series.map(of)).size < 2;
      left = left.filter((entry) => of(entry) === value);
    }
    return left[0];
  }

  function draw() {
    const entry = choose();
    const data = JSON.parse(byId(`series-${index.series.indexOf(entry)}`).textContent);
    const years = [...new Set([data.first[0], data.last.at(-1)])].join("–");
    const count = data.first.length;
    const name = [entry.population, sexes[entry.sex], entry.keys, years].filter(Boolean).join(", ");
    document.title = byId("title").textContent = `${name}: life expectancy and its bounds`;
    byId("lead").textContent = `${count} ${entry.kind} life table${count > 1 ? "s" : ""}. Point at a chart for its values.`;
    byId("notes").textContent = entry.notes && `These results rest on assumptions, which the command's warnings explain: ${entry.notes}.`;
    byId("source").textContent = `Data: ${entry.source}`;

    const page = byId("figures");
    const scrolled = scrollY;
    const pending = [];
    page.replaceChildren();
    for (const figure of figures(index, entry, data)) {
      const section = charts.element("section", page);
      section.id = figure.id;
      charts.element("h2", section, figure.title);
      charts.element("p", section, figure.text);
      if (figure.legend) charts.legend(section, figure.legend);
      if (figure.table) charts.table(section, ...figure.table);
      const panels = charts.element("div", section);
      panels.className = "panels";
      panels.style.setProperty("--across", figure.across ?? 1);
      for (const panel of figure.panels ?? []) {
        const holder = charts.element("figure", panels);
        if (panel.title) charts.element("h3", holder, panel.title);
        pending.push({ holder, panel });
      }
    }

    // Measuring all first spares a layout for each chart.
    const widths = pending.map(({ holder }) => holder.clientWidth);
    pending.forEach(({ holder, panel }, i) => holder.append(panel.draw(widths[i])));
    scrollTo(0, scrolled);
  }

  let width = innerWidth;
  byId("choices").hidden = index.series.length < 2;
  byId("choices").addEventListener("change", draw);
  addEventListener("resize", () => {
    if (innerWidth !== width) {
      width = innerWidth;
      draw();
    }
  });
  draw();
})();
