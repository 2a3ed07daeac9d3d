"""The Python package on conda-forge's newest pandas and grpcio, which differ from Debian's."""

import os
import shutil

from harness import LIFEGRPC, NEWEST, PYTHON_CLIENT, ROOT, ProcessTest, run

PYTHON = NEWEST / "bin/python"

TO_PARQUET = """
import lifegrpc, pandas as pd
found = lifegrpc.table(lifegrpc.districts(), by=["district", "sex"], at_ages=0)
assert found.attrs["notices"][0].reason
found.to_parquet("found.parquet")
pd.testing.assert_frame_equal(found, pd.read_parquet("found.parquet"))
"""

POOL = """
import multiprocessing, sys, lifegrpc
def lower(share):
    return float(lifegrpc.bounds(survival={2: share}, expectancy={2: 6}).lower[0])
if __name__ == "__main__":
    lower(0.5)
    with multiprocessing.get_context(sys.argv[1]).Pool(2) as pool:
        try:
            print(pool.map(lower, [0.25, 0.5]))
        except lifegrpc.LifeGrpcError as error:
            print(error)
    print(lower(0.125))
"""


class NewestPythonTests(ProcessTest):
    def python(self, *arguments, cwd=None):
        path = os.pathsep.join([os.path.dirname(LIFEGRPC), os.environ["PATH"]])
        return run(PYTHON, *arguments, cwd=cwd or self.folder, env={**PYTHON_CLIENT, "PATH": path})

    def test_the_packages_own_tests_pass(self):
        done = self.python("-m", "unittest", "test_python", "test_python_tables", cwd=ROOT / "tests/system")
        self.assertIn("\nOK", done.stderr)

    def test_a_result_goes_to_parquet(self):
        self.python("-c", TO_PARQUET)

    def test_a_spawned_pool_works_and_a_forked_one_names_the_cause(self):
        (self.folder / "pool.py").write_text(POOL)
        self.assertEqual("[2.0, 4.0]\n1.0\n", self.python("pool.py", "spawn").stdout)
        self.assertRegex(self.python("pool.py", "fork").stdout, r"get_context\('spawn'\).*FORKED_PROCESS\)\n1.0\n")

    def test_the_wheel_builds_with_nothing_deprecated(self):
        source = shutil.copytree(ROOT / "clients/python", self.folder / "python")
        done = self.python("-m", "build", "--wheel", "--no-isolation", source)
        self.assertNotIn("DeprecationWarning", done.stdout + done.stderr)
