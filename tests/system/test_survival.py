"""`survival`, `law` and `--tally` against R's survfit, survdiff, survreg and pyears."""

import csv
import io
import math
import random
from datetime import date, timedelta

from harness import LIFEGRPC, ProcessTest, run

Z = 1.959963984540054
QUANTILES = ["median", "median_lower", "median_upper", "age_90", "age_90_lower", "age_90_upper"]

SUMMARY = """
summarise <- function(entry, time, status) {
  fit <- if (all(entry == 0)) survfit(Surv(time, status) ~ 1) else survfit(Surv(entry, time, status) ~ 1)
  table <- summary(fit, rmean = max(fit$time))$table
  shown <- table[c("rmean", "se(rmean)", "median", "0.95LCL", "0.95UCL")]
  cat(sprintf("%.15g", c(length(time), sum(status), shown, unlist(quantile(fit, 0.9)))), "\\n")
}
"""

# Each data set of R's survival package that has a time and a status: its time, status, code for death, and any entry.
DATA_SETS = """
aml time status 1; bladder stop event 1; bladder1 stop status 1 start; bladder2 stop event 1 start
capacitor time status 1; cgd tstop status 1 tstart; colon time status 1; diabetic time status 1
flchain futime death 1; gbsg rfstime status 1; genfan hours status 1; heart stop event 1 start; imotor time status 1
jasa futime fustat 1; jasa1 stop event 1 start; kidney time status 1; lung time status 2; mgus futime death 1
mgus1 stop status 1 start; mgus2 futime death 1; myeloid futime death 1; myeloma futime death 1 entry
nafld1 futime status 1; nwtco edrel rel 1; ovarian futime fustat 1; pbc time status 2; pbcseq futime status 2
rats time status 1; rats2 time2 status 1 time1; retinopathy futime status 1; rotterdam dtime death 1
stanford2 time status 1; transplant futime event death; udca1 futime status 1; udca2 futime status 1
valveSeat time status 1; veteran time status 1
"""

# Its rows are visits, and each gives the patient's whole life.
LIVES_ONCE = {"pbcseq": "!duplicated(pbcseq$id)"}


def draw_lives(seed, groups=12):
    """Rows of group, replicate, entry, time and status."""
    draws = random.Random(seed)
    lives = []
    for group in range(groups):
        for life in range(draws.randint(30, 90)):
            entry = draws.randint(0, 4) if group % 3 == 2 and life > 9 else 0
            time = entry + math.ceil(draws.weibullvariate(15 + group, 2))
            lives.append((f"g{group:02}", life % 3, entry, time, int(draws.random() < 0.8)))
    return lives


