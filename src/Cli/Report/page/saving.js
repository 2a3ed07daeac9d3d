/* exported saving */
/* global charts */
// Saves a chart as an SVG that stands alone, or its numbers as CSV.
const saving = (() => {
  const margin = 16;
  const lineHeight = 20;
  const fontFamily = "Helvetica, Arial, sans-serif";
  const ruler = document.createElement("canvas").getContext("2d");

  function download(name, type, text) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([text], { type }));
    link.download = name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }

  function widthOf(text, font) {
    ruler.font = `${font} ${fontFamily}`;
    return ruler.measureText(text).width;
  }

  function wrapped(text, font, width) {
    const lines = [];
    for (const word of text.split(" ")) {
      const longer = `${lines.at(-1)} ${word}`;
      if (lines.length > 0 && widthOf(longer, font) <= width) {
        lines[lines.length - 1] = longer;
      } else {
        lines.push(word);
      }
    }
    return lines;
  }

  // Each of these draws from a height down, and returns the height that it leaves off at.
  function addText(sheet, top, text, size, weight, width) {
    const lines = wrapped(text, `${weight} ${size}px`, width);
    lines.forEach((line, i) => sheet.append("text").attr("x", margin).attr("y", top + lineHeight * i + size)
      .attr("font-size", size).attr("font-weight", weight).text(line));
    return top + lineHeight * lines.length;
  }

  function addLegend(sheet, top, lines, width) {
    let left = 0;
    for (const line of lines) {
      const needed = 50 + widthOf(line.name, "12px");
      if (left > 0 && left + needed > width) {
        left = 0;
        top += lineHeight;
      }
      const item = sheet.append("g").attr("transform", `translate(${margin + left},${top + 4})`);
      charts.swatch(item, line);
      item.append("text").attr("x", 32).attr("y", 10).attr("font-size", 12).text(line.name);
      left += needed;
    }
    return lines.length > 0 ? top + lineHeight + 6 : top;
  }

  // It is drawn afresh, so that the file is the same on any screen.
  function svg(name, chart, { title, subject, credit, note, legend }) {
    const width = 720;
    const sheet = d3.create("svg").attr("font-family", fontFamily).attr("fill", "#1c2430").attr("color", "#1c2430");
    sheet.append("rect").attr("width", "100%").attr("height", "100%").attr("fill", "white");
    let top = addText(sheet, margin, title, 15, "bold", width);
    top = addText(sheet, top, [subject, credit].filter(Boolean).join(". "), 12, "normal", width);
    if (note) top = addText(sheet, top, note.trim(), 12, "normal", width);
    top = addLegend(sheet, top, legend, width);

    const plot = d3.select(chart.draw(width)).attr("x", margin).attr("y", top).attr("overflow", "visible").attr("font-family", fontFamily).attr("font-size", 12);
    plot.selectAll("style, [aria-label=tip]").remove();
    sheet.append(() => plot.node());
    const size = [width + 2 * margin, top + Number(plot.attr("height")) + margin];
    sheet.attr("width", size[0]).attr("height", size[1]).attr("viewBox", `0 0 ${size.join(" ")}`);
    download(`${name}.svg`, "image/svg+xml", new XMLSerializer().serializeToString(sheet.node()));
  }

  function csv(name, chart, { title, subject, credit }) {
    const [header, ...rows] = chart.rows().map((row, i) => [...row, ...(i === 0 ? ["Of", "Chart", "Source"] : [subject || null, title, credit || null])]);
    const used = d3.range(header.length).filter((column) => rows.some((row) => row[column] !== null));

    // A spreadsheet would run text that starts like a formula.
    const defused = (cell) => (typeof cell === "string" && /^\s*[=+\-@]/.test(cell) ? `'${cell}` : cell);
    const tidy = (cell) => (typeof cell === "number" ? Number(cell.toPrecision(6)) : defused(cell));
    const table = [header, ...rows].map((row) => used.map((column) => tidy(row[column])));
    download(`${name}.csv`, "text/csv", `${d3.csvFormatRows(table)}\n`);
  }

  return { svg, csv };
})();
