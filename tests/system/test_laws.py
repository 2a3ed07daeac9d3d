"""Fitted laws agree with R's glm, survreg and optim. The R package fits them, so its way in is tested too."""

import os
import sys
import tempfile
from pathlib import Path

from harness import LIFEGRPC, ROOT, SAMPLE, ProcessTest, run

sys.path.insert(0, str(ROOT / "clients/python/src"))
import lifegrpc  # noqa: E402

# Each value is held to the tolerance: all.equal would average a small parameter with a large one.
PREAMBLE = """
    library(lifegrpc)
    library(survival)
    set.seed(1825)
    near <- function(actual, expected, tolerance = 1e-6) {
      if (!isTRUE(all(abs(actual / expected - 1) < tolerance)) || length(actual) == 0) {
        stop(deparse(substitute(actual)), " is ", toString(actual), ", not ", toString(expected))
      }
    }
"""

# An experiment that ends on day 45, and loses some animals before. A row stands for `count` animals.
CENSORED = """
    death <- rweibull(120, shape = 3, scale = 40)
    lost <- pmin(runif(120, 10, 150), 45)
    lives <- data.frame(lifespan = pmin(death, lost), dead = as.integer(death <= lost), count = sample(4, 120, TRUE))
    theirs <- survreg(Surv(lifespan, dead) ~ 1, lives, weights = count, rel.tolerance = 1e-13)
    shape <- 1 / theirs$scale
    scale <- exp(coef(theirs)[[1]])
"""


class LawTests(ProcessTest):
    @classmethod
    def setUpClass(cls):
        cls.library = cls.enterClassContext(tempfile.TemporaryDirectory(prefix="lifegrpc-system-"))
        run("R", "CMD", "INSTALL", "--no-configure", "-l", cls.library, ROOT / "clients/r", cwd=cls.library)

    def r(self, *scripts):
        env = {**os.environ, "PATH": f"{Path(LIFEGRPC).parent}:{os.environ['PATH']}", "R_LIBS": self.library}
        (self.folder / "script.R").write_text(PREAMBLE + "".join(scripts))
        run("Rscript", "script.R", env=env, cwd=self.folder)

    def test_gompertz_on_counts_is_a_poisson_regression(self):
        self.r("""
            counts <- data.frame(age = 40:95, exposure = round(2e4 * exp(-0.001 * (0:55)^2)))
            counts$deaths <- with(counts, rpois(56, exposure * 4e-5 * exp(0.09 * (age + 0.5))))

            # Counts are set against the hazard at the middle of their year of age.
            fitted <- counts[counts$age <= 90, ]
            theirs <- glm(deaths ~ I(age + 0.5), poisson, fitted, offset = log(exposure), epsilon = 1e-12)
            a <- exp(coef(theirs)[[1]])
            ours <- law(counts, to_age = 90)
            near(ours$estimate, c(a, coef(theirs)[[2]]))
            near(ours$standard_error, c(a, 1) * sqrt(diag(vcov(theirs))))
            near(c(ours$lower[[2]], ours$upper[[2]]), confint.default(theirs)[2, ])
            near(ours$log_likelihood, as.numeric(logLik(theirs)))
            near(ours$aic, AIC(theirs))
        """)

    def test_weibull_on_censored_and_weighted_lifespans_is_survregs(self):
        self.r(CENSORED, """
            ours <- law(lives, law = "weibull")
            near(ours$estimate, c(shape, scale))
            near(ours$standard_error, c(shape, scale) * sqrt(rev(diag(vcov(theirs)))))
            near(ours$log_likelihood, as.numeric(logLik(theirs)))
            near(ours$aic, AIC(theirs))
            near(ours$ex, scale * gamma(1 + 1 / shape))
        """)

    def test_a_life_that_enters_late_is_at_risk_only_from_then(self):
        self.r("""
            lives <- data.frame(entry = c(rep(0, 30), runif(170, 0, 35)), lifespan = rweibull(200, 3, 40))
            lives <- subset(lives, lifespan > entry)
            lives <- transform(lives, dead = as.integer(lifespan <= 55), lifespan = pmin(lifespan, 55))
            laws <- list(
              gompertz = list(
                start = c(0.003, 0.07),
                hazard = function(p, x) p[[1]] * exp(p[[2]] * x),
                cumulative = function(p, x) p[[1]] / p[[2]] * expm1(p[[2]] * x)
              ),
              weibull = list(
                start = c(3, 40),
                hazard = function(p, x) p[[1]] / x * (x / p[[2]])^p[[1]],
                cumulative = function(p, x) (x / p[[2]])^p[[1]]
              )
            )
            for (name in names(laws)) {
              loss <- function(logs) {
                p <- exp(logs)
                with(c(lives, laws[[name]]),
                     sum(cumulative(p, lifespan) - cumulative(p, entry) - dead * log(hazard(p, lifespan))))
              }
              theirs <- optim(log(laws[[name]]$start), loss, method = "BFGS", hessian = TRUE,
                              control = list(reltol = 1e-15, ndeps = c(1e-4, 1e-4)))
              ours <- law(lives, law = name)
              near(ours$estimate, exp(theirs$par), 1e-5)
              near(ours$standard_error, exp(theirs$par) * sqrt(diag(solve(theirs$hessian))), 1e-4)
              near(ours$log_likelihood, -theirs$value)
            }
        """)

    def test_the_weibull_closing_adds_the_laws_tail_to_the_restricted_mean(self):
        self.r(CENSORED, """
            steps <- survfit(Surv(lifespan, dead) ~ 1, lives, weights = count)
            restricted <- summary(steps, rmean = 45)$table[["rmean"]]
            surviving <- function(age) pweibull(age, shape, scale, lower.tail = FALSE)
            remaining <- integrate(surviving, 45, Inf, rel.tol = 1e-10)$value / surviving(45)
            ours <- life_table(lives, closing = "weibull", at_ages = 0)
            near(ours$ex, restricted + min(steps$surv) * remaining)
            stopifnot(grepl("CLOSED_BY_LAW", ours$notes))
        """)

    def test_r_words_the_remedies_as_arguments(self):
        self.r(f"""
            said <- function(...) attr(suppressWarnings(law(...)), "notices")$message
            falling <- data.frame(lifespan = c(qexp(ppoints(40)), rep(30, 40)), dead = rep(1:0, each = 40))
            stopifnot(
              any(endsWith(said("{SAMPLE}", years = 1940, from_age = 0), '(LAW_FITS_BADLY) Try: from_age = "40"')),
              any(endsWith(said(falling), '(LAW_HAS_NO_MEAN) Try: max_age = "AGE"'))
            )
        """)

    def test_python_words_the_remedies_as_arguments_and_takes_them(self):
        client = self.enterContext(lifegrpc.Client(self.serve().address))
        with self.assertWarnsRegex(lifegrpc.LifeGrpcWarning, r"\(LAW_FITS_BADLY\) Try: from_age='40'"):
            client.law(SAMPLE, years=1940, from_age=0)
        self.assertEqual({40}, set(client.law(SAMPLE, years=1940, from_age="40").from_age))

        falling = self.folder / "falling.csv"
        falling.write_text("lifespan,dead\n" + "".join(f"{day / 10},1\n30,0\n" for day in range(1, 41)))
        with self.assertWarnsRegex(lifegrpc.LifeGrpcWarning, r"\(LAW_HAS_NO_MEAN\) Try: max_age='AGE'"):
            self.assertTrue(client.law(falling).ex.isna().all())
        self.assertTrue(client.law(falling, max_age=50).ex.notna().all())
