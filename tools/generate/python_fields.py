"""Python: the columns that are merely a field of a result.

Each has its field's name, and they come in the order of declaration. A field's comment may say otherwise, as in
"Column: sd.", "Column: cause, after age." or "No column." Lists, other messages and plain truth values are left to
_columns.py.
"""

import re
from typing import NamedTuple, Optional

from contract import Contract, Field, constant
from output import PYTHON_PACKAGE, Files, banner, joined

# The messages whose fields _columns.py shows.
_SHOWN = (
    "AgeContribution", "CauseRates", "CensusEstimate", "CompleteTable", "CurvePoint", "Estimate", "Fit", "FitErrors",
    "GroupSurvival", "InequalityIndex", "LawFit", "LawParameter", "Profile", "StageExpectancy",
)

# Its columns arrive packed, so only their names are needed.
_PACKED = "TableRow"
_STATED = re.compile(r"\bColumn: (\w+)(?:, after (\w+))?\.")


class _Column(NamedTuple):
    name: str
    after: Optional[str]
    field: Field


def files(contract: Contract) -> Files:
    lines = [
        f"# {banner('the contract')}",
        '"""The columns that are merely a field of a result: each one\'s name, its field, and how to read it."""',
        "",
        "from . import _cells as cells, _words as words",
    ]
    for message in _SHOWN:
        entries = [_entry(column) for column in _columns(contract, message)]
        lines += ["", f"{constant(message)}: cells.Fields = [", *entries, "]"]
    names = [f'    "{name}",' for column in _columns(contract, _PACKED) for name in _packed_names(column)]
    lines += ["", f"{constant(_PACKED)} = [", *names, "]"]
    return {f"{PYTHON_PACKAGE}/_fields.py": joined(lines)}


def _columns(contract: Contract, message: str) -> list[_Column]:
    return _ordered(message, [column for field in contract.messages[message] if (column := _column(field))])


def _entry(column: _Column) -> str:
    reader = _reader(column.field)
    if reader is None:
        raise SystemExit(f"{column.field.name}: a column with limits can be read only from {_PACKED}.")
    return f'    ("{column.name}", "{column.field.name}", cells.{reader}),'


def _packed_names(column: _Column) -> list[str]:
    endings = ["", "_lower", "_upper"] if _has_limits(column.field) else [""]
    return [column.name + ending for ending in endings]


def _has_limits(field: Field) -> bool:
    return field.type_name == "ExpectedYears"


def _column(field: Field) -> Optional[_Column]:
    is_plain = _reader(field) is not None or _has_limits(field)
    if not is_plain or "No column." in field.comment:
        return None
    stated = _STATED.search(field.comment)
    if stated is None and "Column:" in field.comment:
        raise SystemExit(f'{field.name}: write "Column: NAME." or "Column: NAME, after OTHER." in its comment.')
    name, after = (stated[1], stated[2]) if stated else (field.name, None)
    return _Column(name, after, field)


def _reader(field: Field) -> Optional[str]:
    if field.is_repeated:
        return None
    if field.kind == "enum":
        return f"worded(words.{constant(field.type_name)})"
    if field.kind == "string":
        return "texts"
    if field.is_optional:
        return {"double": "optional", "int32": "optional", "int64": "optional", "bool": "truths"}.get(field.kind)
    return {"double": "required", "int32": "whole", "int64": "whole"}.get(field.kind)


def _ordered(message: str, columns: list[_Column]) -> list[_Column]:
    ordered = [column for column in columns if column.after is None]
    for column in columns:
        if column.after is None:
            continue
        names = [placed.name for placed in ordered]
        if column.after not in names:
            raise SystemExit(f"{message}: {column.name} cannot come after {column.after}, only after one of {names}.")
        ordered.insert(names.index(column.after) + 1, column)
    return ordered
