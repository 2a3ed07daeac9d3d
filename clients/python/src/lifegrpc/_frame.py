"""Joins batches of columns into a data frame, without holding any column twice."""

import math
import re
from typing import Any, Iterable, Sequence

import numpy as np
import pandas as pd

from ._cells import Columns, Runs

_KEY = re.compile(r"(?:^|; )([^;=]*)=(.*?)(?=; [^;=]+=|$)", re.DOTALL)
_YEARS = ("year", "second_year", "worst_year")


def frame(batches: Iterable[Columns]) -> pd.DataFrame:
    """The batches' rows, one after another. With no batch it is empty."""
    gathered: dict[str, Any] = {}
    for batch in batches:
        for name, part in batch.items():
            if _is_numbers(part):
                # This grows in place, so that the batch can be let go.
                gathered.setdefault(name, bytearray()).extend(np.ascontiguousarray(part).data)
            else:
                gathered.setdefault(name, []).append(part)

    # A copy would merge the columns of each type, and so double the memory.
    return pd.DataFrame({name: _joined(name, parts) for name, parts in gathered.items()}, copy=False)


def with_key_columns(result: pd.DataFrame, own: set[str]) -> pd.DataFrame:
    """Adds a column for each key after `keys`, unless a data frame's own has come back. `own` are the command's."""
    if "keys" not in own:
        return result
    pairs = {text: dict(_KEY.findall(text)) for text in result["keys"].unique()}
    place = list(result.columns).index("keys")
    for name in dict.fromkeys(name for keys in pairs.values() for name in keys):
        header = f"{name}_key" if name in own else name
        if header not in result:
            place += 1
            result.insert(place, header, result["keys"].map({text: keys.get(name, "") for text, keys in pairs.items()}))
    return result


def _is_numbers(part: Any) -> bool:
    return isinstance(part, np.ndarray) and part.dtype == float


def _joined(name: str, parts: Any) -> Any:
    if isinstance(parts, bytearray):
        return np.frombuffer(parts)
    if isinstance(parts[0], Runs):
        texts = _listed(name, [part.texts for part in parts])
        distinct = texts if isinstance(texts, np.ndarray) else np.array(texts, dtype=object)
        return distinct.repeat(np.concatenate([part.sizes for part in parts]))
    if isinstance(parts[0], list):
        return _listed(name, parts)
    if isinstance(parts[0], np.ndarray):
        return np.concatenate(parts)
    return pd.concat(map(pd.Series, parts)).array


def _listed(name: str, parts: Sequence[list[Any]]) -> Any:
    values = [value for part in parts for value in part]
    return _years_as_numbers(values) if name in _YEARS else values


def _years_as_numbers(texts: list[str]) -> Any:
    """Single years are numbers. Among spans such as 1816-1819, all stay texts."""
    distinct = set(texts)
    if any("-" in text[1:] for text in distinct):
        return [text or math.nan for text in texts]
    numbers = {text: int(text) if text else math.nan for text in distinct}
    return np.array([numbers[text] for text in texts])
