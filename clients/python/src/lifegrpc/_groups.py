"""A data frame's keys: sent so that they tell its tables apart, and put back in the results as they were."""

import re
import warnings
from typing import Any, Iterable, Mapping, Optional, Sequence

import numpy as np
import pandas as pd
from pandas.core.groupby import DataFrameGroupBy

from ._arguments import listed, pairs, parts
from ._notices import LifeGrpcWarning

# The reader tidies text and knows words for "missing", so each group also goes with a mark that it leaves alone.
_MARK = "lifegrpc_group"
_MARKED = re.compile(rf"(?:; | )?{_MARK}=(g[0-9]+)")
_MISSING = "(missing)"
_NUMBERS_WITH_A_ROLE = ("sex", "gender", "year")
_SEXES = {"f": "female", "women": "female", "2": "female", "m": "male", "men": "male", "1": "male", "total": "both"}


class Groups:
    """The groups that `by` or a GroupBy names, or else those that the reader finds.

    Attributes:
        data: What to send.
        key_headers: Columns to name as keys.
    """

    def __init__(self, data: Any, reading: Mapping[str, Any]) -> None:
        self.data = data
        self.key_headers: list[str] = []
        self._by = list(dict.fromkeys(listed(reading.get("by"))))
        self._marks: dict[str, int] = {}
        self._values: Optional[pd.DataFrame] = None
        self._levels: list[Any] = []
        self._merged = [*parts(reading.get("sum")), *parts(reading.get("strata")), reading.get("causes")]
        if isinstance(data, DataFrameGroupBy):
            self._by = self._by or _names(data)
            self.data = data = data.obj
        if not isinstance(data, pd.DataFrame):
            if self._by:
                raise TypeError("by names columns of one data frame. For files, give columns={'key': [...]}.")
            return
        self._values = flat(data)
        self._levels = [name for name in data.index.names if name is not None]
        if self._by:
            self._mark(self._values, reading)

    def restore(self, result: pd.DataFrame) -> pd.DataFrame:
        """The result with a column for each key."""
        frame = self._values
        if frame is None or "keys" not in result or not frame.columns.is_unique:
            return result
        found = {name: (frame[name], rows) for name, rows in self._rows(frame, result, "")}
        if "second_keys" in result:
            for name, rows in self._rows(frame, result, "second_"):
                found[f"second_{name}"] = frame[name], rows
        for name in {"keys", "second_keys", "worst_table"}.intersection(result) if self._by else ():
            result[name] = result[name].map({text: unmarked(text) for text in result[name].unique()})
        for name, (column, rows) in found.items():
            if name in result and _differs(result[name], column, rows):
                result[f"lifegrpc_{name}"] = result[name]
            result[name] = column.array.take(rows)
        return result

    def _mark(self, frame: pd.DataFrame, reading: Mapping[str, Any]) -> None:
        for name in self._by:
            if list(frame.columns).count(name) != 1:
                raise ValueError(f"by: {name!r} is not one of the columns {list(frame.columns)}.")
            if name in self._merged:
                raise ValueError(f"by: {name!r} cannot tell tables apart and also be in sum or causes.")
        codes = np.column_stack([pd.factorize(frame[name])[0] for name in self._by])
        _, firsts, group_of_row = np.unique(codes, axis=0, return_index=True, return_inverse=True)
        self._marks = {f"g{group}": row for group, row in enumerate(firsts)}

        named = [str(header) for _, given in pairs(reading.get("columns"), "columns") for header in listed(given)]
        sent = frame.copy()
        for name in self._by:
            column = frame[name]
            is_text = all(isinstance(value, str) for value in column.dropna().unique())
            has_role = str(name).lower() in _NUMBERS_WITH_A_ROLE and column.notna().all()
            # Text is left to the reader, which knows sexes and places. A number could be taken for a measure.
            if not (is_text or has_role or str(name) in named):
                self.key_headers.append(str(name))
            sent[name] = column.astype(object).map(_text).replace("", _MISSING)
        sent[_MARK] = np.array(list(self._marks), dtype=object)[group_of_row.ravel()]
        self.key_headers.append(_MARK)
        self.data = sent

    def _rows(self, frame: pd.DataFrame, result: pd.DataFrame, side: str) -> Iterable[tuple[Any, Any]]:
        """For each key, a row of the input with each result's value."""
        keys = result[f"{side}keys"]
        distinct = keys.unique()
        marks = {text: found[1] for text in distinct if (found := _MARKED.search(text))}
        is_marked = bool(self._by) and keys.isin(list(marks)).all()
        if is_marked:
            rows = keys.map(marks).map(self._marks).to_numpy()
            yield from ((name, rows) for name in self._by)
        for name in frame.columns:
            if is_marked and name in self._by:
                continue
            is_key = name in self._by or name in self._levels
            stated = re.compile(rf"(?:^|; )(?i:{re.escape(str(name))})=(.*?)(?=; [^;=]+=|$)")
            values = {text: found[1] for text in distinct if (found := stated.search(unmarked(text)))}
            candidates = [keys.map(values)] if values else []
            if is_key and not values:
                candidates = [result[side + own] for own in ("population", "sex", "year") if _may_be(name, own, result)]
            if is_key and len(frame[name].unique()) == 1:
                yield name, np.zeros(len(result), dtype=int)
            elif (rows := _matched(frame[name], candidates)) is not None:
                yield name, rows
            elif name in self._by:
                raise ValueError(f"by: a result spans several values of {name!r}. `fit` keeps apart only populations "
                                 f"and sexes, so give columns={{'population': {name!r}}}, or leave it out of by.")
            elif is_key and name not in result and name not in self._merged and _are_names(frame[name]):
                warnings.warn(LifeGrpcWarning(
                    f"No result is named by the index level {name!r}, and one may hold several of its values. "
                    f"To keep them apart, give by={name!r}.", "COLUMN_IGNORED"), stacklevel=2)


