"""The arguments that all functions which read tables share."""

import functools
import inspect
import textwrap
from typing import Any, Callable, Mapping, Optional, TypeVar, cast

from . import _help, _recipes, _shared, _words as words
from ._arguments import Converter, Pairs, Texts, age_range, choice, listed, number, optional, pairs, parts, year_ranges
from .v1 import stream_pb2, table_pb2

Function = TypeVar("Function", bound=Callable[..., Any])

_DATA = "A path, a data frame or an open file, or several."
_BY = "Columns of a data frame that tell its tables apart. They come back in the result, as they were."
_COLUMN_BASES = {word: words.BASIS[word] for word in _shared.CHOICES["build_from"]}


def documented(function: Function) -> Function:
    """Adds a function's own arguments to its help."""
    meanings = _help.OWN.get(function.__name__, {})
    if "data" in inspect.signature(function).parameters:
        meanings = {"data": _DATA, **meanings}
    function.__doc__ = f"{inspect.getdoc(function)}\n\n{_section('Args', meanings)}"
    return function


def takes(shared: Mapping[str, Any]) -> Callable[[Function], Function]:
    """Spells out a function's `**reading` in its signature and its help, and refuses any other name."""
    def decorate(function: Function) -> Function:
        own = inspect.signature(function)
        parameters = [parameter for parameter in own.parameters.values() if parameter.kind != parameter.VAR_KEYWORD]
        for name, kind in shared.items():
            parameters.append(inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=kind))
        signature = own.replace(parameters=parameters)

        @functools.wraps(documented(function))
        def checked(*arguments: Any, **named: Any) -> Any:
            signature.bind(*arguments, **named)
            return function(*arguments, **named)

        # The options on rows stand among the function's own.
        meanings = {name: _BY if name == "by" else _help.SHARED[name] for name in shared if name not in _shared.ROWS}
        checked.__doc__ = f"{function.__doc__}\n\n{_section('Reading', meanings)}"
        setattr(checked, "__signature__", signature)
        return cast(Function, checked)
    return decorate


reads = takes({"by": Texts, **_shared.READING})
builds = takes({"by": Texts, **_shared.READING, **_shared.BUILDING})
gives_tables = takes({**_shared.ROWS, "by": Texts, **_shared.READING, **_shared.BUILDING})


def selection(given: Mapping[str, Any]) -> stream_pb2.Selection:
    """Which tables to read."""
    # A name may itself hold a comma, as "Korea, Republic of" does.
    names = [str(name) for name in listed(given.get("population"))]
    where = pairs(given.get("where"), "where")
    return stream_pb2.Selection(
        populations=list(dict.fromkeys(parts(names) + names)),
        sexes=[choice(sex, "sex", words.SEX) for sex in parts(given.get("sex"))],
        years=year_ranges(given.get("years"), "years"),
        kind=choice(given.get("kind"), "kind", words.TABLE_KIND),
        grid=given.get("grid"),
        keys=[table_pb2.Key(name=name, value=str(value)) for name, values in where for value in listed(values)],
    )


def described(table: Pairs, argument: str) -> Optional[stream_pb2.Selection]:
    """A selection written in one argument, as `{"sex": "male", "year": 1950}`."""
    if table is None:
        return None
    given: dict[str, Any] = {"where": {}}
    for name, value in pairs(table, argument):
        if name in ("population", "sex", "years", "kind", "grid"):
            given[name] = value
        elif name == "year":
            given["years"] = value
        else:
            given["where"][name] = value
    return selection(given)


def read_options(given: Mapping[str, Any]) -> stream_pb2.ReadOptions:
    """The shared arguments as the contract has them."""
    build = stream_pb2.BuildOptions(
        basis=choice(given.get("build_from"), "build_from", _COLUMN_BASES),
        first_ax=optional(given.get("a0"), "a0"),
        default_sex=choice(given.get("assume_sex"), "assume_sex", words.SEX),
        hazard_ratios=_hazard_ratios(given.get("hazard_ratio")),
        **_plain(given, _shared.BUILD_OPTIONS),
    )
    columns = pairs(given.get("columns"), "columns")
    return stream_pb2.ReadOptions(
        selection=selection(given),
        columns={role: "+".join(map(str, listed(headers))) for role, headers in columns},
        recipe=_recipes.load(given.get("recipe")),
        sheets=listed(given.get("sheet")),
        build=build,
        sum=parts(given.get("sum")),
        **_plain(given, _shared.READ_OPTIONS),
    )


def row_options(given: Mapping[str, Any]) -> dict[str, Any]:
    """The fields that the options of every call for complete tables have."""
    return {**_plain(given, _shared.ROW_OPTIONS), "packed": True}


def _hazard_ratios(given: Any) -> list[stream_pb2.HazardRatio]:
    """One number, or a ratio for each range of ages, as `{"65-110": 1.2}`."""
    if given is None:
        return []
    if not isinstance(given, (Mapping, list, tuple)) and "=" not in str(given):
        return [stream_pb2.HazardRatio(ratio=number(given, "hazard_ratio"))]
    ranges = [(age_range(ages, "hazard_ratio"), ratio) for ages, ratio in pairs(given, "hazard_ratio")]
    return [
        stream_pb2.HazardRatio(ratio=number(ratio, "hazard_ratio"), from_age=ages.from_age, to_age=ages.to_age)
        for ages, ratio in ranges
    ]


def _plain(given: Mapping[str, Any], converters: Mapping[str, Converter]) -> dict[str, Any]:
    return {name: convert(given.get(name), name) for name, convert in converters.items()}


def _section(title: str, meanings: Mapping[str, str]) -> str:
    lines = [f"{title}:"]
    for name, meaning in meanings.items():
        lines += textwrap.wrap(f"{name}: {meaning}", 100, initial_indent=" " * 4, subsequent_indent=" " * 8,
                               break_on_hyphens=False)
    return "\n".join(lines)
