"""Makes the benchmarks' inputs from an HMD archive."""

import datetime
import gzip
import math
import random
import re
import shutil
import zipfile
from pathlib import Path
from typing import Iterator

MEASURES = ["mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex"]
HEADER = ["country", "sex", "year", "age", *MEASURES]
SEXES = {"f": "female", "m": "male", "b": "both"}


def unpack(archive: str, folder: Path, pattern: str, copies: int = 1) -> Path:
    """Each copy is another set of populations, so that none is passed over as a repeat."""
    folder.mkdir()
    with zipfile.ZipFile(archive) as files:
        for name in filter(re.compile(pattern).search, files.namelist()):
            code, rest = Path(name).name.split(".", 1)
            for copy in range(copies):
                (folder / f"{code}{copy or ''}.{rest}").write_bytes(files.read(name))
    return folder


def rows(tables: Path) -> Iterator[list[str]]:
    """The rows of a folder of life tables, under HEADER, without the years that are missing."""
    for file in sorted(tables.iterdir()):
        code, kind, _ = file.name.split(".")
        for line in file.read_text().splitlines()[3:]:
            cells = line.replace("+", "").split()
            if cells and cells[-1] != ".":
                yield [code, SEXES[kind[0]], *cells]


def long_csv(tables: Path, path: Path, copies: int = 1) -> Path:
    """A row for each table and age."""
    with path.open("w") as file:
        file.write(",".join(HEADER) + "\n")
        for copy in range(copies):
            file.writelines(f"{code}{copy or ''},{','.join(rest)}\n" for code, *rest in rows(tables))
    return path


def gzipped(path: Path) -> Path:
    target = path.with_name(f"{path.name}.gz")
    with path.open("rb") as plain, gzip.open(target, "wb", compresslevel=6) as packed:
        shutil.copyfileobj(plain, packed)
    return target


def pooled(tables: Path, path: Path) -> Path:
    """HMD's own form for all populations in one file."""
    files = sorted(tables.iterdir())
    with path.open("w") as file:
        _, _, header = files[0].read_text().splitlines()[:3]
        file.write(f"Life tables (period 1x1), Females\n\nPopName {header}\n")
        for source in files:
            name = source.name.replace(".", "")[:-len("ltper_1x1txt")].upper()
            file.writelines(f"{name:8}{line}\n" for line in source.read_text().splitlines()[3:] if line.strip())
    return path


def workbook(tables: Path, path: Path, most_rows: int = 111 * 1800) -> Path:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append(HEADER)
    for _, row in zip(range(most_rows), rows(tables)):
        sheet.append([*row[:2], *map(float, row[2:])])
    book.save(path)
    return path


def mixed_csv(tables: Path, path: Path) -> Path:
    """The long file sorted by age, so that no table is whole until its end."""
    lines = sorted((int(row[3]), ",".join(row)) for row in rows(tables))
    path.write_text("\n".join([",".join(HEADER), *(line for _, line in lines), ""]))
    return path


def melted_csv(tables: Path, path: Path) -> Path:
    """A row for each number, in the order of Eurostat's long download."""
    by_age = sorted(rows(tables), key=lambda row: int(row[3]))
    with path.open("w") as file:
        file.write("measure,country,sex,year,age,value\n")
        for column, measure in enumerate(MEASURES, start=4):
            file.writelines(f"{measure},{','.join(row[:4])},{row[column]}\n" for row in by_age)
    return path


def wide_grid(tables: Path, path: Path) -> Path:
    """Eurostat's layout: a row for each measure, sex, age and place, and the years across."""
    codes = {"DEATHRATE": 4, "PROBDEATH": 5, "SURVIVORS": 7, "NUMBERDYING": 8, "PYLIVED": 9, "TOTPYLIVED": 10,
             "LIFEXP": 11}
    years = [str(year) for year in range(1900, 2024)]
    cells: dict[tuple[str, int, str], dict[str, list[str]]] = {}
    for row in rows(tables):
        cells.setdefault((row[1][0].upper().replace("B", "T"), int(row[3]), row[0]), {})[row[2]] = row
    with path.open("w") as file:
        file.write("\t".join(["freq,indic_de,sex,age,geo\\TIME_PERIOD", *years]) + "\n")
        for code, column in codes.items():
            for (sex, age, place), by_year in sorted(cells.items()):
                label = {0: "Y_LT1", 110: "Y_GE110"}.get(age, f"Y{age}")
                values = (by_year[year][column] if year in by_year else ":" for year in years)
                file.write(f"A,{code},{sex},{label},{place}\t" + " \t".join(values) + " \n")
    return path


