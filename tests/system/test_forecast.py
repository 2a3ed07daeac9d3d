"""Lee-Carter agrees with one written in numpy, and the packages take years in their own ways."""

import io
import sys
import warnings

import numpy as np
import pandas as pd

from harness import LIFEGRPC, ROOT, ProcessTest, run

sys.path.insert(0, str(ROOT / "clients/python/src"))
import lifegrpc  # noqa: E402

AGES = np.arange(111)
YEARS = np.arange(1990, 2020)
AHEAD = 25


def made_up_rates():
    """A row for each year: a random walk that the young follow most, and noise that no one index explains."""
    random = np.random.default_rng(1992)
    first = 0.01 * np.exp(-2.0 * AGES) + 4e-4 + 1 / (1 + np.exp(-0.105 * (AGES - 104)))
    index = np.cumsum(random.normal(-0.025, 0.02, len(YEARS)))
    noise = random.normal(0, 0.01, (len(YEARS), len(AGES)))
    return first * np.exp(np.outer(index, 1 - AGES / 125) + noise)


def frame_of(rates, years=YEARS):
    return pd.DataFrame({
        "sex": "female", "year": np.repeat(years, len(AGES)), "age": np.tile(AGES, len(years)), "mx": rates.ravel()})


def lee_carter(rates, ahead):
    """Lee and Carter (1992) without the second stage, from the last observed rates."""
    logs = np.log(rates)
    by_year, sizes, by_age = np.linalg.svd(logs - logs.mean(axis=0), full_matrices=False)
    b = by_age[0] / by_age[0].sum()
    k = by_year[:, 0] * sizes[0] * by_age[0].sum()
    return rates[-1] * np.exp(b * np.diff(k).mean() * ahead)


def expectancies(rates):
    """Deaths fall in the middle of each year of age, and the last age has a constant hazard."""
    dying = rates[:-1] / (1 + rates[:-1] / 2)
    alive = np.cumprod([1, *(1 - dying)])
    lived = np.append(alive[:-1] * (1 - dying / 2), alive[-1] / rates[-1])
    return np.cumsum(lived[::-1])[::-1] / alive


class LeeCarterTests(ProcessTest):
    def test_the_rates_and_the_expectancies_are_the_papers(self):
        rates = made_up_rates()
        frame_of(rates).to_csv(self.folder / "rates.csv", index=False)
        printed = run(LIFEGRPC, "forecast", self.folder / "rates.csv", "--method", "lee-carter", "--infant-rule",
                      "none", "--to-year", YEARS[-1] + AHEAD).stdout
        tables = pd.read_csv(io.StringIO(printed)).groupby("year")
        self.assertEqual(list(YEARS[-1] + np.arange(1, AHEAD + 1)), list(tables.groups))

        for year, table in tables:
            ahead = year - YEARS[-1]
            np.testing.assert_allclose(table.mx, lee_carter(rates, ahead), rtol=1e-9)
            np.testing.assert_allclose(table.ex, expectancies(lee_carter(rates, ahead)), rtol=1e-9)
            self.assertTrue(table.empirical_low.isna().all())


class PackageForecastTests(ProcessTest):
    """Two areas whose last two periods are a shock."""

    def setUp(self):
        super().setUp()
        rates = made_up_rates()
        rates[-2:, :90] *= 1.5
        self.history = pd.concat([frame_of(rates).assign(area=area) for area in ("North", "South")])
        spans = [f"{year}-{year + 4}" for year in YEARS[::5]]
        self.spans = pd.concat([frame_of(rates[::5], spans).assign(area=area) for area in ("North", "South")])
        self.address = self.serve().address

    def test_python_takes_its_remedy_and_ranges_and_keeps_a_series_whole(self):
        client = self.enterContext(lifegrpc.Client(self.address))
        self.enterContext(warnings.catch_warnings(action="ignore", category=lifegrpc.LifeGrpcWarning))
        usual = client.forecast(self.history, by="area", to_year=2025, at_ages=0)
        kept = client.forecast(self.history, by="area", to_year=2025, at_ages=0, skip_years="none")
        self.assertIn("SHOCK_IN_HISTORY", [notice.reason for notice in usual.attrs["notices"]])
        self.assertLess(kept.ex.iloc[-1], usual.ex.iloc[-1])

        as_text = client.forecast(self.history, by="area", born="1995-1996", skip_years="2018-2019", at_ages=65)
        as_range = client.forecast(self.history, by="area", born=[1995, 1996], skip_years=range(2018, 2020), at_ages=65)
        pd.testing.assert_frame_equal(as_text, as_range)
        self.assertEqual([24, 23, 24, 23], list(as_range.observed_to_age))
        self.assertNotIn("SHOCK_IN_HISTORY", [notice.reason for notice in as_range.attrs["notices"]])

        of_spans = client.forecast(self.spans, by="area", to_year=2020, at_ages=0)
        self.assertEqual([("North", 2020), ("South", 2020)], list(zip(of_spans.area, of_spans.year)))

    def test_r_takes_its_remedy_and_ranges_and_keeps_a_series_whole(self):
        self.history.to_csv(self.folder / "history.csv", index=False)
        self.spans.to_csv(self.folder / "spans.csv", index=False)
        run("R", "CMD", "INSTALL", "--no-configure", "-l", self.folder, ROOT / "clients/r", cwd=self.folder)
        script = f"""
            .libPaths(".")
            Sys.setenv(PATH = paste(dirname("{LIFEGRPC}"), Sys.getenv("PATH"), sep = ":"))
            of <- function(file, ...) lifegrpc::forecast(read.csv(file), by = "area", server = "{self.address}", ...)
            said <- attr(of("history.csv", to_year = 2020), "notices")
            as_text <- of("history.csv", born = "1995-1996", skip_years = "2018-2019", at_ages = 65)
            as_range <- of("history.csv", born = 1995:1996, skip_years = 2018:2019, at_ages = 65)
            of_spans <- of("spans.csv", to_year = 2020, at_ages = 0)
            stopifnot(
              any(endsWith(said$message, '(SHOCK_IN_HISTORY) Try: skip_years = "none"')),
              identical(as_text$ex, as_range$ex),
              identical(as.numeric(as_range$observed_to_age), c(24, 23, 24, 23)),
              !"SHOCK_IN_HISTORY" %in% attr(as_range, "notices")$reason,
              identical(paste(of_spans$area, of_spans$year), c("North 2020", "South 2020"))
            )
        """
        (self.folder / "script.R").write_text(script)
        run("Rscript", "script.R", cwd=self.folder)
