"""Spreads the files of an archive over replicas, with Dask."""

import contextlib
import os
import zipfile
from functools import partial
from typing import Any, Optional

import pandas as pd

from ._arguments import Path
from ._cells import Columns
from ._client import gather, whole_frame
from ._frame import with_key_columns
from ._commands import Call, Commands
from ._connection import Connection
from ._notices import Notice
from ._sources import ZipEntry

Part = tuple[list[Columns], list[Notice]]

# These look at one table at a time, so the files can go to different servers.
_COMMANDS = ("estimate", "profile", "curves", "table", "model", "law", "inspect")
_NEED_ALL_FILES = ("from_counts", "sum", "causes", "population_date", "dataset")


def spread(command: str, archive: Path, address: str, *, scheduler: Optional[str] = None, token: Optional[str] = None,
           insecure_token: bool = False, **arguments: Any) -> pd.DataFrame:
    """Runs a command on each file of a zip as a call of its own, and gives the rows that one call would.

    It needs Dask's `distributed`, which `pip install lifegrpc[dask]` adds.

    Args:
        command: "estimate", "profile", "curves", "table", "model", "law" or "inspect".
        archive: A zip, which every worker must find at this path.
        address: A balancer before the replicas.
        scheduler: A Dask scheduler's address; by default, threads in this process.
        token: A bearer token.
        insecure_token: Send the token without TLS, even beyond this machine.
        arguments: The command's own.
    """
    if command not in _COMMANDS or any(arguments.get(name) for name in _NEED_ALL_FILES):
        raise ValueError(f"Only {', '.join(_COMMANDS)} can be spread, and not with {', '.join(_NEED_ALL_FILES)}.")
    from distributed import Client as Dask

    with zipfile.ZipFile(archive) as files:
        entries = [ZipEntry(os.fspath(archive), name) for name in files.namelist() if _is_data(name)]
    with Dask(scheduler) if scheduler else Dask(processes=False, threads_per_worker=4, dashboard_address=None) as dask:
        # A task gives all of a file's rows or none, so running it again repeats no row.
        task = partial(_read, command, address, token, insecure_token, arguments)
        parts: list[Part] = dask.gather(dask.map(task, entries, retries=5, pure=False))
    notices = [notice for _, said in parts for notice in said]
    if any(batches for batches, _ in parts):
        # A file without the tables that were selected is only one part of the input.
        notices = [notice for notice in notices if notice.reason != "NOTHING_SELECTED"]
    frame = whole_frame([batch for batches, _ in parts for batch in batches], notices)
    return with_key_columns(frame, set(frame.columns))


class _Parts(Commands[Part]):
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def _run(self, call: Call) -> Part:
        said: list[Notice] = []
        return list(gather(self._connection, call, said)), said


def _is_data(name: str) -> bool:
    return not name.endswith("/") and not any(part.startswith(".") or part == "__MACOSX" for part in name.split("/"))


def _read(command: str, address: str, token: Optional[str], insecure_token: bool, arguments: dict[str, Any],
          entry: ZipEntry) -> Part:
    connection = Connection(address, token, None, None, resume_timeout=30, insecure_token=insecure_token)
    with contextlib.closing(connection):
        part: Part = getattr(_Parts(connection), command)(entry, **arguments)
        return part
