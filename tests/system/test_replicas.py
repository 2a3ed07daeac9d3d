import os
import socket
import subprocess
import sys

from harness import LIFEGRPC, PYTHON_CLIENT, ROOT, ProcessTest, bounds, free_port, run, until


class ReplicaTests(ProcessTest):
    def setUp(self):
        super().setUp()
        self.replicas, port = [self.serve(), self.serve()], free_port()
        self.address = f"127.0.0.1:{port}"
        addresses = {f"REPLICA_{i + 1}": replica.address for i, replica in enumerate(self.replicas)}
        self.proxy = self.start(
            "/usr/sbin/haproxy", "-f", ROOT / "deploy/haproxy.cfg",
            env={**os.environ, "LISTEN": self.address, **addresses})

        def listening():
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", port)) == 0
        until(listening)

    def test_dask_over_two_replicas_gives_the_rows_of_one_also_when_one_is_killed(self):
        archive = self.archive()
        expected = bounds(run(LIFEGRPC, "estimate", archive, "--to-age", "20,60").stdout)
        spread = [sys.executable, ROOT / "examples/python/spread.py", self.address, archive]
        self.assertTrue(bounds(run(*spread, env=PYTHON_CLIENT).stdout) == expected)

        def served(replica):
            return self.proxy.log.read_text().count(f"replicas/{replica} ")
        before = served("replica1")
        self.assertGreater(min(before, served("replica2")), 5)
        dask = self.start(*spread, env=PYTHON_CLIENT, stderr=subprocess.DEVNULL)
        until(lambda: served("replica1") > before + 3)
        self.assertIsNone(dask.poll())
        self.replicas[0].kill()
        self.assertEqual(0, dask.wait(600))
        self.assertTrue(bounds(dask.log.read_text()) == expected)

    def test_the_sdk_resumes_on_the_other_replica(self):
        estimate = [LIFEGRPC, "estimate", self.archive(), "--to-age", "5-100:5", "--quiet"]
        expected = run(*estimate).stdout.encode()

        # One stream on each replica, both held in mid-stream by their unread output.
        streams = []
        for _ in self.replicas:
            stream = self.start(*estimate, "--server", self.address, stdout=subprocess.PIPE)
            streams.append((stream, stream.stdout.read(1000)))
        self.replicas[0].kill()
        for stream, head in streams:
            self.assertTrue(head + stream.stdout.read() == expected)
            self.assertEqual(0, stream.wait())
        until(lambda: self.proxy.log.read_text().count("/Estimate") > len(streams))
