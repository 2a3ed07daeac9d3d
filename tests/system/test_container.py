"""Builds the Dockerfile, runs the image, and puts the server that it holds under load."""

import hashlib
import os
import re
import shutil
import subprocess
import tempfile
import unittest
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness import LIFEGRPC, ProcessTest, peak_megabytes, run, until
from images import Images


@unittest.skipUnless(os.geteuid() == 0, "buildah needs root to change its root folder")
class ContainerTests(ProcessTest):
    @classmethod
    def setUpClass(cls):
        folder = Path(tempfile.mkdtemp(prefix="lifegrpc-image-"))
        cls.addClassCleanup(shutil.rmtree, folder)
        folder.chmod(0o755)
        cls.images = Images(folder)
        cls.images.build()
        cls.config = cls.images.config()
        cls.container = cls.images.container()
        cls.app = shutil.copytree(cls.images.files_of(cls.container) / "app", folder / "app")

    def test_the_image_streams_an_archive_as_its_own_user(self):
        show = 'while read l; do echo "$l"; done </proc/self/status'
        status = run(*self.images.command(self.container, "sh", "-c", show))
        self.assertRegex(status.stdout, r"(?m)^Uid:\s+1654\s")

        server = self.serve(*self.images.command(self.container, *self.config["Entrypoint"]), "--host", "127.0.0.1")
        self.addCleanup(server.wait)
        self.addCleanup(server.terminate)
        estimate = [LIFEGRPC, "estimate", "--quiet", self.archive()]
        self.assertEqual(run(*estimate).stdout, run(*estimate, "--server", server.address).stdout)

    def serve_outside(self):
        """The image's own files, run as its user but on this machine, where their memory can be watched."""
        environment = dict(pair.split("=", 1) for pair in self.config["Env"])
        self.server = self.serve(
            *self.config["Entrypoint"], "--host", "127.0.0.1", cwd=self.app,
            env={**environment, "PATH": os.environ["PATH"]}, user=int(self.config["User"]))
        self.estimate = [LIFEGRPC, "estimate", "--quiet", "--server", self.server.address]

    def spools(self):
        handles = subprocess.run(["ls", "-l", f"/proc/{self.server.pid}/fd"], capture_output=True, text=True).stdout
        return len(re.findall(r"/lifegrpc-[^/\n]* \(deleted\)", handles))

    def test_an_archive_of_five_times_the_size_stays_under_300_megabytes(self):
        self.serve_outside()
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
        self.serve_outside()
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
