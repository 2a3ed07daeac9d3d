"""Starts and stops real processes on loopback. .ci/run builds what they need."""

import base64
import csv
import hashlib
import hmac
import io
import json
import os
import re
import shutil
import signal
import socket
import subprocess
import tempfile
import time
import unittest
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LIFEGRPC = os.environ.get("LIFEGRPC", str(ROOT / "artifacts/cli/lifegrpc"))
RELEASE = ROOT / "artifacts/release"
NEWEST = ROOT / "artifacts/newest"
DEADLINE_SECONDS = 900
SAMPLE = ROOT / "samples/us-1940-2014.csv"
PYTHON_CLIENT = {**os.environ, "PYTHONPATH": str(ROOT / "clients/python/src")}


def run(*command, **options):
    done = subprocess.run([str(part) for part in command], capture_output=True, text=True, timeout=900, **options)
    if done.returncode != 0:
        raise AssertionError(f"{command} exited {done.returncode}:\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}")
    return done


def bounds(text):
    """The columns that every client prints, in one form."""
    return [
        (row["population"], row["sex"].lower().removeprefix("sex_"), int(row["year"][:4]), float(row["to_age"]),
         float(row["lower"]), float(row["upper"]))
        for row in csv.DictReader(io.StringIO(text))
    ]


def until(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError("The condition never held.")
        time.sleep(0.01)
    return found


def token(key):
    def encode(data):
        return base64.urlsafe_b64encode(data).rstrip(b"=")
    claims = {"iss": "us", "aud": "lifegrpc", "exp": int(time.time()) + 3600}
    signed = b".".join(encode(json.dumps(part).encode()) for part in ({"alg": "HS256", "typ": "JWT"}, claims))
    return (signed + b"." + encode(hmac.new(key, signed, hashlib.sha256).digest())).decode()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def peak_megabytes(process):
    return int(re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]) / 1024


class ProcessTest(unittest.TestCase):
    def setUp(self):
        signal.signal(signal.SIGALRM, lambda *_: self.fail("The test passed its deadline."))
        signal.alarm(DEADLINE_SECONDS)
        self.addCleanup(signal.alarm, 0)
        self.folder = Path(tempfile.mkdtemp(prefix="lifegrpc-system-"))
        self.addCleanup(shutil.rmtree, self.folder)

    def archive(self):
        """The real archive if it is at hand, or else one of many samples."""
        if "LIFEGRPC_DATA" in os.environ:
            return Path(os.environ["LIFEGRPC_DATA"]) / "hmd/hmd_statistics.zip"
        with zipfile.ZipFile(self.folder / "samples.zip", "w", zipfile.ZIP_DEFLATED) as files:
            for copy in range(80):
                files.writestr(f"{copy}.csv", SAMPLE.read_text().replace("USA", f"US{copy}"))
        return self.folder / "samples.zip"

    def released(self, pattern):
        """The one artefact of tools/release.sh that matches."""
        (artefact,) = RELEASE.glob(pattern)
        return artefact

    def tls(self):
        """A server's settings for a new certificate, which is left in certificate.pem."""
        key, certificate = self.folder / "key.pem", self.folder / "certificate.pem"
        run("openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=lifegrpc", "-days", "1",
            "-addext", "subjectAltName=IP:127.0.0.1,DNS:lifegrpc.test", "-keyout", key, "-out", certificate)
        return {"Kestrel__Certificates__Default__Path": str(certificate),
                "Kestrel__Certificates__Default__KeyPath": str(key)}

    def start(self, *command, **options):
        """Returns the process; what it prints goes to its .log unless it is piped."""
        log = self.folder / f"{len(list(self.folder.glob('*.log')))}.log"
        with log.open("w") as output:
            process = subprocess.Popen([str(part) for part in command], **{"stdout": output, **options})
        process.log = log
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def serve(self, *command, **options):
        server = self.start(*(command or [LIFEGRPC, "serve"]), "--port", "0", **options)
        server.address = until(lambda: re.search(r"listening on: https?://(\S+)\n", server.log.read_text()))[1]
        return server
