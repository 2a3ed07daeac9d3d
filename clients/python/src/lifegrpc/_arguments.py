"""Turns Python values, or the command's own notation, into the contract's."""

import math
import os
import re
from typing import Any, Callable, Iterable, Mapping, Optional, Sequence, Union

from .v1 import estimate_pb2, stream_pb2

Path = Union[str, "os.PathLike[str]"]
Numbers = Union[float, str, Iterable[Union[float, str]], None]
Texts = Union[str, Iterable[str], None]
Pairs = Union[str, Mapping[Any, Any], Sequence[Any], None]
Rules = Union[Path, Iterable[Path], None]

# Takes an argument's value and its name, and gives its field's value.
Converter = Callable[[Any, str], Any]

_RANGE = re.compile(r"([\d.]+?)(?:-|\.\.)([\d.]+)(?::([\d.]+))?")
_MOST_IN_RANGE = 100_000


def listed(value: Any) -> list[Any]:
    """None, one value or many, as a list."""
    if value is None:
        return []
    if isinstance(value, (str, bytes, os.PathLike)) or not isinstance(value, Iterable):
        return [value]
    return list(value)


def parts(value: Any) -> list[Any]:
    """A list, in which a text may hold several values between commas."""
    found: list[Any] = []
    for item in listed(value):
        found += [part.strip() for part in item.split(",")] if isinstance(item, str) else [item]
    return found


def switch(value: Any, argument: str) -> Optional[bool]:
    """On or off, or None."""
    return None if value is None else bool(value)


def text(value: Optional[str], argument: str) -> Optional[str]:
    """A text as it is, or None."""
    return value


def texts(value: Texts, argument: str) -> list[str]:
    """Texts that may hold commas."""
    return listed(value)


def separated_texts(value: Any, argument: str) -> list[str]:
    """Texts between commas. A number stands for its digits."""
    return [str(part) for part in parts(value)]


def number(value: Any, argument: str) -> float:
    """A finite number."""
    try:
        converted = float(value)
    except (TypeError, ValueError):
        converted = math.nan
    if not math.isfinite(converted):
        raise ValueError(f"{argument}: {value!r} is not a number.")
    return converted


def optional(value: Any, argument: str) -> Optional[float]:
    """A finite number, or None."""
    return None if value is None else number(value, argument)


def whole(value: Any, argument: str) -> int:
    """A whole number."""
    converted = number(value, argument)
    if not converted.is_integer():
        raise ValueError(f"{argument}: {value!r} is not a whole number.")
    return int(converted)


def optional_whole(value: Any, argument: str) -> Optional[int]:
    """A whole number, or None."""
    return None if value is None else whole(value, argument)


def numbers(value: Numbers, argument: str) -> list[float]:
    """Numbers, and ranges written FIRST-LAST or FIRST-LAST:STEP."""
    found = []
    for part in parts(value):
        match = _RANGE.fullmatch(part) if isinstance(part, str) else None
        if match is None:
            found.append(number(part, argument))
            continue
        first, last, step = (number(group, argument) for group in match.groups("1"))
        if not (step > 0 and 0 <= (last - first) / step < _MOST_IN_RANGE):
            raise ValueError(f"{argument}: {part!r} is not a rising range such as 5-100:5.")
        steps = int((last - first) / step + 1e-9)
        found += [round(first + i * step, 10) for i in range(steps + 1)]
    return found


def pairs(value: Pairs, argument: str) -> list[tuple[Any, Any]]:
    """The items of a mapping or a Series, a pair, a list of pairs, or texts such as `5=0.96,60=0.8`."""
    if value is not None and hasattr(value, "items"):
        return list(value.items())
    found = []
    for part in _one_or_many_pairs(value):
        pair = [side.strip() for side in part.split("=", 1)] if isinstance(part, str) else listed(part)
        if len(pair) != 2:
            raise ValueError(f"{argument}: {part!r} is not a name or an age with its value.")
        found.append((pair[0], pair[1]))
    return found


def age_values(value: Pairs, argument: str) -> list[estimate_pb2.AgeValue]:
    """A number for each of some ages."""
    return [
        estimate_pb2.AgeValue(age=number(age, argument), value=number(known, argument))
        for age, known in pairs(value, argument)
    ]


def age_value(value: Pairs, argument: str) -> Optional[estimate_pb2.AgeValue]:
    """One age with its number, or None."""
    given = age_values(value, argument)
    if len(given) > 1:
        raise ValueError(f"{argument} takes one age with its value.")
    return given[0] if given else None


def by_whole_age(value: Pairs, argument: str) -> dict[int, float]:
    """A number for each of some whole ages."""
    given = age_values(value, argument)
    values = {whole(known.age, argument): known.value for known in given}
    if len(values) < len(given):
        raise ValueError(f"{argument}: an age is given twice.")
    return values


def age_range(value: Any, argument: str) -> estimate_pb2.AgeRange:
    """`(20, 60)` or `"20-60"`."""
    ends = value.split("-") if isinstance(value, str) else listed(value)
    if len(ends) != 2:
        raise ValueError(f"{argument}: {value!r} is not a range of ages such as (20, 60).")
    return estimate_pb2.AgeRange(from_age=number(ends[0], argument), to_age=number(ends[1], argument))


def age_ranges(value: Pairs, argument: str) -> list[estimate_pb2.AgeRange]:
    """One range of ages, or many."""
    return [age_range(part, argument) for part in _one_or_many_pairs(value)]


def year_ranges(value: Numbers, argument: str) -> list[stream_pb2.YearRange]:
    """Years that follow each other are one range, since a table of several years must lie within one."""
    ranges: list[stream_pb2.YearRange] = []
    follows_year = False
    for part in parts(value):
        ends = part.split("-", 1) if isinstance(part, str) else [part]
        first, last = whole(ends[0], argument), whole(ends[-1], argument)
        if follows_year and len(ends) == 1 and first == ranges[-1].last + 1:
            ranges[-1].last = last
        else:
            ranges.append(stream_pb2.YearRange(first=first, last=last))
        follows_year = len(ends) == 1
    return ranges


def choice(value: Optional[str], argument: str, words: Mapping[str, Any]) -> Any:
    """The contract's value for a word; None for None."""
    if value is None:
        return None
    if str(value).lower() not in words:
        raise ValueError(f"{argument}: {value!r} is not one of {', '.join(words)}.")
    return words[value.lower()]


def one_of(words: Mapping[str, Any]) -> Converter:
    """A converter of these words."""
    return lambda value, argument: choice(value, argument, words)


def matrix_values(matrix: Any) -> list[float]:
    """A square matrix's values by rows, from rows of numbers or a text such as `0.5,0;0.3,0.8`."""
    rows = [parts(row) for row in (matrix.split(";") if isinstance(matrix, str) else getattr(matrix, "values", matrix))]
    if any(len(row) != len(rows) for row in rows):
        raise ValueError(f"matrix: each of the {len(rows)} rows needs {len(rows)} values.")
    return [number(value, "matrix") for row in rows for value in row]


def _one_or_many_pairs(value: Any) -> list[Any]:
    items = parts(value)
    is_one_pair = len(items) == 2 and not any(isinstance(item, Iterable) for item in items)
    return [items] if is_one_pair else items
