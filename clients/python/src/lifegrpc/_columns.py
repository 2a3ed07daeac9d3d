"""Results as the command's columns. Those that are merely a field come from `_fields`, and the rest are made here."""

import math
from operator import attrgetter
from typing import Any, Callable, Sequence

import numpy as np

from . import _cells as cells, _fields as fields, _labels as labels, _packed as packed, _words as words
from ._cells import Columns, Messages, Runs

_NAMING = ("population", "sex", "year", "age", "path", "kind", "grid", "keys", "source")

# The columns that a table has only from the model or a forecast.
_MODELLED = ("empirical_low", "empirical_high")


def estimates(rows: Messages, rules: Sequence[str], from_table: bool = True) -> Columns:
    """The columns of `estimate`, or without a table those of `bounds`."""
    own = cells.read(rows, fields.ESTIMATE, without=[] if from_table else ["actual", "xi"])
    for i, rule in enumerate(rules):
        estimated = [row.rules[i] for row in rows]
        own[rule] = cells.optional(estimated, "value")
        if not from_table:
            own[f"{rule}_max_error"] = cells.optional(estimated, "max_error")
        if rule.strip().lower() == "calibrated":
            own["empirical_low"] = cells.optional(estimated, "empirical_low")
            own["empirical_high"] = cells.optional(estimated, "empirical_high")
    return _around([row.table for row in rows], {**own, "notes": _notes(rows)})


def fits(rows: Messages) -> Columns:
    """The columns of `fit`."""
    def numbers(value: Callable[[Any], float]) -> Any:
        return np.array([value(row) for row in rows])

    def inner(values: Callable[[Any], Any]) -> list[str]:
        return [" ".join(f"{value:.15g}" for value in values(row)) if len(row.rule.ages) > 2 else "" for row in rows]

    errors = _inserted(cells.read([row.fitted for row in rows], fields.FIT_ERRORS), "max_error_percent", {
        "worst_year": [labels.years(row.fitted.worst) for row in rows],
        "worst_table": [_worst_table(row.rule.group, row.fitted.worst) for row in rows],
    })
    own = _inserted(cells.read(rows, fields.FIT), "xi", {
        "c1": numbers(lambda row: row.coefficients[0] if len(row.coefficients) == 2 else math.nan),
        "c2": numbers(lambda row: row.coefficients[1] if len(row.coefficients) == 2 else math.nan),
        **errors,
        "held_out_rmse": _within(rows, "held_out", "rmse"),
        "held_out_max_error_percent": _within(rows, "held_out", "max_error_percent"),
    })
    return _around([row.rule.group for row in rows], {
        "from_age": numbers(lambda row: row.rule.ages[0]),
        "to_age": numbers(lambda row: row.rule.ages[-1]),
        **own,
        "ages": inner(lambda row: row.rule.ages),
        "weights": inner(lambda row: [round(weight, 6) for weight in row.rule.weights]),
        "notes": _notes(rows),
    })


def profiles(rows: Messages) -> Columns:
    """The columns of `profile`."""
    return _around([row.table for row in rows], {**cells.read(rows, fields.PROFILE), "notes": _notes(rows)})


def curve_points(rows: Messages) -> Columns:
    """The columns of `curves`."""
    return _around([row.table for row in rows], {**cells.read(rows, fields.CURVE_POINT), "notes": _notes(rows)})


def census_estimates(rows: Messages) -> Columns:
    """The columns of `census`."""
    formulas = ["even" if row.even_formula else "odd" for row in rows]
    own = _inserted(cells.read(rows, fields.CENSUS_ESTIMATE), "omega", {"formula": formulas})
    return _around([row.table for row in rows], own)


def tables(complete: Messages, options: Any, modelled: bool, of_cohorts: bool = False) -> Columns:
    """The columns of `table`, `model` or `forecast` under the call's options, with a row for each age."""
    # A table may have no row at the ages asked for.
    complete = [table for table in complete if table.packed.rows]
    arrays = [table.packed for table in complete]
    sizes = [table.rows for table in arrays]
    ids = [table.table for table in complete]
    texts = {name: Runs(values, sizes) for name, values in cells.read(complete, fields.COMPLETE_TABLE).items()}
    texts["notes"] = packed.notes(arrays)
    if not options.fields:
        return _named(ids, sizes, {**packed.numbers(arrays, _usual_numbers(options, modelled, of_cohorts)), **texts})
    asked = [name for name in dict.fromkeys(options.fields) if name not in _NAMING]
    naming = ["age", "path"] if _has_paths(options) else ["age"]
    numbers = packed.numbers(arrays, [*naming, *(name for name in asked if name not in texts)])
    found = _named(ids, sizes, {**numbers, **texts})
    return {name: found[name] for name in (*_NAMING, *asked) if name in found}


def laws(fitted: Messages) -> Columns:
    """The columns of `law`, with a row for each parameter."""
    rows = [fit for fit in fitted for _ in fit.parameters]
    parameters = [parameter for fit in fitted for parameter in fit.parameters]
    own = _inserted(cells.read(rows, fields.LAW_FIT), "law", cells.read(parameters, fields.LAW_PARAMETER))
    return _around([row.table for row in rows], {**own, "notes": _notes(rows)})


