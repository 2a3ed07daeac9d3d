"""Runs the Dockerfile's own commands without Docker, and puts the server that they make under load."""

import hashlib
import json
import os
import re
import shutil
import subprocess
import tempfile
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness import LIFEGRPC, ROOT, ProcessTest, peak_megabytes, run, until

DOCKERFILE = (ROOT / "Dockerfile").read_text()


def instruction(name):
    return re.findall(rf"^{name} (?!--from)(.*)$", DOCKERFILE, re.MULTILINE)


class ContainerTests(ProcessTest):
    @classmethod
    def setUpClass(cls):
        cls.source = Path(tempfile.mkdtemp(prefix="lifegrpc-image-"))
        cls.addClassCleanup(shutil.rmtree, cls.source)
        cls.source.chmod(0o755)
        for *names, target in map(str.split, instruction("COPY")):
            for name in names:
                if (ROOT / name).is_dir():
                    shutil.copytree(ROOT / name, cls.source / target, ignore=shutil.ignore_patterns("bin", "obj"))
                else:
                    shutil.copy(ROOT / name, cls.source / target)
        run("sh", "-c", instruction("RUN")[0], cwd=cls.source)

    def setUp(self):
        super().setUp()
        user = int(instruction("USER")[0])
        self.assertNotEqual(0, user)
        environment = dict(pair.split("=") for pair in instruction("ENV")[0].split())
        self.server = self.serve(
            *json.loads(instruction("ENTRYPOINT")[0]), "--host", "127.0.0.1", cwd=self.source / "out",
            env={"PATH": os.environ["PATH"], **environment}, user=user if os.geteuid() == 0 else None)
        self.estimate = [LIFEGRPC, "estimate", "--quiet", "--server", self.server.address]

    def spools(self):
        handles = subprocess.run(["ls", "-l", f"/proc/{self.server.pid}/fd"], capture_output=True, text=True).stdout
        return len(re.findall(r"/lifegrpc-[^/\n]* \(deleted\)", handles))

    def test_an_archive_of_five_times_the_size_stays_under_300_megabytes(self):
        large = self.folder / "large.zip"
        with zipfile.ZipFile(self.archive()) as small, zipfile.ZipFile(large, "w", 8, compresslevel=1) as files:
            for copy in range(5):
                for name in small.namelist():
                    files.writestr(f"{copy}/{name}", small.read(name))
        rows = run(*self.estimate, large).stdout.count("\n") - 1
        self.assertEqual(5 * (run(*self.estimate, self.archive()).stdout.count("\n") - 1), rows)
        print(f"{rows} rows, peak {peak_megabytes(self.server):.0f} MB", flush=True)
        self.assertLess(peak_megabytes(self.server), 300)

    def test_32_streams_a_stalled_reader_and_abandoned_uploads_lose_no_row_and_stay_under_500_megabytes(self):
        archive = self.archive()

        def digest(command):
            return hashlib.sha256(run(*command).stdout.encode()).hexdigest()
        expected = digest([LIFEGRPC, "estimate", archive])
        stalled = self.start(*self.estimate, archive, "--to-age", "1-100", stdout=subprocess.PIPE)
        stalled.stdout.read(1)
        uploads = [self.start(*self.estimate, "-", stdin=subprocess.PIPE, bufsize=0) for _ in range(8)]
        for upload in uploads:
            upload.stdin.write(archive.read_bytes()[:2_000_000])
        until(lambda: self.spools() == 1 + len(uploads))

        with ThreadPoolExecutor(32) as pool:
            digests = pool.map(digest, [[*self.estimate, archive]] * 32)
            for upload in uploads:
                upload.kill()
            self.assertEqual([expected] * 32, list(digests))
        stalled.kill()
        until(lambda: self.spools() == 0)
        print(f"peak {peak_megabytes(self.server):.0f} MB", flush=True)
        self.assertLess(peak_megabytes(self.server), 500)
        self.assertNotIn("fail:", self.server.log.read_text())
