"""Reads tables that were sent as packed columns."""

import itertools
import math
from typing import Any, Sequence

import numpy as np

from ._cells import Columns, Messages, Runs

_DOUBLE = np.dtype("<f8")


def numbers(packed: Messages, names: Sequence[str]) -> Columns:
    """These columns, with NaN for the rows of a table that lacks one."""
    values = np.full((len(names), sum(table.rows for table in packed)), math.nan)
    columns = dict(zip(names, values))
    start = 0

    # Neighbours mostly have one shape, and are then taken as one array.
    for (rows, present), alike in itertools.groupby(packed, _shape):
        pieces = [table.values for table in alike]
        block = np.frombuffer(b"".join(pieces), _DOUBLE).reshape(len(pieces), len(present), rows)
        end = start + len(pieces) * rows
        for place, name in enumerate(present):
            if name in columns:
                columns[name][start:end].reshape(-1, rows)[:] = block[:, place]
        start = end
    return columns


def notes(packed: Messages) -> Runs:
    """Each row's notes."""
    runs = Runs([], [])
    for table in packed:
        if not table.notes:
            runs.add("", table.rows)
            continue
        for text, same in itertools.groupby(table.notes[:]):
            runs.add(text, len(list(same)))
    return runs


def _shape(packed: Any) -> tuple[int, list[str]]:
    return packed.rows, packed.names[:]
