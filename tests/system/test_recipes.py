"""Recipes in the native command and the Python package."""

import json
import sys

import pandas as pd

from harness import LIFEGRPC, ROOT, SAMPLE, ProcessTest, run

sys.path.insert(0, str(ROOT / "clients/python/src"))
import lifegrpc  # noqa: E402

# Under a constant hazard, life expectancy is its inverse.
RECIPE = {"version": 1, "blocks": [{"columns": [{"header": "class", "role": "age", "values": {"1-x": "1+"}},
                                                {"header": "risk", "role": "mx/1000"}]}]}


class RecipeTests(ProcessTest):
    def test_the_command_and_python_save_one_recipe_and_read_by_it(self):
        ours, theirs = self.folder / "command.json", self.folder / "python.json"
        run(LIFEGRPC, "inspect", SAMPLE, "--save", ours)
        with lifegrpc.Client(self.serve().address) as client:
            client.inspect(SAMPLE, save=theirs)
            pd.testing.assert_frame_equal(client.estimate(SAMPLE), client.estimate(SAMPLE, recipe=ours))
        self.assertEqual(json.loads(ours.read_text()), json.loads(theirs.read_text()))
        self.assertEqual(run(LIFEGRPC, "table", SAMPLE).stdout,
                         run(LIFEGRPC, "table", SAMPLE, "--recipe", theirs).stdout)

    def test_a_dict_describes_a_frame_with_groups(self):
        frame = pd.DataFrame({"plot": [7, 7, 9, 9], "class": ["0", "1-x"] * 2, "risk": [250, 250, 500, 500]})
        with lifegrpc.Client(self.serve().address) as client:
            found = client.table(frame, by="plot", recipe=RECIPE, at_ages=0)
            self.assertRaisesRegex(ValueError, "bloks", client.table, frame, recipe={"bloks": []})
        self.assertEqual({7: 4, 9: 2}, dict(zip(found["plot"], found["ex"].round(9))))