def contributions(rows: Messages, by_cause: bool) -> Columns:
    """The columns of `compare`."""
    return _around([row.first for row in rows], {
        **cells.read(rows, fields.AGE_CONTRIBUTION, without=[] if by_cause else ["cause"]),
        "second_population": [row.second.population for row in rows],
        "second_sex": [labels.word(words.SEX, row.second.sex) for row in rows],
        "second_year": [labels.years(row.second) for row in rows],
        "second_keys": [labels.keys(row.second) for row in rows],
        "notes": _notes(rows),
    })


def survivals(rows: Messages, are_tested: bool) -> Columns:
    """The columns of `survival`."""
    own = cells.read(rows, fields.GROUP_SURVIVAL, without=[] if are_tested else ["logrank_chi2", "logrank_p"])
    return _around([row.table for row in rows], {**own, "notes": _notes(rows)})


def rates(rows: Messages, by_cause: bool, has_reference: bool) -> Columns:
    """The columns of `rates`."""
    without = [] if has_reference else ["expected_deaths", "smr", "smr_lower", "smr_upper"]
    own = cells.read(rows, fields.CAUSE_RATES, without=without if by_cause else [*without, "cause"])
    return _around([row.table for row in rows], {**own, "notes": _notes(rows)})


def inequalities(rows: Messages) -> Columns:
    """The columns of `inequality`."""
    return _around([row.table for row in rows], {**cells.read(rows, fields.INEQUALITY_INDEX), "notes": _notes(rows)})


def stages(rows: Messages) -> Columns:
    """The columns of `stages`."""
    return _around([row.table for row in rows], cells.read(rows, fields.STAGE_EXPECTANCY))


def inspections(files: Messages) -> Columns:
    """The columns of `inspect`: a row for each file, and then one for each of its columns."""
    lines: list[tuple[Any, ...]] = []
    for file in files:
        sexes = " ".join(labels.word(words.SEX, sex) for sex in file.sexes)
        years = labels.span(file.years.first, file.years.last) if file.HasField("years") else ""
        ages = labels.span(file.first_age, file.last_age) if file.HasField("first_age") else ""
        populations = "; ".join(file.populations)
        lines.append((file.source, file.tables, populations, sexes, years, ages, "", math.nan, "", "", ""))
        for column in file.columns:
            number = column.column if column.HasField("column") else math.nan
            header = " ".join(column.header.splitlines())
            lines.append((file.source, math.nan, *[""] * 4, column.sheet, number, header, column.role, column.reason))
    names = "source tables populations sexes years ages sheet column header role reason".split()
    return {name: list(values) for name, values in zip(names, zip(*lines))}


def _is_forecast(options: Any) -> bool:
    return hasattr(options, "paths")


def _has_paths(options: Any) -> bool:
    return _is_forecast(options) and options.HasField("paths")


def _usual_numbers(options: Any, modelled: bool, of_cohorts: bool) -> list[str]:
    without: list[str] = []
    if not modelled:
        without += _MODELLED
    if not options.HasField("interest"):
        without.append("annuity")
    if not (options.HasField("interest") and _is_forecast(options)):
        without += ["annuity_low", "annuity_high"]
    if not _has_paths(options):
        without.append("path")
    if of_cohorts or not (_is_forecast(options) and options.read.selection.years):
        without += ["actual", "excess_deaths", "excess_deaths_low", "excess_deaths_high"]
    if not of_cohorts:
        without.append("observed_to_age")
    return [name for name in fields.TABLE_ROW if name not in without]


def _inserted(columns: Columns, after: str, more: Columns) -> Columns:
    items = list(columns.items())
    place = list(columns).index(after) + 1
    return dict([*items[:place], *more.items(), *items[place:]])


def _within(rows: Messages, message: str, field: str) -> Any:
    return np.array([getattr(getattr(row, message), field) if row.HasField(message) else math.nan for row in rows])


def _notes(rows: Messages) -> list[str]:
    return [" ".join(notes) if notes else "" for notes in map(attrgetter("notes"), rows)]


def _worst_table(group: Any, worst: Any) -> str:
    is_named_by_group = group.population and not worst.keys and group.sex == worst.sex
    return "" if is_named_by_group else labels.name(worst)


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


def _named(ids: Messages, sizes: list[int], own: Columns) -> Columns:
    return {
        "population": Runs(cells.texts(ids, "population"), sizes),
        "sex": Runs(cells.worded(words.SEX)(ids, "sex"), sizes),
        "year": Runs(list(map(labels.years, ids)), sizes),
        **own,
        "kind": Runs(cells.worded(words.TABLE_KIND)(ids, "kind"), sizes),
        "grid": Runs(cells.texts(ids, "grid"), sizes),
        "keys": Runs(list(map(labels.keys, ids)), sizes),
        "source": Runs(cells.texts(ids, "source"), sizes),
    }
