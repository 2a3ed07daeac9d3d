import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { chromium } from "playwright-core";

const folder = mkdtempSync(join(tmpdir(), "lifegrpc-report-"));
const sample = readFileSync(new URL("../../samples/us-1940-2014.csv", import.meta.url), "utf8").trimEnd().split("\n");
const browser = await chromium.launch({
  executablePath: process.env.PATH.split(delimiter).map((path) => join(path, "chromium")).find(existsSync),
  args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
});
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

// Makes a report and opens it; any console error, or any request but the page's own, fails the test.
async function withReport({ path = "-", options = [], input, width = 1200 }, check) {
  const file = join(folder, "report.html");
  execFileSync(process.env.LIFEGRPC, ["report", ...(path ? [path] : []), ...options, "-o", file, "--quiet"], { input });
  const page = await browser.newPage({ viewport: { width, height: 900 } });
  const problems = [];
  page.on("console", (message) => problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("request", (request) => request.url().split("?")[0] === `file://${file}` || problems.push(request.url()));
  await page.goto(`file://${file}`);
  await check(page);
  assert.deepEqual(problems, []);
  await page.close();
}

const lines = (page, id) => page.$$eval(`#${id} [aria-label=line] path`, (paths) => paths.map((path) => path.getAttribute("d")));
const sections = (page) => page.$$eval("section", (all) => all.map((section) => section.id));
const districts = new URL("../../examples/data/districts.csv", import.meta.url).pathname;
const command = (...words) => execFileSync(process.env.LIFEGRPC, [...words, "--quiet", "--format", "jsonl"], { encoding: "utf8" }).trimEnd().split("\n").map((line) => JSON.parse(line));

async function saved(page, id, kind, panel = 0) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.locator(`#${id}`).getByText(`Save ${kind}`).nth(panel).click()]);
  return readFileSync(await download.path(), "utf8");
}
// A name with a comma is in quotes.
const cells = (line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/).map((cell) => cell.replace(/^"(.*)"$/, "$1"));
const savedRows = async (...chart) => (await saved(...chart)).trimEnd().split("\n").slice(1).map(cells);
const near = (found, expected) => assert.ok(Math.abs(found - expected) < 0.001, `${found} is not ${expected}`);

const hostile = "</script><img src=x onerror=alert(1)>";
const twoPopulations = [...sample, ...sample.filter((row) => /female,19[4568]/.test(row)).map((row) => row.replace("USA", hostile))].join("\n");

test("every chart has data, and choosing a population or sex changes them", () => withReport({ input: twoPopulations }, async (page) => {
  await page.selectOption("#population", "USA");
  const drawn = ["survival", "bounds", "errors", "weights", "fitted", "fan", "panels", "critical"];
  assert.deepEqual(await sections(page), ["answer", "ranking", "gap", "gap-2", ...drawn, "populations"]);
  assert.deepEqual(await page.$$eval("#contents a", (links) => links.map((link) => link.hash.slice(1))), await sections(page));
  assert.equal(await page.locator("#panels figure").count(), 6);
  assert.equal(await page.locator("#populations circle").count(), 4);
  for (const [choice, value] of [["#sex", "males"], ["#population", hostile]]) {
    const before = await Promise.all(drawn.map((id) => lines(page, id)));
    await page.selectOption(choice, value);
    for (const [i, id] of drawn.entries()) {
      assert.ok(before[i].length > 0 && before[i].every((path) => path.length > 50 && !path.includes("NaN")), id);
      assert.notDeepEqual(await lines(page, id), before[i], id);
    }
  }
}));

test("a name stays text, and missing years are a gap", () => withReport({ input: twoPopulations }, async (page) => {
  await page.selectOption("#population", hostile);
  assert.ok((await page.textContent("h1")).startsWith(hostile));
  assert.equal(await page.locator("img").count(), 0);
  assert.equal((await lines(page, "weights"))[0].match(/M/g).length, 2);
}));

test("hovering gives values, and a phone needs no sideways scrolling", () => withReport({ input: sample.join("\n"), width: 375 }, async (page) => {
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
  await page.locator("#bounds figure svg").first().hover();
  assert.match(await page.locator("#bounds [aria-label=tip] text").first().textContent(), /Year: 19\d\d.*Life table:.?7\d/);
}));

