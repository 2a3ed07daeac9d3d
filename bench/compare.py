#!/usr/bin/env python3
"""Measures the published command beside data.table, DuckDB and pandas, and prints the tables of docs/performance.md.

usage: bench/compare.py HMD_ZIP LIFEGRPC [peers] [frames] [large] [growth] [laws] [wards] [analyses] [lives]
                                         [quotes] [paths] [stalls]
Needs Linux, the .NET SDK, Node with `npm install --prefix bench`, and from Debian: time unzip r-cran-data.table
python3-pandas python3-openpyxl python3-grpcio python3-protobuf.
"""

import csv
import os
import re
import select
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, Iterator, NamedTuple, Optional, Union

import inputs

HERE = Path(__file__).resolve().parent
Command = list[Union[str, Path]]

READ_CSV = "import pandas, sys; pandas.read_csv(sys.argv[1])"
READ_DATES = "import pandas, sys; pandas.read_csv(sys.argv[1], parse_dates=[3, 4, 5])"
READ_EXCEL = "import pandas, sys; pandas.read_excel(sys.argv[1])"

# Times the call alone, as a session imports pandas and connects only once.
TO_DATA_FRAME = """
import statistics, sys, timeit, lifegrpc
client = lifegrpc.Client(sys.argv[1])
print(statistics.median(timeit.repeat(lambda: client.estimate(sys.argv[2]), number=1, repeat=11)))
"""

PYTHON_CLIENT = {"PYTHONPATH": str(HERE.parent / "clients/python/src")}

JOBS = [
    *((words, "HMD") for words in ("estimate", "fit", "profile", "curves", "census", "table", "inspect")),
    ("table --from-counts", "HMD"),
    ("compare --population SWE --sex male --years 1900,2000", "HMD"),
    ("estimate", "the CSV"),
    ("model", "2,000 populations"),
    ("table --at-ages 0", "1,000 areas"),
    ("table --at-ages 0 --sum year --window 3", "1,000 areas"),
    ("table --at-ages 0", "100,000 lifespans"),
]


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def measure(commands: dict[str, Command], rounds: int, variables: Optional[dict[str, str]] = None,
            may_reject: bool = False) -> dict[str, Cost]:
    """Median time and peak memory of each whole process. They take turns, so that all see the same noise."""
    seconds: dict[str, list[float]] = {name: [] for name in commands}
    megabytes = dict.fromkeys(commands, 0.0)
    for _ in range(rounds):
        for name, command in commands.items():
            start = time.perf_counter()
            done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], env={**os.environ, **(variables or {})},
                                  stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
            check(done, may_reject)
            seconds[name].append(time.perf_counter() - start)
            megabytes[name] = max(megabytes[name], peak_kilobytes(done.stderr) / 1024)
    return {name: Cost(statistics.median(seconds[name]), megabytes[name]) for name in commands}


def check(done: subprocess.CompletedProcess[Any], may_reject: bool) -> None:
    """The command's status is 1 if it rejected a table."""
    if not (may_reject and done.returncode == 1):
        done.check_returncode()


def peak_kilobytes(said: bytes) -> int:
    """`time` gives the peak of the largest process alone, so a job whose processes run together states their sum."""
    stated = re.search(rb"^Peak kB together: (\d+)$", said, re.MULTILINE)
    return int(stated[1] if stated else said.split()[-1])


def last_number(command: Command) -> float:
    return float(subprocess.check_output(command, env={**os.environ, **PYTHON_CLIENT}, text=True).split()[-1])


