/* global answers, charts, choicesOf, papers, saving, viewOf, words */
// Lays the figures of the chosen series out on the page.
(() => {
  const byId = (id) => document.getElementById(id);
  const index = JSON.parse(byId("index").textContent);
  const chosen = choicesOf(index, draw);
  const viewAt = (entry) => viewOf(index, entry, JSON.parse(byId(`series-${index.series.indexOf(entry)}`).textContent));

  function addCards(section, cards) {
    const list = charts.element("dl", section);
    for (const { name, value, note } of cards) {
      const card = charts.element("div", list);
      charts.element("dt", card, name);
      charts.element("dd", card, value);
      if (note) charts.element("dd", card, note).className = "note";
    }
  }

  function addSaving(holder, file, panel, caption) {
    const buttons = charts.element("div", holder);
    buttons.className = "saving";
    for (const [kind, save] of [["SVG", saving.svg], ["CSV", saving.csv]]) {
      const button = charts.element("button", buttons, `Save ${kind}`);
      button.setAttribute("aria-label", `Save ${kind}: ${caption.title}`);
      button.addEventListener("click", () => save(file, panel, caption));
    }
  }

  // The arrow keys step through a chart's values, which are shown and spoken under it.
  function readByKeys(drawing, readout, readings) {
    let at = -1;
    drawing.addEventListener("keydown", (event) => {
      const all = readings();
      const next = { ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: all.length - 1 }[event.key];
      if (next === undefined || event.altKey) return;
      event.preventDefault();
      at = Math.max(0, Math.min(all.length - 1, next));
      readout.textContent = all[at]?.replaceAll("\n", "; ");
    });
    drawing.addEventListener("focus", () => (readout.textContent ||= "The left and right arrows give the values."));
  }

  function addChart({ holder, panel, title }, width) {
    const drawing = panel.draw(width);
    const readout = document.createElement("p");
    d3.select(drawing).attr("role", "img").attr("aria-label", title).attr("tabindex", 0);
    d3.select(readout).attr("class", "readout").attr("aria-live", "polite");
    readByKeys(drawing, readout, panel.readings);
    holder.lastChild.before(drawing, readout);
  }

  // Returns the charts that are still to be drawn, each with its place.
  function addSection(figure, name, entry) {
    const section = charts.element("section", byId("figures"));
    section.id = figure.id;
    charts.element("h2", section, figure.title);
    charts.element("p", section, figure.text);
    if (figure.cards) addCards(section, figure.cards);
    if (figure.legend) charts.legend(section, figure.legend);
    if (figure.table) charts.table(section, ...figure.table);
    charts.element("a", charts.element("li", byId("contents")), figure.short).href = `#${figure.id}`;

    const panels = charts.element("div", section);
    panels.className = "panels";
    panels.style.setProperty("--across", figure.across ?? 1);
    return (figure.panels ?? []).map((panel, i) => {
      const holder = charts.element("figure", panels);
      const title = [figure.title, panel.title].filter(Boolean).join(": ");
      if (panel.title) charts.element("h3", holder, panel.title);
      const file = figure.short.toLowerCase().replaceAll(/[^\p{L}\p{N}]+/gu, "-");
      addSaving(holder, figure.panels.length > 1 ? `${file}-${i + 1}` : file, panel, {
        title,
        subject: figure.subject ?? name,
        credit: words.credit(figure.shown ?? [entry]),
        note: figure.note,
        legend: panel.legend ?? (figure.legend || panel.key),
      });
      return { holder, panel, title };
    });
  }

  function draw() {
    const { entry, other } = chosen();
    const view = { ...viewAt(entry), other: other && viewAt(other), at: viewAt };
    const { first, last } = view.data;
    const years = [...new Set([first[0], last.at(-1)])].join("–");
    const name = [entry.population, entry.group, words.sexOf(entry), years].filter(Boolean).join(", ");
    document.title = byId("title").textContent = name ? `${name}: life expectancy` : "Life expectancy";
    byId("lead").textContent = `${first.length} ${entry.kind} life table${first.length > 1 ? "s" : ""}. For a chart's values, point at it, or tab to it and use the arrow keys.`;
    byId("notes").textContent = entry.notes && `These results rest on assumptions. ${words.plain(entry.notes)}`;
    byId("source").textContent = words.credit([entry]);

    const scrolled = scrollY;
    byId("figures").replaceChildren();
    byId("contents").replaceChildren();
    const figures = [...answers, ...papers].flatMap((figure) => figure(view) ?? []);
    const pending = figures.flatMap((figure) => addSection(figure, name, entry));

    // Measuring all first spares a layout for each chart.
    const widths = pending.map(({ holder }) => holder.clientWidth);
    pending.forEach((chart, i) => addChart(chart, widths[i]));

    // The bar of choices wraps on a narrow screen, and must cover no heading or focused button.
    document.documentElement.style.scrollPaddingTop = `${byId("choices").offsetHeight + 8}px`;
    scrollTo(0, scrolled);
  }

  let width = innerWidth;
  addEventListener("resize", () => {
    if (innerWidth !== width) {
      width = innerWidth;
      draw();
    }
  });
  draw();
})();