def flat(frame: pd.DataFrame) -> pd.DataFrame:
    """The frame with its named index as columns."""
    if all(name is None for name in frame.index.names):
        return frame
    repeated = [name for name in frame.index.names if name in frame.columns]
    if len(repeated) == frame.index.nlevels:
        return frame.reset_index(drop=True)
    return (frame.droplevel(repeated) if repeated else frame).reset_index()


def unmarked(text: str) -> str:
    """Keys, or a message, without the groups' marks."""
    return _MARKED.sub("", text).removeprefix("; ")


def _names(grouped: Any) -> list[Any]:
    if grouped.keys is None:
        index = grouped.obj.index
        return [index.names[level] if isinstance(level, int) else level for level in listed(grouped.level)]
    names = grouped.keys if isinstance(grouped.keys, list) else [grouped.keys]
    if not all(isinstance(name, (str, int)) for name in names):
        raise TypeError("Group by the names of columns. Put a computed key in a column first.")
    return names


def _differs(own: pd.Series, given: pd.Series, rows: Any) -> bool:
    """Whether a result's column reads otherwise than these rows of the input's. Each pair is looked at once."""
    is_new = ~pd.DataFrame({"own": own, "row": rows}).duplicated().to_numpy()
    return list(map(str, own[is_new])) != list(map(str, given.array.take(rows[is_new])))


def _may_be(level: Any, own: str, result: pd.DataFrame) -> bool:
    """A level that the result has a column for, such as age, is no other column in disguise."""
    return level == own or level not in result


def _are_names(column: pd.Series) -> bool:
    """Ages and their groups have digits, and name no table."""
    return any(isinstance(value, str) for value in column.unique()) and not all(
        re.search("[0-9]", str(value)) for value in column.unique())


def _text(value: Any) -> str:
    if pd.isna(value):
        return ""
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


def _matched(column: pd.Series, candidates: Sequence[pd.Series]) -> Any:
    """The column's rows for the first candidate of which every value is just one of the column's."""
    if not candidates:
        return None
    rows: dict[str, list[int]] = {}
    for row in np.flatnonzero(~column.duplicated()):
        rows.setdefault(_text(column.iloc[row]).strip().casefold(), []).append(row)
    for candidate in candidates:
        known = {_SEXES.get(text, text): row for text, row in rows.items()} if candidate.name == "sex" else rows
        found = {value: known.get(_text(value).casefold(), []) for value in candidate.unique()}
        if all(len(matches) == 1 for matches in found.values()):
            return candidate.map({value: matches[0] for value, matches in found.items()}).to_numpy()
    return None
