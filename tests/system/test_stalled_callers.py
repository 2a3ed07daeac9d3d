"""Frozen and stalled commands, against a native server with a small heap."""

import os
import select
import signal
import subprocess

from harness import LIFEGRPC, SAMPLE, ProcessTest, run

HEAP_OF_384_MIB = {**os.environ, "DOTNET_GCHeapHardLimit": "18000000"}


class StalledCallerTests(ProcessTest):
    def stall(self, server, count):
        """Commands that have each begun to write results which nobody reads."""
        table = [LIFEGRPC, "table", self.archive(), "--quiet", "--server", server.address]
        stalled = [self.start(*table, stdout=subprocess.PIPE) for _ in range(count)]
        for command in stalled:
            select.select([command.stdout], [], [])
        return stalled

    def test_a_small_call_is_answered_beside_fifty_stalled_ones_which_lose_no_row(self):
        server = self.serve(env=HEAP_OF_384_MIB)
        stalled = self.stall(server, 50)

        small = run(LIFEGRPC, "fit", SAMPLE, "--to-age", "20", "--server", server.address)

        self.assertEqual(3, small.stdout.count("\n"))
        expected = run(LIFEGRPC, "table", self.archive()).stdout.encode()
        for command in (stalled[0], stalled[-1]):
            self.assertTrue(command.stdout.read() == expected)
        self.assertNotIn("fail:", server.log.read_text())

    def test_a_frozen_caller_does_not_hold_up_the_end(self):
        server = self.serve()
        (frozen,) = self.stall(server, 1)
        frozen.send_signal(signal.SIGSTOP)

        server.terminate()

        self.assertEqual(0, server.wait(5))
        self.assertIn("TLS is off. Tokens are off.", server.log.read_text())
