import os
import pty
import subprocess
import sys
import termios

from harness import LIFEGRPC, PYTHON_CLIENT, ROOT, SAMPLE, ProcessTest, bounds, run


class ClientTests(ProcessTest):
    def test_python_node_and_go_get_the_sdks_numbers_and_decode_an_error(self):
        server, archive = self.serve(), self.archive()
        expected = bounds(run(LIFEGRPC, "estimate", archive, "--to-age", "20,60", "--server", server.address).stdout)
        self.assertGreater(len(expected), 20_000)
        for client in (
            [sys.executable, ROOT / "examples/python/estimate.py"],
            ["node", ROOT / "examples/node/gen/js/estimate.js"],
            [ROOT / "examples/go/gen/estimate"],
        ):
            with self.subTest(client=client[-1]):
                done = run(*client, server.address, archive, env=PYTHON_CLIENT)
                self.assertTrue(bounds(done.stdout) == expected)
                self.assertIn("VALUE_OUT_OF_RANGE: Survival at age 5 is 1.5", done.stderr)

    def test_a_terminal_gets_a_table_and_no_escape_codes(self):
        (self.folder / "a.csv").write_text("population,age,lx\n\x1b[2JA,0,9\n\x1b[2JA,80,0\n")
        screen, terminal = pty.openpty()
        subprocess.run([LIFEGRPC, "estimate", self.folder], stdout=terminal, stderr=terminal, env={"TERM": "xterm"})
        os.close(terminal)
        shown = b""
        with open(screen, "rb", buffering=0) as lines:
            while b"Read 1 table" not in shown:
                shown += lines.read(4096)
        self.assertIn(b"to_age  actual", shown)
        self.assertNotIn(b"\x1b", shown)

    def test_a_terminal_s_width_is_kept_and_long_work_shows_its_progress(self):
        screen, terminal = pty.openpty()
        termios.tcsetwinsize(terminal, (24, 60))
        call = [LIFEGRPC, "profile", "-", "--years", "2013-2014"]
        with subprocess.Popen(call, stdin=subprocess.PIPE, stdout=terminal, stderr=terminal, env={}) as command:
            os.close(terminal)
            with open(screen, "rb", buffering=0) as lines:
                shown = b""
                while b"00:00:0" not in shown:
                    shown += lines.read(4096)
                command.communicate(SAMPLE.read_bytes())
                while b"Read 4 tables" not in shown:
                    shown += lines.read(4096)
        rows = [line for line in shown.decode().split("\r\n") if line.startswith(("sex ", "female ", "male "))]
        self.assertGreater(len(rows), 5)
        self.assertLessEqual(max(map(len, rows)), 60)

    def test_the_native_command_does_all_that_the_managed_one_does(self):
        managed = ["dotnet", ROOT / "src/Cli/bin/Debug/net10.0/lifegrpc.dll"]
        server, rule, archive = self.serve(), self.folder / "rule.json", self.archive()
        publishers = archive.parent.parent / "publishers"
        for arguments in (
            ["fit", SAMPLE, "--nodes", "3", "--save", rule],
            ["estimate", SAMPLE, "--via", "1,5,10", "--rule", "calibrated,stretched,lobatto:4", "--rule", rule],
            ["profile", SAMPLE, "--critical-ages", "single-year", "--interpolation", "spline", "--format", "jsonl"],
            ["table", SAMPLE, "--years", "2000", "--closing", "kannisto"],
            ["law", SAMPLE, "--years", "2000", "--law", "gompertz,makeham", "--from-age", "40"],
            ["stages", "--matrix", "0.5,0;0.3,0.8"],
            *([["table", archive, "--from-counts", "--years", "2000"], ["estimate", publishers]]
              if publishers.is_dir() else []),
        ):
            with self.subTest(command=arguments[0]):
                expected = run(*managed, *arguments).stdout
                self.assertTrue(run(LIFEGRPC, *arguments).stdout == expected)
                self.assertTrue(run(LIFEGRPC, *arguments, "--server", server.address).stdout == expected)
