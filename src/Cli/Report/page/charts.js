/* exported charts */
// The few kinds of chart that the figures are made of. Each is { draw, rows, readings, key }: a function from a width to an SVG
// element, its numbers under a header, the same as texts, and its legend. Text reaches the page only through textContent.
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
  const grey = "#8893a2";
  const frame = { marginLeft: 54, marginRight: 14, marginTop: 26, marginBottom: 38, style: { fontSize: "12px" } };
  const bottomAxis = { labelAnchor: "center", labelArrow: "none" };
  const leftAxis = { grid: true, nice: true, labelArrow: "none", ticks: 5 };
  const heightFor = (width) => Math.min(340, Math.max(220, width * 0.62));
  // In ems. A tip opens to one side of its point, so half the chart must hold it.
  const tipWidth = (width) => Math.min(40, (width / 2 - 28) / 12);
  const show = (value) => (value === null ? "none" : d3.format(",.4~r")(value));

  function element(tag, parent, text) {
    const made = parent.appendChild(document.createElement(tag));
    made.textContent = text ?? "";
    return made;
  }

  // Draws what stands for a line in a legend, 26 wide and 12 high.
  function swatch(parent, { colour, dash, band, solid, dots }) {
    if (dots) {
      parent.append("circle").attr("cx", 13).attr("cy", 6).attr("r", 3).attr("fill", colour);
      return;
    }
    parent.append("line").attr("x2", 26).attr("y1", 6).attr("y2", 6).attr("stroke", colour).attr("stroke-dasharray", dash)
      .attr("stroke-width", band || solid ? 12 : 2).attr("stroke-opacity", band ? 0.25 : 1);
  }

  function legend(parent, lines) {
    const box = element("div", parent);
    box.className = "legend";
    for (const line of lines) {
      const item = element("span", box);
      swatch(d3.select(item).append("svg").attr("width", 26).attr("height", 12), line);
      item.append(line.name);
    }
  }

  const pointsOf = (line) => line.x.map((x, i) => ({ x, x2: line.x2?.[i] ?? null, y: line.y[i] ?? null, y2: line.y2?.[i] ?? null }));
  const isPresent = (point) => point !== undefined && point.x !== null && point.y !== null;

  function marksOf(line) {
    const points = pointsOf(line);
    const present = points.filter(isPresent);
    if (line.dots) return [Plot.dot(present, { x: "x", y: "y", fill: line.colour, r: present.length > 40 ? 1.8 : 3 })];
    if (line.x2) return [Plot.ruleY(present, { x1: "x", x2: "x2", y: "y", stroke: line.colour, strokeWidth: 2.5 })];

    // A point with no neighbour would not show as a line.
    const alone = points.filter((point, i) => isPresent(point) && !isPresent(points[i - 1]) && !isPresent(points[i + 1]));
    if (line.band) {
      return [
        Plot.areaY(points, { x: "x", y1: "y", y2: "y2", fill: line.colour, fillOpacity: 0.25, curve: line.steps ? "step-after" : "linear" }),
        Plot.ruleX(alone, { x: "x", y1: "y", y2: "y2", stroke: line.colour, strokeOpacity: 0.25, strokeWidth: 6 }),
      ];
    }
    return [
      Plot.line(points, { x: "x", y: "y", stroke: line.colour, strokeDasharray: line.dash, strokeWidth: 1.6, curve: line.steps ? "step-after" : "linear" }),
      Plot.dot(alone, { x: "x", y: "y", fill: line.colour, r: 2 }),
    ];
  }

  function valuesByX(all, x) {
    const hover = new Map();
    for (const line of all) {
      for (const point of pointsOf(line).filter(isPresent)) {
        const entry = hover.get(point.x) ?? { x: point.x, y: point.y, text: `${x.label}: ${point.x}` };
        entry.text += `\n${line.name}: ${show(point.y)}${line.band ? ` to ${show(point.y2)}` : ""}`;
        hover.set(point.x, entry);
      }
    }
    return d3.sort(hover.values(), (entry) => entry.x);
  }

  function hoverMarks(entries, width) {
    return [
      Plot.ruleX(entries, Plot.pointerX({ x: "x", stroke: grey })),
      Plot.tip(entries, Plot.pointerX({ x: "x", y: "y", title: "text", lineWidth: tipWidth(width) })),
    ];
  }

  // Ticks at whole powers of ten, on a scale that is widened only if it would have fewer than two.
  function logScale(all) {
    const [least, most] = d3.extent(all.flatMap((line) => line.y));
    const around = d3.range(Math.floor(Math.log10(least)), Math.ceil(Math.log10(most)) + 1).map((power) => Number(`1e${power}`));
    const within = around.filter((tick) => tick >= least && tick <= most);
    const ticks = within.length > 1 ? within : around;
    return { ticks, domain: d3.extent([least, most, ...ticks]), nice: false, inset: 8, tickFormat: d3.format(".9~f") };
  }

  // Each line is { name, x, y, colour, dash }. A band also has y2, level steps have x2, and a null in y leaves a gap.
  function lines({ x, y, lines: all, zero }) {
    const draw = (width) => Plot.plot({
      ...frame,
      width,
      height: heightFor(width),
      x: { ...bottomAxis, ticks: Math.max(3, width / 90), ...x },
      y: { ...leftAxis, ...y, ...(y.type === "log" && logScale(all)) },
      marks: [zero ? Plot.ruleY([0], { stroke: grey }) : null, all.map(marksOf), hoverMarks(valuesByX(all, x), width)],
    });
    return {
      draw,
      rows: () => [["Series", x.label, `${x.label}, to`, y.label, "Lower limit", "Upper limit"], ...rowsOfLines(all)],
      readings: () => valuesByX(all, x).map((entry) => entry.text),
      key: all,
    };
  }

  // A band that is `of` a line gives that line's rows their limits.
  function rowsOfLines(all) {
    return all.filter((line) => !line.of).flatMap((line) => {
      const band = line.band ? line : all.find((other) => other.of === line.name);
      const limits = new Map(band ? pointsOf(band).map((point) => [point.x, [point.y, point.y2]]) : []);
      return pointsOf(line).filter(isPresent).map((point) => [line.name, point.x, point.x2, line.band ? null : point.y, ...(limits.get(point.x) ?? [null, null])]);
    });
  }

  const colourOf = (row) => (row.chosen ? styles[0].colour : grey);
  const withLimits = (rows) => rows.filter((row) => Number.isFinite(row.low) && Number.isFinite(row.high));

  function namedDots(width, { x, rows, limit }) {
    const place = { x: "value", y: "rank" };
    return Plot.plot({
      ...frame,
      width,
      height: 54 + (rows.length > 15 ? 17 : 26) * rows.length,
      marginTop: 10,
      marginLeft: Math.min(width / 2, 20 + 7.5 * d3.max(rows, (row) => row.name.length)),
      x: { ...bottomAxis, grid: true, nice: true, ticks: 5, ...x },
      y: { type: "point", domain: rows.map((row) => row.rank), label: null },
      r: { type: "identity" },
      marks: [
        Plot.gridY(),
        Plot.axisY({ tickFormat: (rank) => rows[rank - 1].name, tickSize: 0, tickPadding: 8, lineWidth: width / 27, textOverflow: "ellipsis" }),
        limit ? Plot.ruleX([limit], { stroke: styles[5].colour, strokeDasharray: "4,3" }) : null,
        Plot.ruleY(withLimits(rows), { y: "rank", x1: "low", x2: "high", stroke: colourOf, strokeWidth: 2 }),
        Plot.dot(rows, { ...place, r: (row) => (row.chosen ? 6 : 4), fill: colourOf }),
        Plot.tip(rows, Plot.pointerY({ ...place, title: "text", lineWidth: tipWidth(width) })),
      ],
    });
  }

  function dotsByRank(width, { x, rows }) {
    const place = { x: "rank", y: "value" };
    const chosen = rows.filter((row) => row.chosen);
    const isEarly = chosen[0]?.rank < rows.length / 2;
    return Plot.plot({
      ...frame,
      width,
      height: heightFor(width),
      x: { ...bottomAxis, label: "Rank", inset: 6 },
      y: { ...leftAxis, ...x },
      marks: [
        Plot.ruleX(withLimits(rows), { x: "rank", y1: "low", y2: "high", stroke: colourOf, strokeOpacity: 0.35 }),
        Plot.dot(rows, { ...place, r: 1.8, fill: colourOf }),
        Plot.dot(chosen, { ...place, r: 5, fill: colourOf }),
        Plot.text(chosen, { ...place, text: "name", fill: colourOf, stroke: "white", dy: -14, textAnchor: isEarly ? "start" : "end" }),
        Plot.tip(rows, Plot.pointerX({ ...place, title: "text", lineWidth: tipWidth(width) })),
      ],
    });
  }

  // One dot for each of { name, value, low, high, text, chosen }, in that order. Too many to name are placed by rank.
  function dots({ x, rows: given, limit }) {
    const rows = given.map((row, i) => ({ ...row, rank: i + 1 }));
    return {
      draw: (width) => (rows.length > 60 ? dotsByRank : namedDots)(width, { x, rows, limit }),
      rows: () => [
        ["Rank", "Name", x.label, "Lower limit", "Upper limit"],
        ...rows.map((row) => [row.rank, row.name, row.value, row.low ?? null, row.high ?? null]),
      ],
      readings: () => rows.map((row) => row.text),
      key: [
        ...rows.filter((row) => row.chosen).map((row) => ({ name: row.name, colour: colourOf(row), dots: true })),
        { name: "The others", colour: colourOf({}), dots: true },
        ...(withLimits(rows).length > 0 ? [{ name: "95% interval", colour: colourOf({}) }] : []),
      ],
    };
  }

  // Stacks each of { group, part, value, colour } in its group, in the order given.
  function bars({ x, y, parts }) {
    const groups = [...new Set(parts.map((part) => part.group))];
    const title = (part) => `${[part.group, part.part].filter(Boolean).join(", ")}: ${show(part.value)}`;
    function draw(width) {
      const crowded = d3.max(groups, (group) => group.length) * 7 > (width - 68) / groups.length;
      return Plot.plot({
        ...frame,
        width,
        height: heightFor(width),
        marginBottom: crowded ? 68 : frame.marginBottom,
        x: { ...bottomAxis, type: "band", domain: groups, tickRotate: crowded ? -50 : 0, ...x },
        y: { ...leftAxis, ...y, nice: false, insetTop: 6 },
        color: { type: "identity" },
        marks: [Plot.barY(parts, { x: "group", y: "value", fill: "colour", title, tip: { lineWidth: tipWidth(width) } }), Plot.ruleY([0], { stroke: grey })],
      });
    }
    return {
      draw,
      rows: () => [[x.label, "Cause", y.label], ...parts.map((part) => [part.group, part.part || null, part.value])],
      readings: () => parts.map(title),
      key: [],
    };
  }

  function table(parent, head, rows) {
    const made = element("table", parent);
    for (const row of [head, ...rows]) {
      const line = element("tr", made);
      row.forEach((cell) => element(row === head ? "th" : "td", line, typeof cell === "string" ? cell : show(cell)));
    }
  }

  return { styles, show, element, swatch, legend, lines, dots, bars, table };
})();
