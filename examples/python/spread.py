"""Spreads the files of a zip over LifeGrpc replicas with Dask."""

import sys
import zipfile
from typing import Optional

import grpc
import pandas as pd
from distributed import Client

from estimate import estimate


def estimate_entry(entry: str, address: str, archive: str) -> pd.DataFrame:
    with grpc.insecure_channel(address) as channel, zipfile.ZipFile(archive) as files, files.open(entry) as file:
        return estimate(channel, file, f"{archive}/{entry}", from_folder=True)


def main(address: str, archive: str, scheduler: Optional[str] = None) -> None:
    with zipfile.ZipFile(archive) as files:
        entries = [entry.filename for entry in files.infolist() if not entry.is_dir()]
    local = {"processes": False, "threads_per_worker": 4, "dashboard_address": None}
    with Client(scheduler) if scheduler else Client(**local) as dask:
        # A task gives all of a file's rows or none, so running it again repeats no row.
        tasks = dask.map(estimate_entry, entries, address=address, archive=archive, retries=5)
        frames = [frame for frame in dask.gather(tasks) if not frame.empty]
    pd.concat(frames).to_csv(sys.stdout, index=False)


if __name__ == "__main__":
    main(*sys.argv[1:])
