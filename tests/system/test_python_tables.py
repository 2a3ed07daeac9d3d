"""The Python package's tables, which arrive as packed columns."""

import io
import sys
import warnings

import numpy as np
import pandas as pd

from harness import LIFEGRPC, ROOT, SAMPLE, ProcessTest, run

sys.path.insert(0, str(ROOT / "clients/python/src"))
import lifegrpc  # noqa: E402

NAMING = ["population", "sex", "year", "age", "kind", "grid", "keys", "source"]
TEXTS = ["population", "sex", "kind", "grid", "keys", "source", "basis", "infant_rule", "closing", "notes",
         "district"]

# Under a constant hazard, life expectancy is its inverse.
PLOTS = pd.DataFrame({"plot": [7] * 3 + [9] * 2, "age": [0, 1, 2, 0, 1], "mx": [0.25] * 3 + [0.5] * 2})


class PackedTableTests(ProcessTest):
    def setUp(self):
        super().setUp()
        self.client = self.enterContext(lifegrpc.Client(self.serve().address))
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore", lifegrpc.LifeGrpcWarning)

    def assert_as_the_command(self, found, *arguments):
        text = run(LIFEGRPC, *arguments, "--format", "exact-csv").stdout
        expected = pd.read_csv(io.StringIO(text), dtype=dict.fromkeys(TEXTS, str), float_precision="round_trip")
        expected = expected.fillna(dict.fromkeys(TEXTS, ""))
        pd.testing.assert_frame_equal(expected, found, check_dtype=False, rtol=1e-14, atol=0)

    def test_tables_of_unlike_lengths_and_columns_are_the_commands(self):
        counts = self.folder / "counts.csv"
        lifegrpc.districts().to_csv(counts, index=False)
        found = self.client.table([SAMPLE, counts])
        self.assert_as_the_command(found, "table", SAMPLE, counts)
        self.assert_as_the_command(self.client.table([counts, SAMPLE], until=65), "table", counts, SAMPLE, "--until=65")

    def test_a_model_is_the_commands(self):
        found = self.client.model(survival={5: 0.96, 60: 0.8}, sex="female")
        self.assert_as_the_command(found, "model", "--survival", "5=0.96,60=0.8", "--sex", "female")

    def test_fields_follow_the_naming_columns_in_the_order_asked(self):
        whole = self.client.table(SAMPLE)
        asked = ["notes", "ex", "basis", "Lx", "deaths", "lx"]
        for fields in (asked, ", ".join(asked), ["year", *asked, "age", "ex"]):
            with self.subTest(fields=fields):
                pd.testing.assert_frame_equal(whole[NAMING + asked], self.client.table(SAMPLE, fields=fields))

    def test_a_model_takes_fields(self):
        found = self.client.model(expectancy={0: 70}, sex="male", fields="empirical_low,ex")
        self.assertEqual([*NAMING, "empirical_low", "ex"], list(found))
        self.assertAlmostEqual(70, found.ex[0], places=2)

    def test_fields_keep_groups_whole_or_in_batches(self):
        whole = self.client.table(PLOTS, by="plot", fields="ex", closing="constant-hazard")
        parts = self.client.batches.table(PLOTS, by="plot", fields="ex", closing="constant-hazard")
        batches = pd.concat(parts, ignore_index=True)
        for found in (whole, batches):
            self.assertEqual([*NAMING, "ex", "plot"], list(found))
            self.assertEqual(list(PLOTS["plot"]), list(found["plot"]))
            np.testing.assert_allclose(found.groupby("plot").ex.last(), [4, 2])

    def test_an_unknown_field_is_refused(self):
        self.assertRaisesRegex(lifegrpc.LifeGrpcError, "height", self.client.table, SAMPLE, fields="ex,height")

    def test_writing_to_a_column_changes_no_other(self):
        found = self.client.table(SAMPLE)
        for name, value in (("ex", -1.0), ("deaths", -1.0), ("year", -1), ("notes", "mine")):
            others = found.drop(columns=name).copy()
            found.loc[0, name] = value
            self.assertEqual(value, found[name][0])
            pd.testing.assert_frame_equal(others, found.drop(columns=name))