class SurvivalTests(ProcessTest):
    def write(self, header, rows):
        path = self.folder / "lives.csv"
        path.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n")
        return path

    def in_r(self, script):
        """The numbers on each line that a script prints, with `lives` read."""
        start = (f'library(survival)\nsetwd("{self.folder}")\n'
                 'if (file.exists("lives.csv")) lives <- read.csv("lives.csv")')
        (self.folder / "reference.R").write_text(f"{start}\n{SUMMARY}\n{script}")
        lines = run("Rscript", self.folder / "reference.R").stdout.replace("NA", "nan").splitlines()
        return [[float(word) for word in line.split()] for line in lines]

    def rows(self, *arguments):
        return list(csv.DictReader(io.StringIO(run(LIFEGRPC, *arguments).stdout)))

    def assert_summary(self, row, expected):
        lives, deaths, mean, error, *quantiles = expected
        self.assertEqual((float(row["lives"]), float(row["deaths"])), (lives, deaths))
        self.assertAlmostEqual(float(row["mean"]) / mean, 1, 9)
        self.assertAlmostEqual((mean - float(row["mean_lower"])) / Z / error, 1, 7)
        found = [float(row[name]) if row[name] else None for name in QUANTILES]
        self.assertEqual(found, [None if math.isnan(age) else age for age in quantiles])

    def test_each_group_has_the_numbers_of_survfit(self):
        path = self.write("group,replicate,entry,time,status", draw_lives(41, groups=30))
        expected = self.in_r("for (one in split(lives, lives$group)) with(one, summarise(entry, time, status))")
        for row, numbers in zip(self.rows("survival", path), expected, strict=True):
            with self.subTest(row["keys"]):
                self.assert_summary(row, numbers)

    def test_every_data_set_of_the_package_gives_its_numbers(self):
        data_sets = [one.split() for one in DATA_SETS.strip().replace("\n", ";").split(";")]
        script = ""
        for name, time, status, dead, *entry in data_sets:
            start = f"{name}${entry[0]}" if entry else "0"
            script += (f'write.csv({name}, "{name}.csv")\nstart <- rep_len({start}, nrow({name}))\n'
                       f"kept <- ({name}${time} > start | start == 0) & {LIVES_ONCE.get(name, 'TRUE')}\n"
                       f'summarise(start[kept], {name}${time}[kept], {name}${status}[kept] == "{dead}")\n')
        for (name, time, status, dead, *entry), numbers in zip(data_sets, self.in_r(script), strict=True):
            with self.subTest(name):
                roles = f"lifespan={time},event={status},sex=-,key=-" + "".join(f",entry={one}" for one in entry)
                roles += ",id=id" if name in LIVES_ONCE else ""
                (row,) = self.rows("survival", self.folder / f"{name}.csv", "--columns", roles, "--dead", dead)
                self.assert_summary(row, numbers)

    def test_ages_that_differ_by_rounding_are_tied(self):
        numbers, = self.in_r('write.csv(mgus2, "mgus2.csv")\nwith(mgus2, summarise(age, age + futime / 12, death))')
        text = (self.folder / "mgus2.csv").read_text().replace('"futime"', '"futime (months)"')
        (self.folder / "mgus2.csv").write_text(text)
        roles = "entry=age,followup=futime (months),event=death,sex=-"
        (row,) = self.rows("survival", self.folder / "mgus2.csv", "--columns", roles)

        # R counts the mean from the first entry.
        self.assertAlmostEqual(float(row["median"]), numbers[4], 9)
        self.assertAlmostEqual(float(row["age_90"]), numbers[7], 9)

    def test_log_rank_tests_agree_with_survdiff(self):
        lives = [life for life in draw_lives(42) if life[2] == 0]
        path = self.write("group,replicate,entry,time,status", lives)
        for options, strata in (([], ""), (["--strata", "replicate"], " + strata(replicate)")):
            expected = self.in_r(f"""
                for (other in setdiff(unique(lives$group), "g00")) {{
                  test <- survdiff(Surv(time, status) ~ group{strata}, lives[lives$group %in% c("g00", other), ])
                  cat(sprintf("%.15g", c(test$chisq, pchisq(test$chisq, 1, lower.tail = FALSE))), "\\n")
                }}""")
            control, *others = self.rows("survival", path, "--against", "group=g00", *options)
            self.assertEqual(control["logrank_chi2"], "")
            for row, (chi2, p) in zip(others, expected, strict=True):
                self.assertAlmostEqual(float(row["logrank_chi2"]), chi2, 9)
                self.assertAlmostEqual(float(row["logrank_p"]) / p, 1, 8)

    def test_deaths_between_visits_agree_with_survreg_and_survfit(self):
        draws = random.Random(43)
        lives = []
        for _ in range(300):
            death, visit, step = draws.weibullvariate(20, 2.5), draws.randint(1, 3), draws.choice([3, 4, 7])
            while visit + step < min(death, 30):
                visit += step
            if death < visit:
                lives.append(("NA", visit))
            else:
                lives.append((visit, visit + step) if death <= visit + step else (visit, "NA"))
        path = self.write("seen,found", lives)
        fit, survival = self.in_r("""
            span <- Surv(lives$seen, lives$found, type = "interval2")
            fit <- survreg(span ~ 1)
            cat(sprintf("%.15g", c(1 / fit$scale, exp(coef(fit)), fit$loglik[[1]], sqrt(diag(vcov(fit))))), "\\n")
            cat(sprintf("%.15g", summary(survfit(span ~ 1), times = c(10, 15, 22))$surv), "\\n")""")

        roles = ["--columns", "alive_at=seen,lifespan=found"]
        shape, scale = self.rows("law", path, *roles, "--law", "weibull")
        self.assertAlmostEqual(float(shape["estimate"]), fit[0], 5)
        self.assertAlmostEqual(float(scale["estimate"]), fit[1], 5)
        self.assertAlmostEqual(float(scale["log_likelihood"]), fit[2], 6)
        self.assertAlmostEqual(float(scale["standard_error"]) / fit[1], fit[3], 5)
        self.assertAlmostEqual(float(shape["standard_error"]) / fit[0], fit[4], 5)

        # R stops its iterations once a step changes survival by under 0.00005.
        for row, share in zip(self.rows("table", path, *roles, "--at-ages", "10,15,22"), survival, strict=True):
            self.assertAlmostEqual(float(row["lx"]) / 100_000, share, delta=0.005)

    def test_tallies_agree_with_pyears(self):
        draws = random.Random(44)
        lives = []
        for _ in range(3000):
            born = date(1915, 1, 1) + timedelta(days=draws.randint(0, 11_000))
            joined = date(2000, 1, 1) + timedelta(days=draws.randint(0, 900))
            left = min(joined + timedelta(days=1 + int(draws.expovariate(1 / 4000))), date(2004, 12, 31))
            lives.append((born, joined, left, int(left < date(2004, 12, 31))))
        path = self.write("born,joined,exit,dead", lives)
        expected = self.in_r("""
            day <- function(dates) as.numeric(as.Date(dates))
            age <- tcut(day(lives$joined) - day(lives$born), 0:110 * 365.25, labels = 0:109)
            year <- tcut(day(lives$joined), day(paste0(1999:2005, "-01-01")), labels = 1999:2004)
            counts <- pyears(Surv(day(exit) - day(joined), dead) ~ age + year, lives, data.frame = TRUE)$data
            write(t(cbind(as.character(counts$year), as.character(counts$age), counts$event, counts$pyears)), "", 4)""")

        rows = self.rows("table", path, "--tally", "--species", "other", "--accept", "NO_EXPOSURE")
        found = {(float(row["year"]), float(row["age"])): row for row in rows if float(row["exposure"]) > 0}
        self.assertEqual(set(found), {(year, age) for year, age, _, _ in expected})
        for year, age, deaths, exposure in expected:
            self.assertEqual(float(found[year, age]["deaths"]), deaths)
            self.assertAlmostEqual(float(found[year, age]["exposure"]), exposure, 8)
