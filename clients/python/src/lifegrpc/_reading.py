"""The arguments that all functions which read tables share."""

import functools
import inspect
import textwrap
from typing import Any, Callable, Mapping, Optional, TypeVar, cast

from . import _words as words
from ._arguments import Numbers, Pairs, Texts, choice, listed, optional, pairs, parts, whole, year_ranges
from .v1 import stream_pb2, table_pb2

Function = TypeVar("Function", bound=Callable[..., Any])

# Each argument's type and meaning.
READING: dict[str, tuple[Any, str]] = {
    "population": (Texts, "Only these populations, by name or code."),
    "sex": (Texts, 'Only these sexes: "female", "male", or "both" for the two together.'),
    "years": (Numbers, 'Only tables within these years: 2014, range(1816, 2016) or "1816-2015".'),
    "kind": (Optional[str], '"period" or "cohort".'),
    "grid": (Optional[str], 'Only this grid of ages by years, such as "1x1".'),
    "where": (Pairs, 'Only tables with these values in other key columns: {"area": "North"}.'),
    "columns": (Pairs, 'Roles for columns that cannot be told: {"age": "x", "qx": "risk/1000"}.'),
    "sheet": (Texts, "Only these sheets of a workbook."),
    "encoding": (Optional[str], "The encoding of text files. By default it is detected."),
    "dataset": (Texts, "Datasets that the server holds, to read without uploading."),
}
BUILDING: dict[str, tuple[Any, str]] = {
    "from_counts": (Optional[bool], "Pair deaths with populations from other inputs."),
    "sum": (Texts, 'Sum counts over "year", "sex", "population" or key columns.'),
    "window": (Optional[int], 'With sum="year": rolling sums of so many years.'),
    "causes": (Optional[str], "The column that splits deaths but not people."),
    "without": (Texts, "With causes: remove these from each table."),
    "population_date": (Optional[str], 'When a separate population was counted: "start", "middle" or "end".'),
    "build_from": (Optional[str], 'Rebuild each table from "counts", "mx", "qx", "lx" or "dx".'),
    "infant_rule": (Optional[str], '"andreev-kingkade", "coale-demeny" or "none".'),
    "a0": (Optional[float], "Years lived in the first interval by those who die in it."),
    "closing": (Optional[str], 'How to close the last interval: "constant-hazard", "kannisto" or "model".'),
    "species": (Optional[str], '"human" or "other".'),
    "assume_sex": (Optional[str], "The sex for the infant rule, where a table states none."),
    "radix": (Optional[float], "Survivors at the first age, where the input has none."),
    "max_age": (Optional[float], "The age that nobody lives past, for the safe bounds."),
}


def takes(shared: Mapping[str, tuple[Any, str]]) -> Callable[[Function], Function]:
    """Spells out a function's `**reading` in its signature and its help, and refuses any other name."""
    def decorate(function: Function) -> Function:
        own = inspect.signature(function)
        parameters = [parameter for parameter in own.parameters.values() if parameter.kind != parameter.VAR_KEYWORD]
        for name, (kind, _) in shared.items():
            parameters.append(inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=kind))
        signature = own.replace(parameters=parameters)

        @functools.wraps(function)
        def checked(*arguments: Any, **named: Any) -> Any:
            signature.bind(*arguments, **named)
            return function(*arguments, **named)

        meanings = "\n".join(f"{name}: {meaning}" for name, (_, meaning) in shared.items())
        checked.__doc__ = f"{inspect.getdoc(function)}\n\nReading:\n{textwrap.indent(meanings, '    ')}"
        setattr(checked, "__signature__", signature)
        return cast(Function, checked)
    return decorate


reads = takes(READING)
builds = takes({**READING, **BUILDING})


def selection(given: Mapping[str, Any]) -> stream_pb2.Selection:
    """Which tables to read."""
    # A name may itself hold a comma, as "Korea, Republic of" does.
    names = [str(name) for name in listed(given.get("population"))]
    where = pairs(given.get("where"), "where")
    return stream_pb2.Selection(
        populations=list(dict.fromkeys(parts(names) + names)),
        sexes=[choice(sex, "sex", words.SEXES) for sex in parts(given.get("sex"))],
        years=year_ranges(given.get("years"), "years"),
        kind=choice(given.get("kind"), "kind", words.KINDS),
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
        basis=choice(given.get("build_from"), "build_from", words.COLUMN_BASES),
        infant_rule=choice(given.get("infant_rule"), "infant_rule", words.INFANT_RULES),
        first_ax=optional(given.get("a0"), "a0"),
        closing=choice(given.get("closing"), "closing", words.CLOSINGS),
        species=choice(given.get("species"), "species", words.SPECIES),
        radix=optional(given.get("radix"), "radix"),
        default_sex=choice(given.get("assume_sex"), "assume_sex", words.SEXES),
        max_age=optional(given.get("max_age"), "max_age"),
    )
    columns = pairs(given.get("columns"), "columns")
    return stream_pb2.ReadOptions(
        selection=selection(given),
        columns={role: "+".join(map(str, listed(headers))) for role, headers in columns},
        sheets=listed(given.get("sheet")),
        build=build,
        from_counts=bool(given.get("from_counts")),
        encoding=given.get("encoding"),
        sum=parts(given.get("sum")),
        window=whole(given.get("window") or 0, "window"),
        causes=given.get("causes"),
        without=listed(given.get("without")),
        population_date=choice(given.get("population_date"), "population_date", words.POPULATION_DATES),
    )
