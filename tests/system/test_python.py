"""The Python package, against real servers."""

import base64
import io
import os
import shutil
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest import mock

import pandas as pd

from harness import LIFEGRPC, PYTHON_CLIENT, ROOT, SAMPLE, ProcessTest, free_port, run, token, until

sys.path.insert(0, str(ROOT / "clients/python/src"))
import lifegrpc  # noqa: E402

BIRDS = pd.DataFrame({"age": range(5), "lx": [1000.0, 500, 350, 100, 0]})
RISING = pd.DataFrame({"age": range(3), "lx": [10, 12, 0]})


class PythonTests(ProcessTest):
    def setUp(self):
        super().setUp()
        self.server = self.serve()
        self.client = self.enterContext(lifegrpc.Client(self.server.address))

    def test_a_frame_keeps_its_text_and_its_digits(self):
        names, survivors = ["Côte d'Ivoire", "日本", "=1+1", "NA", "007", 'a "b", c'], [1, 2 / 3, 1 / 7, 0]
        frame = pd.DataFrame([(name, *row) for name in names for row in enumerate(survivors)],
                             columns=["population", "age", "lx"])
        found = self.client.table(frame.set_index(["population", "age"]))
        self.assertEqual(names, list(found.population.unique()))
        self.assertEqual(survivors * len(names), list(found.lx))

    def test_keys_come_back_as_they_were(self):
        for keys in (["NA", None, "na", "Total", "a; b=c"], ["only"], [2 ** 62, 2 ** 62 + 1], [0.5, None],
                     pd.Categorical(["b", "a"]), pd.to_datetime(["2020-01-01", "2021-06-01"]), [True, False]):
            with self.subTest(keys=keys):
                groups = pd.DataFrame({"plot": keys, "alive": range(400, 400 + len(keys))})
                frame = groups.merge(BIRDS, how="cross")
                frame.loc[frame.age == 1, "lx"] = frame.alive
                found = self.client.table(frame.drop(columns="alive").groupby("plot"), at_ages=1)
                self.assertEqual(groups["plot"].dtype, found["plot"].dtype)
                self.assertEqual(list(groups.alive), list(groups.merge(found, on="plot").lx))
                self.assertNotIn("lifegrpc_group", found.to_csv())

    def test_by_and_an_index_keep_the_meaning_of_sex(self):
        frame = lifegrpc.districts()
        expected = self.client.table(frame, at_ages=0)
        frame["sex"] = frame.sex.str[0].str.upper()
        for found in (self.client.table(frame, by=["district", "sex"], at_ages=0),
                      self.client.table(frame.set_index(["district", "sex", "age"]), at_ages=0)):
            self.assertEqual(list(expected.ex), list(found.ex))
            self.assertEqual(list(expected.sex), list(found.lifegrpc_sex))
            self.assertEqual(len(frame), len(frame.merge(found, on=["district", "sex"])))
        compared = self.client.compare(frame, by=["district", "sex"], first="sex=male,district=North",
                                       second="sex=female,district=South")
        self.assertEqual({("North", "South")}, set(zip(compared.district, compared.second_district)))

    def test_an_index_level_that_a_sum_pools_is_named_in_a_warning(self):
        frame = pd.DataFrame({"g": ["north"] * 2 + ["south"] * 2, "h": ["x"] * 2 + ["y"] * 2, "age": ["0-9", "10+"] * 2,
                              "deaths": [1, 10, 2, 20], "exposure": [500, 100, 900, 600]})
        with self.assertWarnsRegex(lifegrpc.LifeGrpcWarning, "index level 'g'"):
            self.client.table(frame.set_index("g"), sum="h")

    def test_a_fit_over_several_groups_is_not_given_to_one(self):
        frame, by = lifegrpc.districts(), ["district", "sex"]
        self.assertRaisesRegex(ValueError, "spans several", self.client.fit, frame, by=by, to_age=20)
        found = self.client.fit(frame, by=by, to_age=20, columns={"population": "district"})
        self.assertEqual(len(frame), len(frame.merge(found, on=by)))

    def test_a_carriage_return_in_a_key_loses_no_group(self):
        names = ["a\rb", "a\nb", "a"]
        frame = pd.DataFrame([(name, age, alive) for name in names for age, alive in enumerate([100, 50, 0])],
                             columns=["plot", "age", "lx"])
        self.assertEqual(names, list(self.client.table(frame, by="plot", at_ages=0)["plot"]))

    def test_timestamps_in_two_zones_are_instants(self):
        born = pd.Series(pd.to_datetime(["2020-01-01 00:00:00.123456789"] * 3)).dt.tz_localize("Asia/Tokyo")
        died = (born + pd.to_timedelta([1, 2, 6], unit="D")).dt.tz_convert("America/Lima")
        found = self.client.table(pd.DataFrame({"birth": born, "exit": died}), at_ages=0)
        self.assertAlmostEqual(3 / 365.25, found.ex[0], 9)

    def test_a_token_leaves_the_machine_in_clear_only_if_that_is_allowed(self):
        # This address is no loopback one by name, but reaches only this machine.
        address = self.serve().address.replace("127.0.0.1", "0.0.0.0")
        with mock.patch.dict(os.environ, no_proxy="0.0.0.0"):
            with self.assertRaisesRegex(lifegrpc.LifeGrpcError, "INSECURE_TOKEN"):
                lifegrpc.Client(address, token="t").datasets()
            with lifegrpc.Client(address, token="t", insecure_token=True) as client:
                self.assertTrue(client.datasets().empty)

    def test_vectors_and_intervals(self):
        for age in (["0", "1", "5+"], pd.IntervalIndex.from_breaks([0, 1, 5, float("inf")], closed="left")):
            found = self.client.table(age=age, mx=[0.25] * 3, sex="female")
            self.assertEqual([0, 1, 5], list(found.age))
            self.assertAlmostEqual(4, found.ex[2])
        self.assertRaisesRegex(ValueError, "lengths", self.client.table, age=[0, 1], mx=[0.1])

    def test_no_rows_is_an_error_with_its_cause(self):
        self.assertRaises(lifegrpc.LifeGrpcError, self.client.table, BIRDS, at_ages=50)
        self.assertRaisesRegex(lifegrpc.LifeGrpcError, "assume_sex", self.client.table, BIRDS, sex="female")

    def test_threads_wait_for_a_private_server_whose_start_was_interrupted(self):
        with mock.patch("shutil.which", return_value=LIFEGRPC), lifegrpc.Client() as client:
            with mock.patch("lifegrpc._server.re", **{"search.side_effect": KeyboardInterrupt}):
                self.assertRaises(KeyboardInterrupt, client.table, BIRDS)
            with ThreadPoolExecutor(100) as threads:
                self.assertEqual(100, len(list(threads.map(client.table, [BIRDS] * 100))))

    def test_whole_numbers_held_as_floats_are_still_rounded(self):
        as_text = self.client.estimate(io.BytesIO(b"age,lx\n0,1000\n1,500\n2,350\n3,100\n4,0\n"), to_age=2)
        self.assertEqual(as_text.safe_lower[0], self.client.estimate(BIRDS, to_age=2).safe_lower[0])
        self.assertEqual("float64", BIRDS.lx.dtype)

    def test_a_rejected_table_is_never_silent(self):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("default")
            for _ in range(2):
                found = self.client.estimate({"good": BIRDS, "bad": RISING}, to_age=1)
        rejections = [(one.message.reason, one.filename) for one in caught if one.category is lifegrpc.RejectedWarning]
        self.assertEqual([("SURVIVORS_RISE", __file__)] * 2, rejections)
        self.assertEqual(["good"], list(found.population))
        with self.assertRaises(lifegrpc.LifeGrpcError) as failure:
            self.client.estimate(RISING)
        self.assertEqual("SURVIVORS_RISE", failure.exception.reason)

    def test_mistakes_are_named(self):
        self.assertRaisesRegex(TypeError, "to_ages", self.client.estimate, BIRDS, to_ages=[2])
        self.assertRaisesRegex(ValueError, "female, male", self.client.estimate, BIRDS, sex="f")
        self.assertRaises(FileNotFoundError, self.client.estimate, self.folder / "none")
        self.assertRaisesRegex(lifegrpc.LifeGrpcError, "INVALID_RULE", self.client.estimate, BIRDS, rule="none")
        self.assertWarnsRegex(lifegrpc.LifeGrpcWarning, "from_age='1'", self.client.estimate, BIRDS[1:], to_age=2)
        with lifegrpc.Client(f"127.0.0.1:{free_port()}") as absent:
            self.assertRaisesRegex(lifegrpc.LifeGrpcError, "SERVER_UNREACHABLE", absent.estimate, BIRDS)

    def test_an_input_that_fails_halfway_gives_no_results(self):
        class Failing(io.BytesIO):
            def read(self, size):
                return super().read(size) or self.fail()

            def fail(self):
                raise OSError("The disk went away.")
        self.assertRaisesRegex(OSError, "went away", self.client.estimate, Failing(SAMPLE.read_bytes()))

    def test_a_broken_stream_is_resumed(self):
        ages = {"from_age": range(20), "to_age": range(20, 100)}
        frames = []
        with self.assertLogs("lifegrpc"):
            for frame in self.client.batches.estimate(SAMPLE, **ages):
                if not frames:
                    self.server.kill()
                    self.server.wait()
                    self.start(LIFEGRPC, "serve", "--port", self.server.address.split(":")[1])
                frames.append(frame)
        rows = pd.concat(frames)
        self.assertEqual(150 * 20 * 80, len(rows))
        self.assertFalse(rows.duplicated(["sex", "year", "from_age", "to_age"]).any())

    def test_tls_and_tokens(self):
        secret, bearer = os.urandom(32), "Authentication__Schemes__Bearer__"
        server = self.serve(env={
            **self.tls(), f"{bearer}ValidIssuer": "us", f"{bearer}ValidAudiences__0": "lifegrpc",
            f"{bearer}SigningKeys__0__Issuer": "us", f"{bearer}SigningKeys__0__Value": base64.b64encode(secret)})
        address, roots = f"https://{server.address}", self.folder / "certificate.pem"
        with lifegrpc.Client(address, token=token(secret), root_certificates=roots) as client:
            self.assertEqual(600, len(client.estimate(SAMPLE)))
            with mock.patch("shutil.which", return_value=LIFEGRPC):
                self.assertIn("<html", client.report(BIRDS, output=self.folder / "a.html").read_text())
        with lifegrpc.Client(address, root_certificates=roots) as client:
            self.assertRaisesRegex(lifegrpc.LifeGrpcError, "TOKEN_MISSING", client.estimate, SAMPLE)

    def test_rule_files_pass_between_the_package_and_the_command(self):
        ours, theirs = self.folder / "ours.json", self.folder / "theirs.json"
        self.client.fit(SAMPLE, nodes=3, save=ours)
        run(LIFEGRPC, "fit", SAMPLE, "--nodes", "3", "--save", theirs)
        printed = run(LIFEGRPC, "estimate", SAMPLE, "--rule", ours).stdout
        expected = pd.read_csv(io.StringIO(printed), float_precision="round_trip")[str(ours)]
        self.assertEqual(list(expected), list(self.client.estimate(SAMPLE, rule=theirs)[str(theirs)]))

    def test_a_private_server_ends_with_its_process_however_that_ends(self):
        script = ("import lifegrpc, os, sys; lifegrpc.bounds(survival={2: 0.35});"
                  "print(lifegrpc._private._connection._private._process.pid, flush=True);")
        env = {**PYTHON_CLIENT, "PATH": f"{Path(LIFEGRPC).parent}:{os.environ['PATH']}"}
        for ending in ("", "os.kill(os.getpid(), 9)"):
            server = subprocess.run([sys.executable, "-c", script + ending], env=env, stdout=subprocess.PIPE).stdout
            status = Path(f"/proc/{int(server)}/status")
            until(lambda: not status.exists() or "zombie" in status.read_text())

    def test_without_the_command_it_says_how_to_get_one(self):
        with mock.patch.object(shutil, "which", return_value=None):
            self.assertRaisesRegex(lifegrpc.LifeGrpcError, "dotnet publish", lifegrpc.estimate, BIRDS)
