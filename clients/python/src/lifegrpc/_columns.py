"""Results as the command's columns. They are taken a column at a time, which in Python is the fastest way."""

import math
from operator import attrgetter
from typing import Any, Callable, Mapping, Sequence

import numpy as np
import pandas as pd

from . import _words as words

# Texts are lists, and numbers are arrays.
Columns = dict[str, Any]
Messages = Sequence[Any]

_YEARS = ("year", "second_year", "worst_year")


def frame(batches: Sequence[Columns]) -> pd.DataFrame:
    """The batches' rows, one after another."""
    joined: Columns = {}
    for name, first in batches[0].items():
        if isinstance(first, list):
            joined[name] = [value for batch in batches for value in batch[name]]
        else:
            joined[name] = np.concatenate([batch[name] for batch in batches])
        if name in _YEARS:
            joined[name] = _years_as_numbers(joined[name])
    if "ages_in_order" in joined:
        joined["ages_in_order"] = pd.array(joined["ages_in_order"], dtype="boolean")
    return pd.DataFrame(joined)


def estimates(rows: Messages, rules: Sequence[str], from_table: bool = True) -> Columns:
    """The columns of `estimate`, or without a table those of `bounds`."""
    own = _always(rows, "from_age", "to_age")
    own.update(_maybe(rows, "actual", "lower", "upper", "safe_lower", "safe_upper", "xi"))
    if not from_table:
        del own["actual"], own["xi"]
    for i, rule in enumerate(rules):
        estimated = [row.rules[i] for row in rows]
        own[rule] = _optional(estimated, "value")
        if not from_table:
            own[f"{rule}_max_error"] = _optional(estimated, "max_error")
        if rule.strip().lower() == "calibrated":
            own.update(_maybe(estimated, "empirical_low", "empirical_high"))
    return _around([row.table for row in rows], {**own, "notes": _notes(rows)})


def fits(rows: Messages) -> Columns:
    """The columns of `fit`."""
    def numbers(value: Callable[[Any], float]) -> Any:
        return np.array([value(row) for row in rows])

    def inner(values: Callable[[Any], Any]) -> list[str]:
        return [" ".join(f"{value:.15g}" for value in values(row)) if len(row.rule.ages) > 2 else "" for row in rows]

    return _around([row.rule.group for row in rows], {
        "from_age": numbers(lambda row: row.rule.ages[0]),
        "to_age": numbers(lambda row: row.rule.ages[-1]),
        "tables": numbers(lambda row: row.tables),
        "xi": numbers(lambda row: row.xi),
        "c1": numbers(lambda row: row.coefficients[0] if len(row.coefficients) == 2 else math.nan),
        "c2": numbers(lambda row: row.coefficients[1] if len(row.coefficients) == 2 else math.nan),
        **_always([row.fitted for row in rows], "rmse", "max_error_percent"),
        "worst_year": [words.years(row.fitted.worst) for row in rows],
        "worst_table": [_worst_table(row.rule.group, row.fitted.worst) for row in rows],
        "share_of_width": numbers(lambda row: row.fitted.share_of_width),
        "held_out_rmse": _within(rows, "held_out", "rmse"),
        "held_out_max_error_percent": _within(rows, "held_out", "max_error_percent"),
        "held_out_by": [row.held_out_by for row in rows],
        "ages": inner(lambda row: row.rule.ages),
        "weights": inner(lambda row: [round(weight, 6) for weight in row.rule.weights]),
        "notes": _notes(rows),
    })


def profiles(rows: Messages) -> Columns:
    """The columns of `profile`."""
    return _around([row.table for row in rows], {
        **_always(rows, "expectancy"),
        **_maybe(rows, "median_age", "expectancy_at_median", "jensen_lower", "identity_residual", "age_max_expectancy",
                 "max_expectancy", "age_min_hazard", "age_flattest_survival"),
        "ages_in_order": [row.ages_in_order if row.HasField("ages_in_order") else None for row in rows],
        "sd": _optional(rows, "standard_deviation"),
        **_maybe(rows, "e_dagger", "entropy", "gini"),
        "notes": _notes(rows),
    })


def curve_points(rows: Messages) -> Columns:
    """The columns of `curves`."""
    return _around([row.table for row in rows], {
        **_always(rows, "survival"),
        **_maybe(rows, "age", "hazard", "expectancy", "identity", "identity_residual", "jensen_lower"),
        "notes": _notes(rows),
    })


def census_estimates(rows: Messages) -> Columns:
    """The columns of `census`."""
    return _around([row.table for row in rows], {
        **_always(rows, "rao_carey"),
        **_maybe(rows, "survival_ratio", "actual"),
        "stationarity": [words.word(words.VERDICTS, row.stationarity) for row in rows],
        **_maybe(rows, "gap", "survival_rise", "omega"),
        "formula": ["even" if row.even_formula else "odd" for row in rows],
    })