def area_counts(path: Path, areas: int) -> Path:
    """Abridged deaths and populations for two sexes and twenty years."""
    chance = random.Random(1)
    ages = [(0, "0"), (1, "1-4"), *((age, f"{age}-{age + 4}") for age in range(5, 90, 5)), (92, "90+")]
    with path.open("w") as file:
        file.write("area,sex,year,age,deaths,population\n")
        for name in (f"A{area},{sex},{year}" for area in range(areas) for sex in "fm" for year in range(2001, 2021)):
            for age, label in ages:
                people = 4000 - 35 * age + chance.randrange(200)
                deaths = int(people * (0.0004 + 0.00003 * 1.103 ** age) + chance.random())
                file.write(f"{name},{label},{deaths},{people}\n")
    return path


def ward_counts(path: Path, wards: int, open_age: int) -> Path:
    """Abridged counts of some 5,000 people of each sex, with Poisson's deaths, for ten years."""
    chance = random.Random(1)
    groups = [(0, 1), (1, 5), *((age, age + 5) for age in range(5, open_age, 5)), (open_age, open_age + 9)]
    with path.open("w") as file:
        file.write("ward,sex,year,age,deaths,population\n")
        for name in (f"W{ward},{sex},{year}" for ward in range(wards) for sex in "fm" for year in range(2011, 2021)):
            for start, end in groups:
                middle = (start + end) / 2
                people = round((end - start) * chance.uniform(55, 75) * math.exp(-(middle / 82) ** 6))
                rate = (0.004 if start == 0 else 0.0002) + 0.000015 * 1.108 ** middle
                label = f"{start}+" if start == open_age else f"{start}-{end - 1}"
                file.write(f"{name},{label},{poisson(people * rate, chance)},{people}\n")
    return path


def poisson(mean: float, chance: random.Random) -> int:
    """Counts the arrivals, at exponential intervals, that fit in one unit of time."""
    arrivals = 0
    time = chance.expovariate(mean)
    while time < 1:
        arrivals += 1
        time += chance.expovariate(mean)
    return arrivals


def indicators(path: Path, populations: int) -> Path:
    chance = random.Random(1)
    levels = (chance.random() for _ in range(populations))
    lines = (f"P{i},male,{0.01 + level / 10:.4f},{0.1 + level / 4:.3f}\n" for i, level in enumerate(levels))
    path.write_text("country,sex,5q0,45q15\n" + "".join(lines))
    return path


def lifespans(path: Path, groups: int) -> Path:
    chance = random.Random(1)
    lines = (f"G{group},{1 + int(chance.weibullvariate(40, 3))},{int(chance.random() < 0.9)}\n"
             for group in range(groups) for _ in range(1000))
    path.write_text("group,lifespan,dead\n" + "".join(lines))
    return path


def dated_lives(path: Path, lives: int) -> Path:
    """Pensioners with their dates of birth, entry and exit, and two columns that nothing uses."""
    draws = random.Random(41)
    days = [(datetime.date(1900, 1, 1) + datetime.timedelta(day)).isoformat() for day in range(46_000)]
    with path.open("w") as file:
        file.write("member,sex,scheme,birth date,entry date,exit date,dead\n")
        for life in range(lives):
            entry = draws.randrange(33_000, 43_000)
            born = entry - draws.randrange(20_000, 26_000)
            end = min(entry + 1 + int(draws.weibullvariate(8000, 2.5)), 45_000)
            dates = f"{days[born]},{days[entry]},{days[end]}"
            file.write(f"{life},{'FM'[life % 2]},S{life % 7},{dates},{int(end < 45_000)}\n")
    return path


def quote_basis(folder: Path) -> None:
    """Gompertz's law for each sex, and a scale that shrinks with age."""
    rates = [f"{sex},{age},{min(1, level * 1.1 ** age):.6f}\n"
             for sex, level in (("female", 1.5e-5), ("male", 2.2e-5)) for age in range(20, 121)]
    (folder / "basis.csv").write_text("sex,age,qx\n" + "".join(rates))
    falls = [f"{age},{0.02 * (120 - age) / 100:.4f}\n" for age in range(20, 121)]
    (folder / "scale.csv").write_text("age,improvement\n" + "".join(falls))


def people(path: Path, count: int) -> Path:
    """Pensioners with dates of birth, half of them with a partner."""
    with path.open("w") as file:
        file.write("id,sex,birth,rating,partner_age,partner_sex,pension\n")
        for person in range(count):
            birth = f"{1935 + person % 37}-{1 + person % 12:02}-{1 + person % 28:02}"
            partner = f"{55 + person % 31},{'MF'[person % 2]}" if person % 4 < 2 else ","
            file.write(f"{person},{'FM'[person % 2]},{birth},{1 + person % 5 / 10},{partner},{5000 + person % 997}\n")
    return path
