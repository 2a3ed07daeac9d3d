"""The command and its Python and R packages have the same names and give the same rows, once installed."""

import csv
import inspect
import io
import json
import os
import re
import sys
import warnings
from pathlib import Path

import pandas as pd

from harness import LIFEGRPC, ROOT, SAMPLE, ProcessTest, run

sys.path.insert(0, str(ROOT / "clients/python/src"))
import lifegrpc  # noqa: E402

R_NAMES = {"table": "life_table", "profile": "life_profile", "quote": "life_quote"}

# A package has its own ways to do these.
PRESENTATION = {"help", "format", "output", "quiet", "all_notices"}

# Only a package has a data frame's keys, and vectors.
FRAME_ARGUMENTS = {"by", "age", "mx", "qx", "lx", "dx", "ax", "deaths", "exposure"}

CONNECTING = {"server", "token", "insecure_token"}
ALL_CAUSES = {"accept": "CAUSES_ASSUMED_COMPLETE,CAUSES_ASSUMED_DISTINCT"}
CAUSES = "sex,cause,age,deaths,population\n" + "".join(
    f"{sex},{cause},{age},{deaths + extra},1000\n"
    for sex, extra in (("male", 5), ("female", 0)) for cause in "ab" for age, deaths in (("60", 10), ("70+", 50)))


def arguments_of(command):
    flags = re.findall(r"^ +(?:-\S+, )*--([a-z0-9-]+)", run(LIFEGRPC, command, "--help").stdout, re.MULTILINE)
    return {flag.replace("-", "_") for flag in flags} - PRESENTATION