def tables(complete: Messages, temporary: bool, modelled: bool) -> Columns:
    """The columns of `table` or `model`, with a row for each age."""
    rows = [row for table in complete for row in table.rows]
    sizes = [len(table.rows) for table in complete]

    def method(field: str, known: Mapping[str, Any]) -> list[str]:
        return _repeated([words.word(known, getattr(table, field)) for table in complete], sizes)

    own = {
        "age": _required(rows, "age"),
        "mx": _optional(rows, "death_rate"),
        "qx": _optional(rows, "death_probability"),
        "ax": _optional(rows, "years_lived_by_dying"),
        "lx": _required(rows, "survivors"),
        "dx": _required(rows, "deaths"),
        "Lx": _required(rows, "person_years"),
        "Tx": _required(rows, "person_years_above"),
        "ex": _optional(rows, "expectancy"),
        "ex_lower": _optional(rows, "expectancy_low"),
        "ex_upper": _optional(rows, "expectancy_high"),
        **(_expected(rows, "temporary") if temporary else {}),
        **(_maybe(rows, "empirical_low", "empirical_high") if modelled else {}),
        **_maybe(rows, "safe_lower", "safe_upper"),
        "deaths": _optional(rows, "observed_deaths"),
        "exposure": _optional(rows, "exposure"),
        **_expected(rows, "healthy"),
        "basis": method("basis", words.BASES),
        "infant_rule": method("infant_rule", words.INFANT_RULES),
        "closing": method("closing", words.CLOSINGS),
        "notes": _notes(rows),
    }
    return _named([table.table for table in complete], sizes, own)


def contributions(rows: Messages, by_cause: bool) -> Columns:
    """The columns of `compare`."""
    return _around([row.first for row in rows], {
        **_always(rows, "age"),
        **({"cause": [row.cause for row in rows]} if by_cause else {}),
        **_always(rows, "contribution", "gap"),
        "second_population": [row.second.population for row in rows],
        "second_sex": [words.word(words.SEXES, row.second.sex) for row in rows],
        "second_year": [words.years(row.second) for row in rows],
        "second_keys": [words.keys(row.second) for row in rows],
        "notes": _notes(rows),
    })


def stages(rows: Messages) -> Columns:
    """The columns of `stages`."""
    own = {"stage": [row.stage for row in rows], **_always(rows, "mean", "variance")}
    return _around([row.table for row in rows], own)


def inspections(files: Messages) -> Columns:
    """The columns of `inspect`: a row for each file, and then one for each of its columns."""
    lines: list[tuple[Any, ...]] = []
    for file in files:
        sexes = " ".join(words.word(words.SEXES, sex) for sex in file.sexes)
        years = words.span(file.years.first, file.years.last) if file.HasField("years") else ""
        ages = words.span(file.first_age, file.last_age) if file.HasField("first_age") else ""
        populations = "; ".join(file.populations)
        lines.append((file.source, file.tables, populations, sexes, years, ages, "", math.nan, "", "", ""))
        for column in file.columns:
            number = column.column if column.HasField("column") else math.nan
            header = " ".join(column.header.splitlines())
            lines.append((file.source, math.nan, *[""] * 4, column.sheet, number, header, column.role, column.reason))
    names = "source tables populations sexes years ages sheet column header role reason".split()
    return {name: list(values) for name, values in zip(names, zip(*lines))}


def _required(rows: Messages, field: str) -> Any:
    return np.fromiter(map(attrgetter(field), rows), float, len(rows))


def _optional(rows: Messages, field: str) -> Any:
    values = _required(rows, field)

    # An absent value reads as zero, so only zeros need asking.
    zeros = np.flatnonzero(values == 0).tolist()
    values[[i for i in zeros if not rows[i].HasField(field)]] = math.nan
    return values


def _always(rows: Messages, *fields: str) -> Columns:
    return {field: _required(rows, field) for field in fields}


def _maybe(rows: Messages, *fields: str) -> Columns:
    return {field: _optional(rows, field) for field in fields}


def _within(rows: Messages, message: str, field: str) -> Any:
    return np.array([getattr(getattr(row, message), field) if row.HasField(message) else math.nan for row in rows])


def _expected(rows: Messages, kind: str) -> Columns:
    present = [i for i, row in enumerate(rows) if row.HasField(kind)]
    expected = [getattr(rows[i], kind) for i in present]
    values = np.full((3, len(rows)), math.nan)
    values[:, present] = [_required(expected, "years"), _optional(expected, "low"), _optional(expected, "high")]
    return dict(zip([f"{kind}_ex", f"{kind}_ex_lower", f"{kind}_ex_upper"], values))


def _notes(rows: Messages) -> list[str]:
    return [" ".join(notes) if notes else "" for notes in map(attrgetter("notes"), rows)]


def _worst_table(group: Any, worst: Any) -> str:
    is_named_by_group = group.population and not worst.keys and group.sex == worst.sex
    return "" if is_named_by_group else words.name(worst)


def _around(ids: Messages, own: Columns) -> Columns:
    """Rows of one table come together, and its name is worked out once for them."""
    distinct, sizes, last = [], [], None
    for table in ids:
        written = table.SerializeToString()
        if written != last:
            distinct.append(table)
            sizes.append(0)
            last = written
        sizes[-1] += 1
    return _named(distinct, sizes, own)


def _named(ids: Messages, sizes: Sequence[int], own: Columns) -> Columns:
    def column(text: Callable[[Any], str]) -> list[str]:
        return _repeated(list(map(text, ids)), sizes)

    return {
        "population": column(attrgetter("population")),
        "sex": column(lambda table: words.word(words.SEXES, table.sex)),
        "year": column(words.years),
        **own,
        "kind": column(lambda table: words.word(words.KINDS, table.kind)),
        "grid": column(attrgetter("grid")),
        "keys": column(words.keys),
        "source": column(attrgetter("source")),
    }


def _repeated(texts: list[str], sizes: Sequence[int]) -> list[str]:
    return list(np.repeat(np.array(texts, dtype=object), sizes).tolist())


def _years_as_numbers(texts: list[str]) -> Any:
    """Single years are numbers. Among spans such as 1816-1819, all stay texts."""
    distinct = set(texts)
    if any("-" in text[1:] for text in distinct):
        return [text or math.nan for text in texts]
    numbers = {text: int(text) if text else math.nan for text in distinct}
    return np.array([numbers[text] for text in texts])
