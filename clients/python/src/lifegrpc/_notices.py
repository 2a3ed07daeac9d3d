"""Notices as warnings, and failures as exceptions."""

import os
import sys
import warnings
from typing import Any, Iterable, Mapping, NamedTuple, Optional, Sequence

from . import _labels as labels, _words as words
from .v1 import stream_pb2

_LEAVE_NO_ROWS = ("AGE_OUTSIDE_TABLE", "NOTHING_SELECTED")
_MOST_SHOWN = {"warning": 3, "rejected": 20}

# The contract's options whose arguments have other names.
_ARGUMENTS = {
    "sheets": "sheet", "from_ages": "from_age", "to_ages": "to_age", "aged_one_and_over": "total",
    "basis": "build_from", "default_sex": "assume_sex", "populations": "population", "keys": "where",
}


class LifeGrpcError(Exception):
    """A call failed, or gave no results.

    Attributes:
        reason: A stable name for the cause, such as INVALID_RULE; docs/reasons.md in the source explains each.
        metadata: Further facts, such as the limit that was passed.
    """

    def __init__(self, message: str, reason: str, metadata: Optional[Mapping[str, str]] = None) -> None:
        super().__init__(message, reason, metadata)
        self.reason = reason
        self.metadata = dict(metadata or {})

    def __str__(self) -> str:
        message = str(self.args[0])
        return message if self.reason in message else f"{message} ({self.reason})"


class LifeGrpcWarning(UserWarning):
    """Results rest on an assumption, or the input looks doubtful.

    Attributes:
        reason: A stable name for the cause, such as SCALE_ASSUMED; docs/reasons.md in the source explains each.
    """

    def __init__(self, message: str, reason: str = "") -> None:
        super().__init__(message)
        self.reason = reason


class RejectedWarning(LifeGrpcWarning):
    """A table or file could not be used, so its rows are missing from the results."""


# A tuple, so that pandas can write a result's attrs as JSON, as it does into Parquet.
class Notice(NamedTuple):
    """Something to know about the input. A result has all of its notices in `attrs["notices"]`.

    Attributes:
        severity: "note", "warning" or "rejected".
        reason: A stable name for the cause.
        message: The cause in plain words.
        place: The file, with its sheet and line if they are known.
        table: The table's name, if it is about one.
        remedies: Arguments, with their values, of which any one would settle it.
    """

    severity: str
    reason: str
    message: str
    place: str = ""
    table: str = ""
    remedies: tuple[tuple[str, Any], ...] = ()

    def __str__(self) -> str:
        said = ": ".join(filter(None, [self.place, self.table, self.message]))
        return f"{said} ({self.reason}){advice(self.remedies)}"

    def __deepcopy__(self, _: Any) -> "Notice":
        # pandas copies a frame's attrs at every step.
        return self


def notice(sent: stream_pb2.Notice) -> Notice:
    """A notice in this package's terms."""
    sheet = f"[{sent.sheet}]" if sent.sheet else ""
    line = f":{sent.line}" if sent.HasField("line") else ""
    return Notice(
        labels.word(words.SEVERITY, sent.severity), sent.reason, sent.message, sent.file + sheet + line,
        labels.name(sent.table), tuple(remedy(offered.option, offered.value) for offered in sent.remedies),
    )


def remedy(option: str, value: str) -> tuple[str, Any]:
    """An option of the contract as an argument. One without a value is a switch."""
    return _ARGUMENTS.get(option, option), value or True


def advice(remedies: Iterable[tuple[str, Any]]) -> str:
    """A sentence to follow a message; empty if there is no remedy."""
    choices = " or ".join(f"{argument}={value!r}" for argument, value in remedies)
    return f" Try: {choices}" if choices else ""


def warn(notices: Iterable[Notice]) -> None:
    """One warning for each kind of warning or rejection."""
    kinds: dict[tuple[str, str], list[Notice]] = {}
    for one in notices:
        if one.severity != "note":
            kinds.setdefault((one.severity, one.reason), []).append(one)
    for (severity, reason), alike in kinds.items():
        category = RejectedWarning if severity == "rejected" else LifeGrpcWarning
        _warn_caller(category(_folded(alike, _MOST_SHOWN.get(severity, 1)), reason))


def nothing_found(notices: Sequence[Notice]) -> LifeGrpcError:
    """The error for a call without results, by its gravest cause."""
    for severity in ("rejected", "warning", "note"):
        if causes := [one for one in notices if one.severity == severity]:
            causes.sort(key=lambda one: one.reason not in _LEAVE_NO_ROWS)
            return LifeGrpcError(_folded(causes, _MOST_SHOWN["rejected"]), causes[0].reason)
    return LifeGrpcError("Nothing was found to work on.", "NOT_A_LIFE_TABLE")


def _folded(notices: Sequence[Notice], most: int) -> str:
    lines = [str(one) for one in notices[:most]]
    if len(notices) > most:
        lines.append(f"And {len(notices) - most:,} more like these.")
    return "\n".join(lines)


def _warn_caller(warning: LifeGrpcWarning) -> None:
    frame = sys._getframe()
    while frame.f_back is not None and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame = frame.f_back

    # Without a registry, a line that is run again warns again; warnings.warn would keep the second time quiet.
    warnings.warn_explicit(warning, type(warning), frame.f_code.co_filename, frame.f_lineno,
                           frame.f_globals.get("__name__", "__main__"))