class LanguageTests(ProcessTest):
    def setUp(self):
        super().setUp()
        self.env = {**os.environ, "PATH": f"{Path(LIFEGRPC).parent}:{os.environ['PATH']}", "R_LIBS": str(self.folder)}

    def r(self, script):
        return run("Rscript", "-e", f"library(lifegrpc); {script}", env=self.env, cwd=self.folder).stdout

    def install_r(self, source=ROOT / "clients/r"):
        run("R", "CMD", "INSTALL", "--no-configure", "-l", self.folder, source, cwd=self.folder)

    def test_every_command_has_its_function_with_its_options(self):
        self.install_r()
        listed = run(LIFEGRPC, "--help").stdout.split("Commands:")[1].split("\n\n")[0]
        commands = set(re.findall(r"^  ([a-z]+)", listed, re.MULTILINE)) - {"serve"}
        self.assertGreater(len(commands), 12)
        for command in commands:
            with self.subTest(command):
                expected = arguments_of(command)
                python = set(inspect.signature(getattr(lifegrpc, command)).parameters) | CONNECTING
                name = R_NAMES.get(command, command)
                r = self.r(f"cat(names(formals({name})), lifegrpc:::shared_arguments('{command}'))").split()
                self.assertEqual(expected, python - {"data", "output"} - (FRAME_ARGUMENTS - expected))
                self.assertEqual(expected, set(r) - {"data", "output", "..."})

    def test_every_function_gives_the_commands_rows(self):
        self.install_r()
        warnings.simplefilter("ignore", lifegrpc.LifeGrpcWarning)
        causes, sample = str(self.folder / "causes.csv"), str(SAMPLE)
        beetles = str(ROOT / "examples/data/beetles.csv")
        Path(causes).write_text(CAUSES)
        server = self.serve(LIFEGRPC, "serve", "--data", SAMPLE.parent)
        client = self.enterContext(lifegrpc.Client(server.address))
        for command, data, options in (
            ("estimate", sample, {"to_age": "20-60:20", "via": "5", "rule": "trapezoid,calibrated", "sex": "male"}),
            ("bounds", None, {"survival": "5=0.96,60=0.8", "expectancy": "60=21.5", "concave": "5-60"}),
            ("fit", sample, {"nodes": 3, "pool": True}),
            ("fit", sample, {"years": "1950-1960"}),
            ("profile", sample, {"years": "2000", "hazard": "qx", "critical_ages": "single-year"}),
            ("curves", sample, {"years": "2000", "interpolation": "spline"}),
            ("census", None, {"counts": "10,12,14,12,6,0", "births": 12, "infant_deaths": 1}),
            ("table", sample, {"years": "2000", "abridge": True, "closing": "kannisto", "infant_rule": "none"}),
            ("table", causes, {"causes": "cause", "without": "a", "until": 70, "sum": "sex", **ALL_CAUSES}),
            ("model", None, {"dying": "0-5=0.05,15-60=0.2", "sex": "female", "year": 2010, "at_ages": "0,60"}),
            ("table", sample, {"years": "2000", "interest": 0.03, "until": 70}),
            ("model", None, {"expectancy": "0=70", "sex": "male", "interest": 0, "at_ages": "65"}),
            ("forecast", sample, {"to_year": 2017, "long_term_rate": 0.01, "skip_years": "2009,2012-2013"}),
            ("forecast", sample, {"born": "1950,1960-1961", "method": "lee-carter", "at_ages": "0,65", "until": 90}),
            ("forecast", sample, {"born": 1960, "sex": "male", "interest": 0.03, "until": 90}),
            ("forecast", sample, {"born": 1960, "sex": "male", "fields": "observed_to_age,ex"}),
            ("forecast", sample, {"years": "1980-2010", "to_year": 2016, "at_ages": "65", "confidence": 0.8}),
            ("forecast", sample, {"born": 1960, "at_ages": "65", "paths": 3, "seed": 2, "fields": "ex"}),
            ("forecast", sample, {"to_year": 2016, "at_ages": "65", "paths": 2}),
            ("quote", None, {"basis": sample, "age": 67.3, "sex": "male", "on": "2026-06-30", "paths": 2}),
            ("quote", str(ROOT / "examples/data/members.csv"),
             {"basis": SAMPLE.name, "on": "2026-06-30", "interest": 0.03, "payments": 12, "partner_share": 0.5}),
            ("rates", causes, {"causes": "cause", "against": "sex=female", **ALL_CAUSES}),
            ("survival", beetles, {}),
            ("law", beetles, {"law": "gompertz,weibull", "confidence": 0.9}),
            ("law", sample, {"law": "makeham,kannisto", "years": "2000", "from_age": 40, "to_age": 90}),
            ("table", beetles, {"closing": "weibull", "at_ages": "0"}),
            ("table", sample, {"years": "2000", "closing": "gompertz", "build_from": "qx"}),
            ("compare", causes, {"causes": "cause", "first": "sex=female", "second": "sex=male", **ALL_CAUSES}),
            ("stages", None, {"matrix": "0.5,0;0.3,0.8"}),
            ("inspect", sample, {}),
            ("datasets", None, {}),
        ):
            with self.subTest(command):
                paths = [data] if data else []
                flags = [f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}")
                         for name, value in options.items()]
                expected = run(LIFEGRPC, command, *paths, *flags, "--server", server.address).stdout
                self.same(expected, getattr(client, command)(*paths, **options).to_csv(index=False))
                given = [json.dumps(path) for path in paths] + [
                    f"{name} = {'TRUE' if value is True else json.dumps(value)}"
                    for name, value in {**options, "server": server.address}.items()]
                call = f"{R_NAMES.get(command, command)}({', '.join(given)})"
                self.same(expected, self.r(f"write.csv({call}, row.names = FALSE, na = '')"))

    def same(self, expected, actual):
        pd.testing.assert_frame_equal(*(pd.read_csv(io.StringIO(text)) for text in (expected, actual)), rtol=1e-13,
                                      check_dtype=False)

    def test_the_generated_files_are_current(self):
        run(sys.executable, ROOT / "tools/generate", LIFEGRPC, "--check")

    def test_all_packages_have_one_version_and_one_licence(self):
        version = re.match(r"[\d.]+", run(LIFEGRPC, "--version").stdout)[0]
        self.assertEqual(version, lifegrpc.__version__)
        self.assertIn(f'\nversion = "{version}"', (ROOT / "clients/python/pyproject.toml").read_text())
        self.assertIn(f"\nVersion: {version}\n", (ROOT / "clients/r/DESCRIPTION").read_text())
        self.assertEqual((ROOT / "LICENSE").read_text(), (ROOT / "clients/python/LICENSE").read_text())

    def test_r_installs_from_its_tarball_and_checks_clean(self):
        tarball = self.released("lifegrpc_*.tar.gz")
        for locale in ("C.UTF-8", "C"):
            checked = run("R", "CMD", "check", "--no-manual", tarball, cwd=self.folder,
                          env={**self.env, "LC_ALL": locale, "R_PROFILE_USER": str(self.offline())})
            self.assertIn("Status: OK", checked.stdout)
        self.install_r(tarball)
        rows = self.r(f"write.csv(estimate({json.dumps(str(SAMPLE))}, to_age = 20), row.names = FALSE)")
        self.assertEqual(150, len(list(csv.DictReader(io.StringIO(rows)))))

    def offline(self):
        """A profile whose only repository is empty and local, so that the check asks no host."""
        (self.folder / "empty/src/contrib").mkdir(parents=True, exist_ok=True)
        (self.folder / "empty/src/contrib/PACKAGES").touch()
        (self.folder / "profile.R").write_text(f"options(repos = c(CRAN = '{(self.folder / 'empty').as_uri()}'))\n")
        return self.folder / "profile.R"
