/* exported charts */
// The few kinds of chart that the figures are made of. Text reaches the page only through textContent.
const charts = (() => {
  // Okabe and Ito's colours; lines differ in dash as well.
  const styles = [
    { colour: "#0072b2" },
    { colour: "#d55e00", dash: "6,3" },
    { colour: "#009e73", dash: "2,2" },
    { colour: "#cc79a7", dash: "8,3,2,3" },
    { colour: "#e69f00" },
    { colour: "#1c2430" },
  ];
  const frame = { marginLeft: 54, marginRight: 14, marginTop: 26, marginBottom: 38, style: { fontSize: "12px" } };
  const show = (value) => (value === null ? "none" : d3.format(",.4~r")(value));

  function element(tag, parent, text) {
    const made = parent.appendChild(document.createElement(tag));
    made.textContent = text ?? "";
    return made;
  }

  function legend(parent, lines) {
    const box = element("div", parent);
    box.className = "legend";
    for (const { name, colour, dash, band } of lines) {
      const item = element("span", box);
      d3.select(item).append("svg").attr("width", 26).attr("height", 12).append("line")
        .attr("x2", 26).attr("y1", 6).attr("y2", 6).attr("stroke", colour).attr("stroke-dasharray", dash)
        .attr("stroke-width", band ? 12 : 2).attr("stroke-opacity", band ? 0.25 : 1);
      item.append(name);
    }
  }

  // Each line is { name, x, y, colour, dash }; a band has y and y2. A null in y leaves a gap.
  function lines(width, { x, y, lines: all, zero }) {
    const marks = zero ? [Plot.ruleY([0], { stroke: "#8893a2" })] : [];
    const hover = new Map();
    for (const line of all) {
      const points = line.x.map((at, i) => ({ x: at, y: line.y[i] ?? null, y2: line.y2?.[i] ?? null }));
      const present = points.filter((point) => point.x !== null && point.y !== null);
      const alone = points.filter((point, i) => point.y !== null && (points[i - 1]?.y ?? null) === null && (points[i + 1]?.y ?? null) === null);
      if (line.band) {
        marks.push(Plot.areaY(points, { x: "x", y1: "y", y2: "y2", fill: line.colour, fillOpacity: 0.25 }));
        marks.push(Plot.ruleX(alone, { x: "x", y1: "y", y2: "y2", stroke: line.colour, strokeOpacity: 0.25, strokeWidth: 6 }));
      } else {
        marks.push(Plot.line(points, { x: "x", y: "y", stroke: line.colour, strokeDasharray: line.dash, strokeWidth: 1.6 }));
        marks.push(Plot.dot(alone, { x: "x", y: "y", fill: line.colour, r: 2 }));
      }
      for (const point of present) {
        const entry = hover.get(point.x) ?? { x: point.x, y: point.y, text: `${x.label}: ${point.x}` };
        entry.text += `\n${line.name}: ${show(point.y)}${line.band ? ` to ${show(point.y2)}` : ""}`;
        hover.set(point.x, entry);
      }
    }
    const entries = [...hover.values()];
    return Plot.plot({
      ...frame,
      width,
      height: Math.min(340, Math.max(220, width * 0.52)),
      x: { labelAnchor: "center", labelArrow: "none", ticks: Math.max(3, width / 90), ...x },
      y: { grid: true, nice: true, labelArrow: "none", ticks: 5, ...y },
      marks: [
        ...marks,
        Plot.ruleX(entries, Plot.pointerX({ x: "x", stroke: "#8893a2" })),
        Plot.tip(entries, Plot.pointerX({ x: "x", y: "y", title: "text", lineWidth: 40 })),
      ],
    });
  }

  // One dot for each of { name, value, text, chosen }, in that order.
  function dots(width, { x, rows, limit }) {
    const place = { x: "value", y: (_, i) => i };
    return Plot.plot({
      ...frame,
      width,
      height: 64 + 17 * rows.length,
      marginLeft: Math.min(width / 2, 16 + 8 * d3.max(rows, (row) => row.name.length)),
      x: { grid: true, nice: true, labelAnchor: "center", labelArrow: "none", ticks: 5, ...x },
      y: { type: "point", domain: d3.range(rows.length), tickFormat: (i) => rows[i].name, tickSize: 0, grid: true, label: null },
      marks: [
        limit ? Plot.ruleX([limit], { stroke: "#1c2430", strokeDasharray: "4,3" }) : null,
        Plot.dot(rows, { ...place, r: (row) => (row.chosen ? 6 : 4), fill: (row) => styles[row.chosen ? 1 : 0].colour }),
        Plot.tip(rows, Plot.pointerY({ ...place, title: "text", lineWidth: 40 })),
      ],
      r: { type: "identity" },
    });
  }

  function table(parent, head, rows) {
    const made = element("table", parent);
    for (const row of [head, ...rows]) {
      const line = element("tr", made);
      row.forEach((cell) => element(row === head ? "th" : "td", line, typeof cell === "string" ? cell : show(cell)));
    }
  }

  return { styles, show, element, legend, lines, dots, table };
})();
