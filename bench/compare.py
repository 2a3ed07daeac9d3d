#!/usr/bin/env python3
"""Measures the published command beside R's data.table, and prints the tables of docs/performance.md.

usage: bench/compare.py HMD_ZIP LIFEGRPC
Needs Linux, the .NET SDK, GNU time, unzip and R with data.table (Debian: time unzip r-base-core r-cran-data.table).
"""

import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path
from typing import Union

HERE = Path(__file__).resolve().parent
Command = list[Union[str, Path]]


def measure(commands: list[Command], rounds: int) -> list[tuple[float, float]]:
    """Median seconds and peak megabytes of each whole process. They take turns, so that all see the same noise."""
    seconds: list[list[float]] = [[] for _ in commands]
    megabytes = [0.0] * len(commands)
    for _ in range(rounds):
        for i, command in enumerate(commands):
            start = time.perf_counter()
            done = subprocess.run(
                ["/usr/bin/time", "-f", "%M", *command], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True)
            seconds[i].append(time.perf_counter() - start)
            megabytes[i] = max(megabytes[i], int(done.stderr.split()[-1]) / 1024)
    return [(statistics.median(times), peak) for times, peak in zip(seconds, megabytes)]


def unpack(archive: str, folder: Path, pattern: str, copies: int = 1) -> Path:
    """Each copy is another set of populations, so that none is passed over as a repeat."""
    folder.mkdir()
    with zipfile.ZipFile(archive) as files:
        for name in filter(re.compile(pattern).search, files.namelist()):
            code, rest = Path(name).name.split(".", 1)
            for copy in range(copies):
                (folder / f"{code}{copy or ''}.{rest}").write_bytes(files.read(name))
    return folder


def main_job(archive: str, lifegrpc: str, address: str, work: Path) -> None:
    tables, counts = unpack(archive, work / "tables", "ltper_1x1/"), unpack(archive, work / "counts", "s_1x1/")
    out = work / "out.csv"
    baseline, local, remote, zipped, unzip, bounds, built = (seconds for seconds, _ in measure([
        ["Rscript", HERE / "baseline.R", tables, out],
        [lifegrpc, "estimate", tables, "-o", out],
        [lifegrpc, "estimate", tables, "-o", out, "--server", address],
        [lifegrpc, "estimate", archive, "-o", out],
        ["unzip", "-p", archive],
        [lifegrpc, "bounds", "--survival", "5=0.96,60=0.8", "--expectancy", "60=21.5"],
        [lifegrpc, "table", "--from-counts", counts, "-o", out],
    ], rounds=11))
    made = (len(out.read_bytes().splitlines()) - 1) // 111
    latency = subprocess.run(
        ["dotnet", "run", "-c", "Release", "--project", str(HERE / "Benchmarks"), "--", "latency", address],
        capture_output=True, text=True, check=True).stdout.split()[-1]
    files = list(tables.iterdir())
    print(f"{len(files)} files, {sum(file.stat().st_size for file in files) / 1e6:.0f} MB\n")
    print("| Job | Time | Against | Target |\n| --- | --- | --- | --- |")
    print(f"| R data.table | {baseline:.2f} s | | |")
    print(f"| In process | {local:.2f} s | {baseline / local:.1f} times as fast | 5, goal 10 |")
    print(f"| Through gRPC | {remote:.2f} s | {baseline / remote:.1f} times as fast | 2.5, goal 5 |")
    print(f"| The whole zip | {zipped:.2f} s | `unzip -p` takes {unzip:.2f} s | no slower |")
    print(f"| `lifegrpc bounds` | {1000 * bounds:.0f} ms | | 150 ms |")
    print(f"| Unary call, median | {float(latency):.2f} ms | | 0.5 ms |")
    print(f"| `table --from-counts`, {made:,} tables | {1000 * built / made:.2f} ms a table | | 1 ms |")


def growth(archive: str, lifegrpc: str, work: Path) -> None:
    inputs = r"ltper_1x1/|s_1x1/|Births|Population\."
    once, tenfold = unpack(archive, work / "once", inputs), unpack(archive, work / "tenfold", inputs, copies=10)
    print("\n| Command | Time | At ten times | Peak memory | At ten times |\n| --- | --- | --- | --- | --- |")
    for words in ("estimate", "fit", "profile", "curves", "census", "table", "table --from-counts",
                  "compare --population SWE --sex male --years 1900,2000"):
        (short, small), (long, large) = measure([[lifegrpc, *words.split(), path] for path in (once, tenfold)], 3)
        print(f"| `{words.split(' --population')[0]}` | {short:.2f} s | {long / short:.1f} times "
              f"| {small:.0f} MB | {large:.0f} MB |", flush=True)


def main(archive: str, lifegrpc: str) -> None:
    work = Path(tempfile.mkdtemp(prefix="lifegrpc-bench-"))
    with subprocess.Popen([lifegrpc, "serve", "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            address = next(line.split()[-1] for line in server.stdout or [] if "listening on" in line)
            main_job(archive, lifegrpc, address, work)
            growth(archive, lifegrpc, work)
        finally:
            server.terminate()
            shutil.rmtree(work)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