test("one short-lived table makes a page of its own ages", () => withReport({ input: "age,lx\n0,500\n1,400\n2,200\n3,50\n4,0\n" }, async (page) => {
  assert.deepEqual(await sections(page), ["answer", "survival", "numbers", "fan", "panels"]);
  assert.equal(await page.locator("#answer dd").first().textContent(), "1.80");
  assert.deepEqual(await page.locator("#numbers tr:nth-child(2) td").allTextContents(), ["1", "1.7", "1.9", "0", "0.5"]);
}));

const us = new URL("../../samples/us-1940-2014.csv", import.meta.url).pathname;
const toYear = ["--years", "2000-2014", "--to-year", "2020"];

test("each sex has the fan that `forecast` gives, and the caption names the assumption", () => withReport({ path: us, options: toYear }, async (page) => {
  const rows = await savedRows(page, "answer", "CSV");
  const years = command("forecast", us, ...toYear, "--at-ages", "0");
  assert.equal(years.length, 2 * 6);
  for (const { sex, year, ex, empirical_low: low, empirical_high: high } of years) {
    const line = rows.find((row) => row[0].toLowerCase().startsWith(sex) && row[1] === `${year}`);
    [ex, low, high].forEach((value, i) => near(line[2 + i], value));
  }
  assert.equal(await page.locator("#answer [aria-label=area] path").count(), 2);
  assert.match(await page.textContent("#answer p"), /converging method.*1\.5% a year.*an assumption/);
  assert.match(await saved(page, "answer", "SVG"), /assumption/);
  const end = years.findLast((row) => row.sex === "female");
  const [ex, low, high] = [end.ex, end.empirical_low, end.empirical_high].map((value) => value.toFixed(1));
  assert.ok((await page.textContent("#answer p")).includes(`for 2020 is ${ex} years (95% interval ${low} to ${high})`));
}));

const beetles = new URL("../../examples/data/beetles.csv", import.meta.url).pathname;
const twoLaws = ["--law", "gompertz,weibull", "--where", "group=fed"];

test("the laws that `law` gives are drawn over the observed rates", () => withReport({ path: beetles, options: twoLaws }, async (page) => {
  const [a, b, shape] = command("law", beetles, ...twoLaws);
  const rows = await savedRows(page, "laws", "CSV");
  assert.deepEqual([...new Set(rows.map((row) => row[0]))], ["Observed", "Gompertz", "Weibull"]);
  for (const [, age, hazard] of rows.filter((row) => row[0] === "Gompertz")) {
    near(hazard / (a.estimate * Math.exp(b.estimate * age)), 1);
  }
  assert.equal((await lines(page, "laws")).length, 2);
  const caption = await page.textContent("#laws p");
  for (const { aic, ex } of [a, shape]) {
    assert.ok(caption.includes(`AIC ${aic.toFixed(1)}, life expectancy ${ex.toFixed(1)}`), caption);
  }
}));

const summed = ["--causes", "cause", "--sum", "year"];

test("areas are ranked with the limits that `table` gives", () => withReport({ path: districts, options: summed }, async (page) => {
  const tables = command("table", districts, ...summed, "--sex", "female", "--at-ages", "0").sort((a, b) => b.ex - a.ex);
  const rows = await savedRows(page, "ranking", "CSV");
  assert.deepEqual(rows.map((row) => `area=${row[1]}`), tables.map((table) => table.keys));
  tables.forEach((table, i) => [table.ex, table.ex_lower, table.ex_upper].forEach((value, k) => near(rows[i][2 + k], value)));
}));

const pair = ["--first", "area=Harbour,sex=male", "--second", "area=Lakes,sex=male"];

test("a gap's bars, by age and cause, sum to it", () => withReport({ path: districts, options: [...summed, ...pair] }, async (page) => {
  const [{ gap }] = command("compare", districts, ...summed, ...pair);
  const rows = await savedRows(page, "gap", "CSV");
  assert.equal(rows.length, 19 * 3);
  near(rows.reduce((sum, row) => sum + Number(row[2]), 0), gap);
  assert.match(await page.textContent("#gap h2"), /Lakes against Harbour/);
}));

test("a modelled table is drawn over its indicators", () => withReport({ path: null, options: ["--sex", "male", "--dying", "0-5=0.05", "--expectancy", "60=17"] }, async (page) => {
  const [, from, to, rate] = (await savedRows(page, "model", "CSV")).find((row) => row[0] === "Data");
  assert.deepEqual([from, to], ["0", "5"]);
  near(100 * rate, -20 * Math.log(0.95));
  const lives = await savedRows(page, "model", "CSV", 1);
  assert.deepEqual(lives.filter((row) => row[1] === "60").map((row) => row[2]), ["77", "77"]);
}));

