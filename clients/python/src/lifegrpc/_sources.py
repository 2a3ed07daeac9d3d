"""A call's input: paths, data frames, open files, datasets and typed numbers, as messages that can be sent again."""

import os
import zipfile
from dataclasses import dataclass
from typing import IO, Any, Iterable, Iterator, Mapping, Optional, Sequence, Union

import numpy as np
import pandas as pd
from pandas.core.groupby import DataFrameGroupBy

from ._arguments import Path, Texts, listed
from ._groups import Groups, flat
from .v1.stream_pb2 import FileChunk, Input

One = Union[Path, pd.DataFrame, IO[bytes], "ZipEntry"]
Data = Union[One, DataFrameGroupBy, Sequence[One], Mapping[str, One], None]

_CHUNK_BYTES = 1 << 18
_ROWS_AT_ONCE = 20_000
_FEW_FILES = 10
_MOST_BYTES_HELD = 64 << 20


@dataclass(frozen=True)
class ZipEntry:
    """One file of an archive, for a worker that reads no other."""

    archive: str
    name: str


def are_few_files(data: Data) -> bool:
    """Whether one of the inputs may be the others' survey of health, for which their tables must wait."""
    if not isinstance(data, (list, tuple, dict)):
        return False
    paths = [part for _, part in named(data) if isinstance(part, str)]
    are_small = all(map(os.path.isfile, paths)) and sum(map(os.path.getsize, paths)) <= _MOST_BYTES_HELD
    return 1 < len(data) <= _FEW_FILES and are_small


def whole_file(data: Any) -> FileChunk:
    """A small path or data frame that goes with a call's options."""
    (name, part), = named(data)
    return FileChunk(name=name, data=b"".join(message.chunk.data for message in _upload(name, part)))


class Source:
    """The input as it stood when a call began."""

    def __init__(self, data: Data, datasets: Texts = None, typed: Optional[Input] = None,
                 reading: Optional[Mapping[str, Any]] = None, roles: Sequence[tuple[Any, "Source"]] = ()) -> None:
        self._roles = roles
        self.groups = Groups(data, reading or {})
        self._named = named(self.groups.data)
        self._others = ([] if typed is None else [typed]) + [Input(dataset=name) for name in listed(datasets)]
        if not self._named and not self._others:
            raise ValueError("Give a path or a data frame to read.")
        self._stamps = self._stamp()
        streams = [part for _, part in self._named if _is_stream(part)]
        self._starts = [(stream, stream.tell()) for stream in streams if stream.seekable()]
        self.can_repeat: bool = len(self._starts) == len(streams) and all(source.can_repeat for _, source in roles)

    def has_changed(self) -> bool:
        """Whether any file was written, added or removed."""
        return self._stamp() != self._stamps or any(source.has_changed() for _, source in self._roles)

    def inputs(self) -> Iterator[Input]:
        """The messages, from the first."""
        for role, source in self._roles:
            for message in source.inputs():
                message.role = role
                yield message
        for stream, start in self._starts:
            stream.seek(start)
        for name, part in self._named:
            yield from _upload(name, part)
        yield from self._others

    def _stamp(self) -> list[tuple[str, int, int]]:
        files = [file for _, part in self._named if isinstance(part, str) for file in _files(part)]
        return [(file, (status := os.stat(file)).st_size, status.st_mtime_ns) for file in files]


def named(data: Data) -> list[tuple[str, Any]]:
    """Each input with its name, which is its population's if it has no column for that. Paths become texts."""
    given: list[tuple[str, Any]]
    if isinstance(data, Mapping):
        given = [(str(name), part) for name, part in data.items()]
    elif isinstance(data, pd.DataFrame) or _is_stream(data):
        given = [("data", data)]
    else:
        given = [(f"data{i + 1}", part) for i, part in enumerate(listed(data))]
    return [(name, _checked(part)) for name, part in given]


def csv_pieces(frame: pd.DataFrame) -> Iterator[bytes]:
    """A data frame as CSV, with every digit that it has and no other."""
    frame = flat(frame).copy(deep=False)
    headers = frame.columns
    frame.columns = range(len(headers))
    for position in frame.columns:
        frame[position] = _written(frame[position])
    frame.columns = headers
    for start in range(0, max(len(frame), 1), _ROWS_AT_ONCE):
        rows = frame.iloc[start:start + _ROWS_AT_ONCE]

        # Only the characters that end a line get quotes, and a text may hold either.
        yield rows.to_csv(index=False, header=start == 0, lineterminator="\r\n").encode()


def _written(column: pd.Series) -> Any:
    """A column in a form whose text keeps its meaning."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        return _written(column.astype(object).infer_objects()) if column.cat.categories.dtype.kind == "f" else column
    if column.dtype.kind == "m":
        raise TypeError("A column of durations has no unit. Divide it by one, such as pd.Timedelta(days=1).")
    if column.dtype.kind != "f":
        return column

    # Printed as 98765.0, survivors would claim a precision that they lack, and the safe bounds would trust it.
    values = column.to_numpy(dtype=float, na_value=np.nan)
    present = values[~np.isnan(values)]
    is_whole = (present == np.floor(present)) & (np.abs(present) < 2 ** 53)
    return pd.array(values, dtype="Int64") if is_whole.all() else column


def _is_stream(part: Any) -> bool:
    return not isinstance(part, pd.DataFrame) and hasattr(part, "read")


def _checked(part: Any) -> Any:
    if isinstance(part, (pd.DataFrame, ZipEntry)) or _is_stream(part):
        return part
    if not isinstance(part, (str, os.PathLike)):
        raise TypeError(f"Give a path, a data frame or an open file to read, not {type(part).__name__}.")
    return os.path.expanduser(part)


def _files(path: str) -> Iterator[str]:
    """In the command's order, without hidden files and without entering linked folders."""
    if not os.path.isdir(path):
        yield path
        return
    for name in sorted(os.listdir(path)):
        inner = f"{path.rstrip('/')}/{name}"
        if not name.startswith(".") and not (os.path.islink(inner) and os.path.isdir(inner)):
            yield from _files(inner)


def _upload(name: str, part: Any) -> Iterator[Input]:
    if isinstance(part, pd.DataFrame):
        yield from _chunks(f"{name}.csv", csv_pieces(part), from_folder=False)
    elif isinstance(part, ZipEntry):
        with zipfile.ZipFile(part.archive) as archive, archive.open(part.name) as entry:
            yield from _chunks(f"{part.archive}/{part.name}", _pieces(entry), from_folder=True)
    elif isinstance(part, str):
        for path in _files(part):
            with open(path, "rb") as file:
                yield from _chunks(path, _pieces(file), from_folder=path != part)
    else:
        own_name = getattr(part, "name", None)
        yield from _chunks(own_name if isinstance(own_name, str) else name, _pieces(part), from_folder=False)


def _pieces(file: IO[Any]) -> Iterator[bytes]:
    while piece := file.read(_CHUNK_BYTES):
        yield piece.encode() if isinstance(piece, str) else piece


def _chunks(name: str, pieces: Iterable[bytes], from_folder: bool) -> Iterator[Input]:
    for piece in pieces:
        for start in range(0, len(piece), _CHUNK_BYTES):
            yield Input(chunk=FileChunk(name=name, data=piece[start:start + _CHUNK_BYTES], from_folder=from_folder))
    yield Input(chunk=FileChunk(name=name, from_folder=from_folder, last=True))