def print_table(header: list[str], rows: list[list[str]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(row)} |")
    print(flush=True)


@contextmanager
def serving(lifegrpc: str, *options: str, **variables: str) -> Iterator[str]:
    with subprocess.Popen([lifegrpc, "serve", "--port", "0", *options], stdout=subprocess.PIPE, text=True,
                          env={**os.environ, **variables}) as server:
        try:
            yield next(line.split()[-1] for line in server.stdout or [] if "listening on" in line)
        finally:
            server.terminate()


def peers(archive: str, lifegrpc: str, work: Path) -> None:
    tables = inputs.unpack(archive, work / "tables", "ltper_1x1/")
    long_csv = inputs.long_csv(tables, work / "long.csv")
    out = work / "out.csv"
    estimate: Command = [lifegrpc, "estimate", "-o", out]
    with serving(lifegrpc) as address:
        costs = measure({
            "data.table, folder": ["Rscript", HERE / "baseline.R", tables, out],
            "DuckDB, folder": ["node", HERE / "duckdb.mjs", tables, out],
            "LifeGrpc, folder": [*estimate, tables],
            "LifeGrpc through gRPC, folder": [*estimate, tables, "--server", address],
            "LifeGrpc, pooled HMD file": [*estimate, inputs.pooled(tables, work / "pooled.txt")],
            "data.table, CSV": ["Rscript", HERE / "baseline-csv.R", long_csv, out],
            "DuckDB, CSV": ["node", HERE / "duckdb.mjs", long_csv, out],
            "LifeGrpc, CSV": [*estimate, long_csv],
            "LifeGrpc, gzipped CSV": [*estimate, inputs.gzipped(long_csv)],
        }, rounds=11)
        others = measure({
            "`estimate` of the whole zip": [*estimate, archive],
            "`unzip -p` of it": ["unzip", "-p", archive],
            "The zip through gRPC, to CSV": [*estimate, archive, "--server", address],
            "`lifegrpc bounds`": [lifegrpc, "bounds", "--survival", "5=0.96,60=0.8", "--expectancy", "60=21.5"],
        }, rounds=11)
        frame = last_number([sys.executable, "-c", TO_DATA_FRAME, address, archive])
        latency = last_number(
            ["dotnet", "run", "-c", "Release", "--project", HERE / "Benchmarks", "--", "latency", address])

    def row(name: str, cost: Cost) -> list[str]:
        baseline = costs["data.table, CSV" if "CSV" in name else "data.table, folder"]
        return [name, f"{cost.seconds:.2f} s", f"{baseline.seconds / cost.seconds:.1f}", f"{cost.megabytes:.0f} MB"]

    print_table(["Job", "Time", "Speed, data.table = 1", "Peak memory"], [row(*job) for job in costs.items()])
    print_table(["Job", "Time"], [
        *([name, f"{1000 * cost.seconds:.0f} ms"] for name, cost in others.items()),
        ["The zip through gRPC, to a pandas data frame", f"{1000 * frame:.0f} ms"],
        ["One unary call", f"{latency:.2f} ms"],
    ])


def frames(archive: str, lifegrpc: str, work: Path) -> None:
    tables = inputs.unpack(archive, work / "tables", "ltper_1x1/")
    variables = {**PYTHON_CLIENT, **packages_using(lifegrpc, work)}
    python: Command = [sys.executable, HERE / "frame.py", tables]
    r: Command = ["Rscript", HERE / "frame.R", tables]
    to_csv: Command = [lifegrpc, "table", tables, "-o", work / "out.csv"]
    costs = measure({
        "Python, pandas": [*python, "pandas"],
        "Python, `lifegrpc.table`": [*python, "lifegrpc"],
        "Python, with `fields` of `ex`": [*python, "lifegrpc", "ex"],
        "R, data.table": [*r, "data.table"],
        "R, `life_table`": [*r, "lifegrpc"],
        "R, with `fields` of `ex`": [*r, "lifegrpc", "ex"],
        "The command, to CSV": to_csv,
        "The command, with `--fields ex`": [*to_csv, "--fields", "ex"],
        "`report` of the whole zip": [lifegrpc, "report", archive, "-o", work / "report.html"],
    }, rounds=5, variables=variables)

    def row(name: str, cost: Cost) -> list[str]:
        peer = {"Python": "Python, pandas", "R": "R, data.table"}.get(name.split(",")[0])
        speed = f"{costs[peer].seconds / cost.seconds:.1f}" if peer else ""
        return [name, f"{cost.seconds:.2f} s", speed, f"{cost.megabytes:.0f} MB"]

    print_table(["Job", "Time", "Speed, pandas or data.table = 1", "Peak memory"], [row(*job) for job in costs.items()])


def packages_using(lifegrpc: str, work: Path) -> dict[str, str]:
    """Installs the R package below `work`, and gives the variables under which both packages run this command."""
    command = Path(lifegrpc).resolve()
    library, programs = work / "library", work / "bin"
    library.mkdir()
    programs.mkdir()
    (programs / "lifegrpc").symlink_to(command)

    # Installing leaves files in the source.
    source = shutil.copytree(HERE.parent / "clients/r", work / "r")
    subprocess.run(["R", "CMD", "INSTALL", f"--library={library}", source], capture_output=True, check=True,
                   env={**os.environ, "LIFEGRPC_COMMAND": str(command)})
    return {"R_LIBS": str(library), "PATH": f"{programs}{os.pathsep}{os.environ['PATH']}"}


def large(archive: str, lifegrpc: str, work: Path) -> None:
    tables = inputs.unpack(archive, work / "tables", "ltper_1x1/")
    book = inputs.workbook(tables, work / "book.xlsx")
    estimate: Command = [lifegrpc, "estimate"]
    costs = measure({
        "A workbook of 200,000 rows": [*estimate, book],
        "The same, only read, by pandas": [sys.executable, "-c", READ_EXCEL, book],
        "The CSV sorted by age": [*estimate, inputs.mixed_csv(tables, work / "mixed.csv")],
        "A row for each number, sorted by measure and age": [*estimate, inputs.melted_csv(tables, work / "melted.csv")],
        "Eurostat's grid, with years across": [*estimate, inputs.wide_grid(tables, work / "wide.tsv")],
    }, rounds=3)
    rows = [[name, f"{cost.seconds:.1f} s", f"{cost.megabytes:.0f} MB"] for name, cost in costs.items()]
    print_table(["Input", "Time", "Peak memory"], rows)


def job_inputs(archive: str, work: Path, times: int) -> dict[str, Path]:
    """What the jobs read, at so many times its usual size."""
    work.mkdir()
    tables = inputs.unpack(archive, work / "tables", "ltper_1x1/")
    return {
        "HMD": inputs.unpack(archive, work / "hmd", r"ltper_1x1/|s_1x1/|Births|Population\.", times),
        "the CSV": inputs.long_csv(tables, work / "long.csv", times),
        "2,000 populations": inputs.indicators(work / "indicators.csv", 2000 * times),
        "1,000 areas": inputs.area_counts(work / "areas.csv", 1000 * times),
        "100,000 lifespans": inputs.lifespans(work / "lifespans.csv", 100 * times),
    }


def job_title(words: str) -> str:
    return f"`{words.split(' --population')[0].replace(' --at-ages 0', '')}`"


def growth(archive: str, lifegrpc: str, work: Path) -> None:
    sizes = [job_inputs(archive, work / str(times), times) for times in (1, 10)]
    rows = []
    for words, name in JOBS:
        commands: dict[str, Command] = {str(given[name]): [lifegrpc, *words.split(), given[name]] for given in sizes}
        once, tenfold = measure(commands, rounds=3).values()
        rows.append([
            job_title(words), name, f"{once.seconds:.2f} s",
            f"{tenfold.seconds / once.seconds:.1f} times", f"{once.megabytes:.0f} MB", f"{tenfold.megabytes:.0f} MB",
        ])
    print_table(["Command", "Input", "Time", "At ten times", "Peak memory", "At ten times"], rows)


def laws(archive: str, lifegrpc: str, work: Path) -> None:
    names = ("gompertz", "makeham")
    adults: Command = [lifegrpc, "law", archive, "--kind", "period", "--from-age", "40", "--to-age", "90"]
    jobs: dict[str, Command] = {
        f"{name.title()}, ages 40 to 90": [*adults, "--law", name, "-o", work / f"{name}.csv"] for name in names}
    jobs["`forecast` of the whole zip"] = [lifegrpc, "forecast", archive, "-o", work / "forecast.csv"]
    costs = measure(jobs, rounds=3, may_reject=True)
    rows = [[name, f"{cost.seconds:.1f} s", f"{cost.megabytes:.0f} MB"] for name, cost in costs.items()]
    print_table(["Job", "Time", "Peak memory"], rows)

    counts = [fits_by_note([*adults, "--law", name]) for name in names]
    notes = dict.fromkeys(note for count in counts for note in count)
    rows = [[note, *(f"{count[note]:,}" for count in counts)] for note in notes]
    print_table(["Tables", *(name.title() for name in names)], rows)


def wards(_archive: str, lifegrpc: str, work: Path) -> None:
    rows = []
    for open_age in (85, 90):
        counts = inputs.ward_counts(work / "wards.csv", 1000, open_age)
        table: Command = [lifegrpc, "table", counts, "--at-ages", "0"]
        costs = measure({
            "pandas": [sys.executable, "-c", READ_CSV, counts],
            "default": table,
            "model": [*table, "--closing", "model"],
            "offices": [*table, "--closing", "constant-hazard"],
        }, rounds=5, may_reject=True)
        rows.append([f"{open_age}+", *(f"{cost.seconds:.2f} s" for cost in costs.values())])
    print_table(["Open group", "pandas, only reading", "`table`", "`--closing model`", "`--closing constant-hazard`"],
                rows)


def analyses(_archive: str, lifegrpc: str, work: Path) -> None:
    counts = inputs.ward_counts(work / "wards.csv", 1000, 90)
    jobs = ["table --at-ages 0", "rates", "rates --against ward=all", "inequality --rank ward",
            "compare --against ward=all --abridge-at 0,45,65", "table --at-ages 0 --hazard-ratio 1.2"]
    costs = measure({job: [lifegrpc, *job.split(), counts, "--sum", "year"] for job in jobs}, rounds=5)
    print_table(["1,000 wards, by sex, over ten years", "Time"],
                [[f"`{name}`", f"{cost.seconds:.2f} s"] for name, cost in costs.items()])


def lives(_archive: str, lifegrpc: str, work: Path) -> None:
    records = inputs.dated_lives(work / "lives.csv", 5_000_000)
    costs = measure({
        "pandas, only reading and parsing the dates": [sys.executable, "-c", READ_DATES, records],
        "`survival`": [lifegrpc, "survival", records],
        "`table --tally --sum year`": [lifegrpc, "table", records, "--tally", "--sum", "year"],
    }, rounds=3)
    print_table(["Five million dated lives", "Time", "Memory"],
                [[name, f"{cost.seconds:.1f} s", f"{cost.megabytes:.0f} MB"] for name, cost in costs.items()])


def quotes(archive: str, lifegrpc: str, work: Path) -> None:
    data = work / "data"
    data.mkdir()
    inputs.quote_basis(data)
    shutil.copy(archive, data / "hmd.zip")
    terms: Command = ["--basis", data / "basis.csv", "--improvement", data / "scale.csv", "--base-year", "2012",
                      "--on", "2026-06-30", "--interest", "0.03", "--payments", "12", "--partner-share", "0.5"]
    costs = measure({f"{count:,} people in a file": [lifegrpc, "quote", inputs.people(work / f"{count}.csv", count),
                                                     *terms] for count in (100_000, 1_000_000)}, rounds=3)
    rows = [[name, f"{cost.seconds:.1f} s, in {cost.megabytes:.0f} MB"] for name, cost in costs.items()]
    with serving(lifegrpc, "--data", str(data)) as address:
        def load(kind: str) -> list[str]:
            client = ["dotnet", "run", "-c", "Release", "--project", str(HERE / "Benchmarks"), "--", kind, address]
            return subprocess.check_output(client, text=True).splitlines()[-1].split()

        median, slow, failed = load("quotes")
        first, later = load("held")
    rows.append(["2,000 single quotes a second", f"Half within {median} ms and 99% within {slow} ms; {failed} failed"])
    rows.append(["One table of the HMD zip, as a dataset", f"{first} ms at first, and then {later} ms for any table"])
    print_table(["Job", "Result"], rows)


def paths(_archive: str, lifegrpc: str, _work: Path) -> None:
    forecast: Command = [lifegrpc, "forecast", HERE.parent / "samples", "--sex", "female", "--to-year", "2064",
                         "--paths", "1000"]
    jobs = ["--at-ages 0,65", "--fields qx", "--format columns", "--format csv"]
    costs = measure({job: [*forecast, *job.split()] for job in jobs}, rounds=3)
    print_table(["1,000 paths of 50 years", "Time", "Memory"],
                [[f"`{name}`", f"{cost.seconds:.1f} s", f"{cost.megabytes:.0f} MB"] for name, cost in costs.items()])


def stalls(archive: str, lifegrpc: str, _work: Path) -> None:
    """A small call to a server with a heap of 384 MiB, beside commands whose output nobody reads."""
    with serving(lifegrpc, DOTNET_GCHeapHardLimit="18000000") as address, ExitStack() as stack:
        def small_call() -> float:
            small: Command = [lifegrpc, "table", HERE.parent / "examples/data/beetles.csv", "--server", address]
            return measure({"small": small}, rounds=1)["small"].seconds

        alone = small_call()
        outputs = []
        for _ in range(50):
            command = subprocess.Popen([lifegrpc, "table", archive, "--server", address], stdout=subprocess.PIPE)
            stack.enter_context(command)
            stack.callback(command.kill)
            outputs.append(command.stdout)
        arriving = []
        while len(select.select(outputs, [], [], 0.5)[0]) < len(outputs):
            arriving.append(small_call())
            time.sleep(0.5)
        stalled = [small_call() for _ in range(11)]
    times = {"Alone": [alone], "While fifty upload and stall": arriving, "Beside fifty stalled": stalled}
    print_table(["A small call", "Median", "Slowest"],
                [[name, f"{statistics.median(each):.2f} s", f"{max(each):.2f} s"] for name, each in times.items()])


def fits_by_note(command: Command) -> Counter[str]:
    """A fit counts under each of its notes. A rejected table has no row, so it is counted from the notices."""
    done = subprocess.run([*command, "--all-notices"], capture_output=True, encoding="utf-8")
    check(done, may_reject=True)

    # Gompertz and Makeham each have one parameter of this name.
    fits = [row["notes"].split() for row in csv.DictReader(done.stdout.splitlines()) if row["parameter"] == "b"]
    counts = Counter({"Fitted": len(fits), "With no note": fits.count([])})
    counts.update(f"`{note}`" for notes in fits for note in notes)
    rejections = re.findall(r": rejected: .* \(([A-Z_]+)\)(?: Try: .*)?$", done.stderr, re.MULTILINE)
    counts.update(f"Rejected, `{reason}`" for reason in rejections)
    return counts


def main(archive: str, lifegrpc: str, *chosen: str) -> None:
    parts = {"peers": peers, "frames": frames, "large": large, "growth": growth, "laws": laws, "wards": wards,
             "analyses": analyses, "lives": lives, "quotes": quotes, "paths": paths, "stalls": stalls}
    for name in chosen or parts:
        with tempfile.TemporaryDirectory(prefix="lifegrpc-bench-") as work:
            parts[name](archive, lifegrpc, Path(work))


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