test("a saved chart stands alone, and saved names stay text", () => withReport({ input: twoPopulations.replaceAll(hostile, "=1+<b>") }, async (page) => {
  const svg = await saved(page, "ranking", "SVG");
  const texts = await page.evaluate((source) => {
    const drawing = new DOMParser().parseFromString(source, "image/svg+xml");
    return [drawing.documentElement.namespaceURI, ...[...drawing.querySelectorAll("text")].map((text) => text.textContent)];
  }, svg);
  assert.equal(texts[0], "http://www.w3.org/2000/svg");
  assert.match(texts[1], /^Life expectancy at birth in 1989/);
  assert.ok(texts.includes("=1+<b>"));
  assert.match(await saved(page, "ranking", "CSV"), /,'=1\+<b>,/);
}));

test("the whole archive opens with all its populations side by side", { skip: !process.env.LIFEGRPC_DATA }, () =>
  withReport({ path: join(process.env.LIFEGRPC_DATA, "hmd/hmd_statistics.zip") }, async (page) => {
    assert.equal(await page.locator("#populations circle").count(), 2 * 38);
    await page.selectOption("#population", "FRATNP");
    await page.selectOption("#variant", "cohort 5x10");
    assert.match(await page.textContent("#lead"), /cohort/);
    assert.match(await page.textContent("h1"), /^France/);
    assert.match(await saved(page, "answer", "SVG"), /Human Mortality Database/);
  }));

const title = (page) => page.textContent("h1");
const lists = (page) => page.$$eval("#sex, #variant", (all) => all.map((select) => select.value));

test("the address keeps the choice through Back, a reload and a link", () => withReport({ path: districts, options: summed }, async (page) => {
  await page.selectOption("#variant", "area=Harbour");
  await page.selectOption("#sex", "males");
  const link = page.url();
  await page.click("#contents a >> nth=1");
  await page.selectOption("#variant", "area=Lakes");
  await page.goBack();
  await page.waitForFunction(() => document.title.includes("Harbour, males"));
  assert.deepEqual(await lists(page), ["males", "area=Harbour"]);
  assert.match(await saved(page, "survival", "CSV"), /Harbour, males/);
  await page.reload();
  assert.match(await title(page), /Harbour, males/);
  await page.goto(`${link.split("?")[0]}?sex=males&variant=area%3DLakes`);
  assert.match(await title(page), /Lakes, males/);
  assert.deepEqual(await lists(page), ["males", "area=Lakes"]);
}));

test("two populations share a chart, under their names", () => withReport({ input: twoPopulations.replaceAll(hostile, "JPN") }, async (page) => {
  await page.selectOption("#population", { label: "Japan" });
  await page.selectOption("#beside", { label: "United States, females" });
  const rows = await savedRows(page, "answer", "CSV");
  assert.deepEqual([...new Set(rows.map((row) => row[0]))], ["Japan", "United States"]);
  assert.match(rows[0].at(-3), /Japan, females and United States, females/);
  assert.match(await saved(page, "answer", "SVG"), />United States<.*/);
}));

// Ten lives end at 1 to 10 in each group, or at twice that. At 5 in the first, R's survfit gives 0.5 (0.26903 to 0.92927).
const twoGroups = ["group,lifespan", ...[1, 2, 3, 4, 5, 6, 7, 8, 9, 10].flatMap((age) => [`fed,${age}`, `starved,${2 * age}`])].join("\n");

test("two survival curves are drawn with their limits", () => withReport({ input: twoGroups }, async (page) => {
  await page.selectOption("#beside", { label: "starved" });
  const rows = await savedRows(page, "survival", "CSV");
  for (const [group, age] of [["fed", "5"], ["starved", "10"]]) {
    const row = rows.find((one) => one[0] === group && one[1] === age);
    [0.5, 0.26903, 0.92927].forEach((value, i) => near(row[2 + i], value));
  }
  assert.equal(await page.locator("#survival [aria-label=area] path").count(), 2);
}));

test("all of an experiment's groups share a survival chart", () => withReport({ input: `${twoGroups}\ncold,4\ncold,9\ncold,30` }, async (page) => {
  const [, ...rows] = await savedRows(page, "survival", "CSV");
  assert.deepEqual([...new Set(rows.map(([group]) => group))].sort(), ["cold", "fed", "starved"]);
}));

test("a gap's bars are named by the ages that they hold", () => withReport({ path: beetles }, async (page) => {
  const parts = command("compare", beetles);
  for (const [label, value] of await savedRows(page, "gap", "CSV")) {
    const [from, to = Infinity] = label.split(/ to |\+/).filter(Boolean).map(Number);
    assert.ok(parts.some((part) => part.age === from), label);
    near(value, parts.filter((part) => part.age >= from && part.age < to).reduce((sum, part) => sum + part.contribution, 0));
  }
}));

test("a ranking has the gap between its ends, with its interval, and a cause keeps its colour", () => withReport({ path: districts, options: summed }, async (page) => {
  const tables = command("table", districts, ...summed, "--sex", "female", "--at-ages", "0").sort((a, b) => a.ex - b.ex);
  const [{ gap, gap_lower: low }] = command("compare", districts, ...summed, "--sex", "female", "--first", tables[0].keys, "--second", tables.at(-1).keys);
  near((await savedRows(page, "extremes", "CSV")).reduce((sum, row) => sum + Number(row[2]), 0), gap);
  assert.ok((await page.textContent("#extremes p")).includes(`95% interval ${low.toFixed(2)} to`));
  const colours = (id) => page.$$eval(`#${id} .legend span`, (all) => all.map((item) => `${item.textContent.split(" (")[0]} ${item.querySelector("line").getAttribute("stroke")}`));
  assert.deepEqual(await colours("extremes"), await colours("gap"));
  assert.match(await saved(page, "ranking", "SVG"), /95% interval/);
}));

const place = (name, deaths, people) => ["0", "1", "45", "65", "90+"].map((age, i) => `${name},${age},${deaths[i]},${people[i]}`);
const withHamlet = [
  "area,age,deaths,population",
  ...place("Hamlet", [0, 0, 1, 2, 1], [5, 300, 200, 150, 6]),
  ...["Low", "Middle", "High"].flatMap((name, i) => place(name, [5, 60, 200 - 50 * i, 700, 220], [1000, 50000, 25000, 18000, 900])),
].join("\n");

test("a very small place is no end of the gap", () => withReport({ input: withHamlet }, async (page) => {
  assert.match(await page.textContent("#ranking"), /Hamlet/);
  assert.match(await page.textContent("#extremes h2"), /High against Low/);
}));

const register = ["register.csv", "wards.csv"].map((name) => new URL(`../../examples/data/${name}`, import.meta.url).pathname);
const fifths = [register[1], "--population-date", "middle", "--sum", "year,ward", "--rank", "fifth"];

test("the slope index is drawn through its groups", () => withReport({ path: register[0], options: fifths }, async (page) => {
  const [{ slope_index: slope }] = command("inequality", register[0], ...fifths, "--sex", "female");
  const rows = await savedRows(page, "slope", "CSV");
  assert.equal(rows.length, 5 + 2);
  near(rows[6][2] - rows[5][2], slope);
}));

const openAt65 = "age,deaths,population\n0,400,550000\n45,1200,270000\n65+,9500,190000\n";

test("assumptions are in words", () => withReport({ input: openAt65 }, async (page) => {
  assert.match(await page.textContent("#notes"), /model of human mortality/);
  assert.doesNotMatch(await page.innerText("body"), /[A-Z]+_[A-Z]+/);
}));

test("on a small phone, keys read a named chart, tips stay in sight, and the bar hides nothing", () => withReport({ input: twoPopulations.replaceAll(hostile, "Zeta"), options: ["--to-year", "2020"], width: 320 }, async (page) => {
  const chart = page.locator("#answer figure > svg");
  await chart.focus();
  await page.keyboard.press("ArrowRight");
  assert.match(await page.textContent("#answer .readout"), /^Year: 1940; Females: \d/);
  assert.ok(await page.$$eval("figure > svg", (all) => all.every((svg) => svg.getAttribute("aria-label").length > 10)));

  for (const x of [60, 150, 270]) {
    await chart.hover({ position: { x, y: 100 } });
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    const tip = await page.locator("#answer [aria-label=tip] path").boundingBox();
    assert.ok(tip.x >= 0 && tip.x + tip.width <= 320, JSON.stringify(tip));
  }

  async function assertBelowBar(selector) {
    const [bar, box] = await Promise.all(["#choices", selector].map((one) => page.locator(one).boundingBox()));
    assert.ok(box.y >= bar.y + bar.height, selector);
  }
  await page.click("#contents a >> nth=1");
  await assertBelowBar("#ranking h2");
  await page.locator("#ranking figure > svg").focus();
  await page.keyboard.press("Shift+Tab");
  await assertBelowBar("button:focus");
}));
