"""Lifespans against R's survival package, on seeded data with ties, censoring, entry, weights, dates and tallies."""

import csv
import io
import random
from collections import Counter
from datetime import date, timedelta

from harness import LIFEGRPC, ProcessTest, run

Z = 1.959963984540054
DAYS_IN_YEAR = 365.25

# Weights are frequencies, so R is given each life that many times.
REFERENCE = """
library(survival)
for (lives in split(lives <- read.csv(commandArgs(TRUE)), lives$group)) {
  lives <- lives[rep(seq_len(nrow(lives)), lives$weight), ]
  fit <- survfit(Surv(entry, time, status) ~ 1, lives)
  table <- summary(fit, rmean = max(lives$time))$table
  cat(sprintf("%.15g %.15g %.15g\\n", table[["rmean"]], table[["se(rmean)"]], table[["median"]]))
}
"""


def draw_lives(groups, late_entry=True, most_weight=1, longest=25):
    """Rows of group, entry, time, status and weight."""
    draws = random.Random(16)
    lives = []
    for group in range(groups):
        for life in range(draws.randint(20, 80)):
            entry = draws.randint(0, longest // 5) if late_entry and group % 2 and life > 5 else 0
            time = entry + draws.randint(1, longest)
            lives.append((group, entry, time, int(draws.random() < 0.7), draws.randint(1, most_weight)))
    return lives


class LifespanTests(ProcessTest):
    def write(self, name, header, rows):
        path = self.folder / name
        path.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n")
        return path

    def assert_agrees(self, lives, path, *options, unit=1):
        """The file's means, errors and medians are R's for the lives, whose times are `unit` to one of the file's."""
        (self.folder / "reference.R").write_text(REFERENCE)
        plain = self.write("reference.csv", "group,entry,time,status,weight", lives)
        expected = run("Rscript", self.folder / "reference.R", plain).stdout.splitlines()
        tables = csv.DictReader(io.StringIO(run(LIFEGRPC, "table", path, "--at-ages", "0", *options).stdout))
        profiles = csv.DictReader(io.StringIO(run(LIFEGRPC, "profile", path, *options).stdout))
        for row, profile, line in zip(tables, profiles, expected, strict=True):
            mean, error, median = (float(text.replace("NA", "nan")) / unit for text in line.split())
            column = "ex" if row["ex"] else "temporary_ex"
            self.assertAlmostEqual(float(row[column]), mean, 9)
            self.assertAlmostEqual((float(row[f"{column}_upper"]) - mean) / Z, error, 8)
            if line.endswith("NA"):
                self.assertEqual(profile["median_age"], "")
            else:
                self.assertAlmostEqual(float(profile["median_age"]), median, 9)

    def test_means_errors_and_medians_agree(self):
        lives = draw_lives(40)
        self.assert_agrees(lives, self.write("lives.csv", "group,entry,time,status", [life[:4] for life in lives]))

    def test_weighted_lives_agree(self):
        lives = draw_lives(10, most_weight=6)
        self.assert_agrees(lives, self.write("lives.csv", "group,entry,time,status,weight", lives))

    def test_dated_lives_agree(self):
        lives = draw_lives(10, longest=9000)
        rows = []
        for index, (group, entry, time, status, _) in enumerate(lives):
            born = date(1960, 1, 1) + timedelta(days=17 * index)
            rows.append((group, born, born + timedelta(days=entry), born + timedelta(days=time), status))
        path = self.write("lives.csv", "group,born,joined,left,status", rows)
        self.assert_agrees(lives, path, "--columns", "birth=born,entry=joined,exit=left", unit=DAYS_IN_YEAR)

    def test_tallied_lives_agree(self):
        lives = draw_lives(10, late_entry=False)
        ended = Counter((group, time, status) for group, _, time, status, _ in lives)
        days = sorted({(group, time) for group, time, _ in ended})
        rows = [(group, day, ended[group, day, 1], ended[group, day, 0]) for group, day in days]
        self.assert_agrees(lives, self.write("lives.csv", "group,day,dead,censored", rows))
