"""The command on this machine, and a private server that it runs."""

import atexit
import os
import re
import shutil
import subprocess
import tempfile
import threading
from typing import IO, Optional

from ._notices import LifeGrpcError

_BUNDLED = os.path.join(os.path.dirname(__file__), "bin", "lifegrpc.exe" if os.name == "nt" else "lifegrpc")
_NO_COMMAND = (
    "This package was installed without the lifegrpc command, and none is on the PATH. Install a release's wheel, "
    "which holds it, or build it from LifeGrpc's source with "
    "`dotnet publish src/Cli -c Release -o DIR` and put DIR on the PATH, "
    "or use a server that runs elsewhere with lifegrpc.Client(address)."
)

# Settings that are meant for another server must not put this one behind tokens or TLS, or on another port.
_SERVER_SETTINGS = ("authentication__", "kestrel__", "aspnetcore_", "logging__", "otel_", "urls", "lifegrpc__host")


def command() -> str:
    """Where the lifegrpc command is: in this package, or else on the PATH."""
    if os.path.isfile(_BUNDLED):
        return _BUNDLED
    found = shutil.which("lifegrpc")
    if found is None:
        raise LifeGrpcError(_NO_COMMAND, "COMMAND_NOT_FOUND")
    return os.path.abspath(found)


class PrivateServer:
    """A server on loopback. It stops when its standard input closes, so it cannot outlive this process."""

    def __init__(self) -> None:
        self._turn = threading.Lock()
        self._process: Optional["subprocess.Popen[str]"] = None
        self._owner = 0
        self._address = ""

    def address(self) -> str:
        """Starts the server if this process has none running."""
        with self._turn:
            is_running = self._process is not None and self._owner == os.getpid() and self._process.poll() is None

            # A start that was interrupted leaves a process with no address, whose log nobody reads.
            if not is_running or not self._address:
                self._address = ""
                self.stop()
                self._address = self._start()
            return self._address

    def stop(self) -> None:
        """Stops the server, unless it belongs to the process that this one was forked from."""
        process, self._process = self._process, None
        atexit.unregister(self.stop)
        if process is None or process.stdin is None:
            return
        process.stdin.close()
        if self._owner == os.getpid():
            process.kill()
            process.wait()

    def _start(self) -> str:
        settings = {name: value for name, value in os.environ.items() if not name.lower().startswith(_SERVER_SETTINGS)}

        # An empty folder has no appsettings.json. A session of its own keeps Ctrl-C at a prompt from reaching it.
        with tempfile.TemporaryDirectory() as empty:
            process = subprocess.Popen(
                [command(), "serve", "--port", "0", "--set", "LifeGrpc:StopWithInput=true"],
                stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8",
                errors="replace", env={**settings, "DOTNET_CONTENTROOT": empty}, start_new_session=True)
            self._process, self._owner = process, os.getpid()
            atexit.register(self.stop)
            said = ""
            for line in process.stdout or []:
                said += line
                if found := re.search(r"listening on: (\S+)", line):
                    threading.Thread(target=_drain, args=[process.stdout], daemon=True).start()
                    return found[1]
        raise LifeGrpcError(f"`lifegrpc serve` did not start: {said.strip()}", "SERVER_UNREACHABLE")


def _drain(log: IO[str]) -> None:
    with log:
        while log.readline():
            pass
