"""R's package does the main job outside the checkout, with no lifegrpc and no dotnet on the PATH."""

import os
import shutil
from pathlib import Path

from harness import LIFEGRPC, ROOT, ProcessTest, run

JOB = """
library(lifegrpc)
stopifnot(!nzchar(Sys.which(c("lifegrpc", "dotnet"))))
found <- estimate(districts, by = c("district", "sex"), to_age = 60)
joined <- merge(districts, found)
stopifnot(is.factor(found$district), joined$lower < joined$actual, joined$actual < joined$upper)
cat(nrow(found), nrow(joined))
"""


class RPackageTests(ProcessTest):
    def setUp(self):
        super().setUp()
        programs = self.folder / "programs"
        programs.mkdir()
        for program in {*Path("/usr/bin").iterdir()} - {Path("/usr/bin/dotnet"), Path("/usr/bin/lifegrpc")}:
            (programs / program.name).symlink_to(program)
        self.env = {**os.environ, "PATH": str(programs), "R_LIBS": str(self.folder)}
        self.env.pop("LIFEGRPC_COMMAND", None)

    def install(self, source, **variables):
        return run("R", "CMD", "INSTALL", "-l", self.folder, source, cwd=self.folder, env={**self.env, **variables})

    def r(self, script):
        return run("Rscript", "-e", script, cwd=self.folder, env=self.env).stdout

    def clone(self):
        origin = self.folder / "origin"
        shutil.copytree(ROOT / "clients/r", origin / "clients/r")
        for step in (["init"], ["add", "."], ["-c", "user.name=test", "-c", "user.email=", "commit", "-m", "Test"]):
            run("git", *step, cwd=origin)
        run("git", "clone", origin.as_uri(), self.folder / "clone")
        return self.folder / "clone/clients/r"

    def test_the_binary_package_holds_the_command_and_the_vignette(self):
        run(ROOT / "tools/r-package.sh", LIFEGRPC, self.folder / "built")
        (binary,) = self.folder.glob("built/r-lifegrpc_*.tar.gz")
        self.install(binary)
        self.assertEqual("6 120", self.r(JOB))
        page = self.r('with(vignette("lifegrpc"), cat(file.path(Dir, "doc", PDF)))')
        self.assertIn("data:image/png", Path(page).read_text())

    def test_a_clone_bundles_the_command_that_it_is_given(self):
        self.install(self.clone(), LIFEGRPC_COMMAND=LIFEGRPC)
        self.assertEqual("6 120", self.r(JOB))

    def test_the_annual_report_of_the_manual_runs(self):
        self.install(self.clone(), LIFEGRPC_COMMAND=LIFEGRPC)
        (self.folder / "examples").symlink_to(ROOT / "examples")
        script = (ROOT / "docs/annual-report.md").read_text().split("```r\n")[1].split("```")[0]
        check = """
            stopifnot(sum(early$deaths[early$cause == "all causes"]) == sum(data$register$age < 75))
            stopifnot(healthy$healthy_ex < healthy$ex, slope$slope_index > 0, no_cancer$ex > scenario$ex)
            cat(nrow(wards), nrow(trend), nrow(gap), nrow(change))
        """
        (self.folder / "report.R").write_text(script + check)
        self.assertEqual("40 6 40 8", self.r('source("report.R")'))

    def test_without_a_command_it_installs_and_says_so(self):
        self.assertIn("without the lifegrpc command", self.install(self.clone()).stderr)
        call = "tryCatch(lifegrpc::estimate(lifegrpc::districts), error = function(error) cat(error$reason))"
        self.assertEqual("COMMAND_NOT_FOUND", self.r(call))
