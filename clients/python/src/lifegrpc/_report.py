"""The report, which the command draws."""

import os
import re
import subprocess
import tempfile
from typing import Any, Iterator, Mapping

import pandas as pd

from ._arguments import Path, age_range, listed, pairs, year_ranges
from ._connection import Connection
from ._notices import Notice, nothing_found, warn
from ._server import command
from ._sources import Data, csv_pieces, named

_SAID = re.compile(r"(.*?): (?:(note|warning|rejected): )?(.*?)(?: \(([A-Z_]+)\)(?: Try: (.*))?)?")


def write(connection: Connection, data: Data, output: Path, arguments: Mapping[str, Any]) -> None:
    """Runs `lifegrpc report` against the connection's server."""
    settings = {**os.environ, "LIFEGRPC_TOKEN": connection.token() or ""}
    if connection.root_certificates:
        settings["SSL_CERT_FILE"] = os.fspath(connection.root_certificates)
    with tempfile.TemporaryDirectory() as folder:
        paths = [_path_of(name, part, folder) for name, part in named(data)]
        call = [command(), "report", f"--output={os.path.expanduser(output)}", f"--server={connection.address()}",
                "--quiet", "--all-notices", *_flags({**arguments, "insecure_token": connection.insecure_token}),
                "--", *paths]
        done = subprocess.run(call, env=settings, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8",
                              timeout=connection.timeout)
    notices = list(_notices(done.stderr))
    has_failed = any(notice.place == "lifegrpc" and notice.severity == "rejected" for notice in notices)
    if has_failed or "Nothing was found" in done.stderr or done.returncode not in (0, 1):
        raise nothing_found(notices)
    warn(notices)


def _path_of(name: str, part: Any, folder: str) -> str:
    if isinstance(part, str):
        return part
    path = os.path.join(folder, f"{name}.csv")
    with open(path, "wb") as file:
        file.writelines(csv_pieces(part) if isinstance(part, pd.DataFrame) else part)
    return path


def _flags(arguments: Mapping[str, Any]) -> Iterator[str]:
    for name, value in arguments.items():
        flag = f"--{name.replace('_', '-')}"
        if isinstance(value, bool):
            yield from [flag] if value else []
        elif name in ("years", "skip_years") and not isinstance(value, str):
            yield from (f"{flag}={years.first}-{years.last}" for years in year_ranges(value, name))
        elif name == "dying":
            spans = ((age_range(ages, name), probability) for ages, probability in pairs(value, name))
            yield from (f"{flag}={span.from_age}-{span.to_age}={probability}" for span, probability in spans)
        elif name in ("where", "columns", "first", "second", "survival", "expectancy"):
            yield from (f"{flag}={key}={one}" for key, values in pairs(value, name) for one in listed(values))
        else:
            yield from (f"{flag}={one}" for one in listed(value))


def _notices(said: str) -> Iterator[Notice]:
    for line in said.splitlines():
        if found := _SAID.fullmatch(line):
            place, severity, message, reason, _ = found.groups()
            yield Notice(severity or "rejected", reason or "INVALID_OPTIONS", message, place)
