"""A frame of people comes back with its new columns, and the native server answers in JSON over TLS."""

import json
import os
import ssl
import sys
import urllib.request
import warnings
from pathlib import Path

import pandas as pd

from harness import LIFEGRPC, ROOT, ProcessTest, free_port, run, until

sys.path.insert(0, str(ROOT / "clients/python/src"))
import lifegrpc  # noqa: E402

# Half die in the first year, and the rest in the second: 1 year from birth, and half a year from 1.
BASIS = {"age": [0, 1], "qx": [0.5, 1]}


class QuoteTests(ProcessTest):
    def test_a_frame_keeps_its_index_its_types_and_its_people_without_an_age(self):
        warnings.simplefilter("ignore", lifegrpc.LifeGrpcWarning)
        warnings.simplefilter("ignore", lifegrpc.RejectedWarning)
        people = pd.DataFrame({"birth": pd.to_datetime(["2020-01-01", None, "2019-01-01"]), "annuity": [7, 8, 9]},
                              index=["a", "b", "c"])
        with lifegrpc.Client(self.serve().address) as client:
            quotes = client.quote(people, basis=pd.DataFrame(BASIS), on="2020-01-01", interest=0)
        pd.testing.assert_series_equal(people.birth, quotes.birth)
        self.assertEqual([7, 8, 9], list(quotes.annuity_given))
        self.assertEqual([1, -1, 0.5], list(quotes.ex.fillna(-1)))
        self.assertIn("no age", quotes.problem["b"])

    def test_so_does_one_in_r(self):
        run("R", "CMD", "INSTALL", "--no-configure", "-l", self.folder, ROOT / "clients/r", cwd=self.folder)
        script = """library(lifegrpc)
            people <- data.frame(id = factor(c("a", "b", "c")), birth = as.Date(c("2020-01-01", NA, "2019-01-01")))
            basis <- data.frame(age = 0:1, qx = c(0.5, 1))
            quotes <- suppressWarnings(life_quote(people, basis = basis, on = as.Date("2020-01-01")))
            stopifnot(identical(quotes$id, people$id), identical(quotes$birth, people$birth))
            cat(quotes$ex)"""
        env = {**os.environ, "PATH": f"{Path(LIFEGRPC).parent}:{os.environ['PATH']}", "R_LIBS": str(self.folder)}
        self.assertEqual("1 NA 0.5", run("Rscript", "-e", script, env=env).stdout)

    def test_json_has_the_servers_tls(self):
        port = free_port()
        server = self.serve(LIFEGRPC, "serve", "--http-port", port, env={**os.environ, **self.tls()})
        until(lambda: f":{port}" in server.log.read_text())
        body = {"basis": [{"table": {"ages": [0, 1, 2], "survivors": [1, 0.5, 0]}}],
                "people": [{"age": 0, "sex": "SEX_MALE", "keys": {"plan": "A"}, "partner": {"age": 0}}],
                "options": {"interest": 0, "partner_share": 1, "read": {"columns": {}, "selection": {}}}}
        request = urllib.request.Request(f"https://127.0.0.1:{port}/lifegrpc.v1.LifeExpectancyService/Quote",
                                         json.dumps(body).encode(), {"Content-Type": "application/json"})
        trusted = ssl.create_default_context(cafile=self.folder / "certificate.pem")
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}),
                                             urllib.request.HTTPSHandler(context=trusted))
        with opener.open(request) as response:
            self.assertEqual(1.75, json.load(response)["quotes"][0]["annuity"])
