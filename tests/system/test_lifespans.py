"""Lifespans against R's survival package, on seeded data with ties, censoring and late entry."""

import csv
import io
import random

from harness import LIFEGRPC, ProcessTest, run

REFERENCE = """
library(survival)
for (lives in split(lives <- read.csv(commandArgs(TRUE)), lives$group)) {
  fit <- survfit(Surv(entry, time, status) ~ 1, lives)
  table <- summary(fit, rmean = max(lives$time))$table
  cat(sprintf("%.15g %.15g\\n", table[["rmean"]], table[["se(rmean)"]]))
}
"""


class LifespanTests(ProcessTest):
    def test_means_and_their_errors_agree(self):
        draws = random.Random(16)
        lines = ["group,entry,time,status"]
        for group in range(40):
            for life in range(draws.randint(20, 80)):
                entry = draws.randint(0, 5) if group % 2 and life > 5 else 0
                lines.append(f"{group},{entry},{entry + draws.randint(1, 25)},{int(draws.random() < 0.7)}")
        path = self.folder / "lives.csv"
        path.write_text("\n".join(lines) + "\n")
        (self.folder / "reference.R").write_text(REFERENCE)
        expected = run("Rscript", self.folder / "reference.R", path).stdout.splitlines()
        rows = csv.DictReader(io.StringIO(run(LIFEGRPC, "table", path, "--at-ages", "0").stdout))
        for row, line in zip(rows, expected, strict=True):
            mean, error = map(float, line.split())
            self.assertAlmostEqual(float(row["ex"]), mean, 9)
            self.assertAlmostEqual((float(row["ex_upper"]) - mean) / 1.959963984540054, error, 8)
