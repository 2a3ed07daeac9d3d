"""A method for each command. Each says what to send and how to read the answer; subclasses make the call."""

import abc
import collections
import os
from dataclasses import dataclass
from functools import partial
from typing import Any, Callable, Generic, Mapping, Optional, Sequence, TypeVar

import pandas as pd

from . import _columns as columns, _labels as labels, _people, _recipes, _rules, _words as words
from ._arguments import (
    Numbers, Pairs, Path, Rules, Texts, age_range, by_whole_age, choice, listed, matrix_values, number, numbers,
    optional, optional_whole, pairs, parts, separated_texts, whole, year_ranges,
)
from ._notices import Notice
from ._reading import builds, described, gives_tables, read_options, reads, row_options
from ._sources import Data, Source, are_few_files, whole_file
from .v1 import (
    build_pb2, census_pb2, estimate_pb2, fit_pb2, forecast_pb2, inequality_pb2, inspect_pb2, law_pb2, model_pb2,
    profile_pb2, quote_pb2, rates_pb2, survival_pb2, table_pb2,
)
from .v1.stream_pb2 import Input, Selection

Result = TypeVar("Result")


@dataclass(frozen=True)
class Call:
    """A streaming call.

    Attributes:
        method: Its name in the service.
        request: Its first message, with the options.
        source: Its input.
        columns: Makes columns of a batch of results.
        finish: Sees all the results at the end, and may have more to say of them.
        shape: Makes the last changes to a data frame of results.
    """

    method: str
    request: Any
    source: Source
    columns: Callable[[Sequence[Any]], columns.Columns]
    finish: Optional[Callable[[Sequence[Any]], list[Notice]]] = None
    shape: Optional[Callable[[pd.DataFrame], pd.DataFrame]] = None


class Commands(abc.ABC, Generic[Result]):
    """The commands that read tables.

    Their `data` is a path (a file, folder, zip or gzip), a data frame or an open file, or a list or dict of those.
    Wherever ages are wanted, a number, a list or a text such as "5-100:5" will do.
    """

    @builds
    def estimate(self, data: Data = None, *, from_age: Numbers = None, to_age: Numbers = None, via: Numbers = None,
                 rule: Rules = None, **reading: Any) -> Result:
        """Bounds and estimates of life expectancy, for each table and pair of ages."""
        rules = _rules.rules(rule)
        options = estimate_pb2.EstimateOptions(
            read=read_options(reading), from_ages=numbers(from_age, "from_age"), to_ages=numbers(to_age, "to_age"),
            via_ages=numbers(via, "via"), rules=rules)
        of_rules = partial(columns.estimates, rules=[one.name for one in rules])
        return self._run(Call("Estimate", estimate_pb2.EstimateRequest(options=options), _of(data, reading), of_rules))

    @builds
    def fit(self, data: Data = None, *, from_age: float = 0, to_age: Numbers = None, via: Numbers = None,
            nodes: Optional[int] = None, pool: bool = False, save: Optional[Path] = None, **reading: Any) -> Result:
        """The weights that estimate best, for each population and sex."""
        def save_fits(fits: Sequence[Any]) -> list[Notice]:
            if save is not None:
                _rules.save(save, fits)
            return []

        if nodes == 0:
            raise ValueError("nodes: give 2 to 12.")
        options = fit_pb2.FitOptions(
            read=read_options(reading), from_age=number(from_age, "from_age"), to_ages=numbers(to_age, "to_age"),
            via_ages=numbers(via, "via"), nodes=whole(nodes or 0, "nodes"), pool=pool)
        return self._run(Call("Fit", fit_pb2.FitRequest(options=options), _of(data, reading), columns.fits, save_fits))

    @builds
    def profile(self, data: Data = None, *, interpolation: Optional[str] = None, hazard: Optional[str] = None,
                critical_ages: Optional[str] = None, variation_age: Optional[float] = None, **reading: Any) -> Result:
        """The median, critical ages and lifespan variation of each table."""
        options = profile_pb2.ProfileOptions(
            read=read_options(reading), interpolation=choice(interpolation, "interpolation", words.INTERPOLATION),
            hazard=choice(hazard, "hazard", words.HAZARD), variation_age=optional(variation_age, "variation_age"),
            critical_age_method=choice(critical_ages, "critical_ages", words.CRITICAL_AGE_METHOD))
        request = profile_pb2.ProfileRequest(options=options)
        return self._run(Call("Profile", request, _of(data, reading), columns.profiles))

    @builds
    def curves(self, data: Data = None, *, survival: Numbers = None, interpolation: Optional[str] = None,
               hazard: Optional[str] = None, **reading: Any) -> Result:
        """Age, hazard and life expectancy as functions of the share that survives."""
        options = profile_pb2.CurvesOptions(
            read=read_options(reading), survival=numbers(survival, "survival"),
            interpolation=choice(interpolation, "interpolation", words.INTERPOLATION),
            hazard=choice(hazard, "hazard", words.HAZARD))
        request = profile_pb2.CurvesRequest(options=options)
        return self._run(Call("Curves", request, _of(data, reading), columns.curve_points))

    @reads
    def census(self, data: Data = None, *, births: Optional[float] = None, infant_deaths: Optional[float] = None,
               counts: Numbers = None, later_counts: Numbers = None, total: Optional[float] = None,
               omega: Optional[int] = None, later_weight: Optional[float] = None, years_apart: Optional[float] = None,
               **reading: Any) -> Result:
        """Life expectancy at birth from population counts. It assumes a stationary population.

        `data` is counts by age, or an HMD archive.
        """
        if total is not None and (counts is not None or later_counts is not None):
            raise ValueError("Give counts or total, not both.")
        given = table_pb2.CensusCounts(
            population=numbers(counts, "counts"), later_population=numbers(later_counts, "later_counts"),
            aged_one_and_over=optional(total, "total"))
        options = census_pb2.CensusOptions(
            read=read_options(reading), births=optional(births, "births"),
            infant_deaths=optional(infant_deaths, "infant_deaths"),
            omega=None if omega is None else whole(omega, "omega"),
            later_weight=optional(later_weight, "later_weight"), years_apart=optional(years_apart, "years_apart"))
        source = _of(data, reading, Input(census=given) if given.ByteSize() else None)
        request = census_pb2.CensusRequest(options=options)
        return self._run(Call("Census", request, source, columns.census_estimates, _doubt_stationarity))

    @gives_tables
    def table(self, data: Data = None, *, abridge: bool = False, abridge_at: Numbers = None,
              confidence: Optional[float] = None, age: Any = None, mx: Any = None, qx: Any = None, lx: Any = None,
              dx: Any = None, ax: Any = None, deaths: Any = None, exposure: Any = None, **reading: Any) -> Result:
        """Complete life tables, read or built from counts, mx, qx, lx, dx, lifespans or a stage matrix.

        In place of `data`, give the vector `age` with `mx`, `qx`, `lx`, `dx`, or `deaths` and `exposure`, and any `ax`.
        """
        vectors = dict(age=age, mx=mx, qx=qx, lx=lx, dx=dx, ax=ax, deaths=deaths, exposure=exposure)
        data = _of_vectors(data, vectors, reading)
        options = build_pb2.TablesOptions(
            read=read_options(reading), abridge=abridge, abridge_ages=numbers(abridge_at, "abridge_at"),
            confidence=optional(confidence, "confidence"), **row_options(reading))
        options.read.joins_files = are_few_files(data)
        rows = partial(columns.tables, options=options, modelled=False)
        return self._run(Call("Tables", build_pb2.TablesRequest(options=options), _of(data, reading), rows))

    @gives_tables
    def model(self, data: Data = None, *, dying: Pairs = None, survival: Pairs = None, expectancy: Pairs = None,
              year: Optional[int] = None, **reading: Any) -> Result:
        """A single-year human life table from whatever is known.

        `data` is partial tables, counts, or a row of indicators such as 5q0 for each population.
        """
        options = model_pb2.ModelOptions(read=read_options(reading), **row_options(reading))
        options.read.joins_files = are_few_files(data)
        known = _indicators(dying, survival, expectancy, year, options.read.selection)
        if known is not None and data is not None:
            raise ValueError("Numbers given as arguments do not add to those of data. Give the one or the other.")
        rows = partial(columns.tables, options=options, modelled=True)
        return self._run(Call("Model", model_pb2.ModelRequest(options=options), _of(data, reading, known), rows))

    @gives_tables
    def forecast(self, data: Data = None, *, to_year: Optional[int] = None, born: Numbers = None,
                 confidence: Optional[float] = None, method: Optional[str] = None,
                 long_term_rate: Optional[float] = None, skip_years: Numbers = None, paths: Optional[int] = None,
                 seed: Optional[int] = None, **reading: Any) -> Result:
        """Human life tables for coming years, or for the people born in a year.

        `data` is tables or counts over several years, and `years` chooses the history.
        """
        options = forecast_pb2.ForecastOptions(
            read=read_options(reading), to_year=optional_whole(to_year, "to_year"), born=year_ranges(born, "born"),
            confidence=optional(confidence, "confidence"), **_trend(method, long_term_rate, skip_years, paths, seed),
            **row_options(reading))
        rows = partial(columns.tables, options=options, modelled=True, of_cohorts=bool(options.born))
        return self._run(Call("Forecast", forecast_pb2.ForecastRequest(options=options), _of(data, reading), rows))

    @builds
    def quote(self, data: Data = None, *, basis: Data = None, improvement: Data = None, base_year: Optional[int] = None,
              on: Any = None, age: Optional[float] = None, birth: Any = None, partner_age: Optional[float] = None,
              partner_sex: Optional[str] = None, rating: Optional[float] = None, duration: Optional[float] = None,
              interest: Optional[float] = None, payments: Optional[int] = None, deferred_to: Optional[float] = None,
              until: Optional[float] = None, partner_share: Optional[float] = None, method: Optional[str] = None,
              long_term_rate: Optional[float] = None, skip_years: Numbers = None, paths: Optional[int] = None,
              seed: Optional[int] = None, **reading: Any) -> Result:
        """Life expectancy and annuities for one person, or for each row of `data`.

        A data frame comes back with its new columns.
        """
        options = quote_pb2.QuoteOptions(
            read=read_options(reading), base_year=optional_whole(base_year, "base_year"), on=_people.day(on),
            rating=optional(rating, "rating"), duration=optional(duration, "duration"),
            interest=optional(interest, "interest"), payments=optional_whole(payments, "payments"),
            deferred_to=optional(deferred_to, "deferred_to"), until=optional(until, "until"),
            partner_share=optional(partner_share, "partner_share"),
            **_trend(method, long_term_rate, skip_years, paths, seed))

        # Here it is the person's sex, and a partner needs the other's table.
        if len(options.read.selection.sexes) == 1:
            options.sex = options.read.selection.sexes.pop()
        person = _people.one_person(age, birth, partner_age, partner_sex)
        if (person is None) == (data is None and reading.get("dataset") is None):
            raise ValueError("Give either data with a row for each person, or one person by age or birth.")
        quotes = _people.Quotes(data, options)
        source = Source(quotes.sent, reading.get("dataset"), person, roles=_people.in_roles(basis, improvement))
        request = quote_pb2.QuoteFilesRequest(options=options)
        return self._run(Call("QuoteFiles", request, source, quotes.columns, shape=quotes.beside_people))

    @builds
    def law(self, data: Data = None, *, law: Texts = None, from_age: Optional[float] = None,
            to_age: Optional[float] = None, confidence: Optional[float] = None, **reading: Any) -> Result:
        """Laws of mortality, such as Gompertz's, fitted by maximum likelihood: a row for each parameter.

        `data` is counts, lifespans or tables.
        """
        options = law_pb2.LawOptions(
            read=read_options(reading), laws=separated_texts(law, "law"), from_age=optional(from_age, "from_age"),
            to_age=optional(to_age, "to_age"), confidence=optional(confidence, "confidence"))
        return self._run(Call("Law", law_pb2.LawRequest(options=options), _of(data, reading), columns.laws))

    @builds
    def compare(self, data: Data = None, *, first: Pairs = None, second: Pairs = None, against: Pairs = None,
                abridge_at: Numbers = None, from_age: Optional[float] = None, until: Optional[float] = None,
                confidence: Optional[float] = None, **reading: Any) -> Result:
        """Each age's part in the second table's life expectancy less the first's (Arriaga)."""
        options = build_pb2.CompareOptions(
            read=read_options(reading), first=described(first, "first"), second=described(second, "second"),
            from_age=optional(from_age, "from_age"), until=optional(until, "until"),
            confidence=optional(confidence, "confidence"), by=parts(reading.get("by")),
            against=described(against, "against"), abridge_ages=numbers(abridge_at, "abridge_at"))
        rows = partial(columns.contributions, by_cause=bool(options.read.causes))
        source = _of(data, reading if isinstance(data, pd.DataFrame) else {**reading, "by": None})
        return self._run(Call("Compare", build_pb2.CompareRequest(options=options), source, rows))

    @builds
    def rates(self, data: Data = None, *, standard: Optional[Path] = None, until: Optional[float] = None,
              against: Pairs = None, confidence: Optional[float] = None, **reading: Any) -> Result:
        """Crude and standardised death rates, SMRs and years of life lost, by cause."""
        is_file = standard is not None and os.path.isfile(standard)
        options = rates_pb2.RatesOptions(
            read=read_options(reading), standard=None if is_file or standard is None else str(standard),
            standard_file=whole_file(standard) if is_file else None, until=optional(until, "until"),
            against=described(against, "against"), confidence=optional(confidence, "confidence"))
        rows = partial(columns.rates, by_cause=bool(options.read.causes), has_reference=against is not None)
        return self._run(Call("Rates", rates_pb2.RatesRequest(options=options), _of(data, reading), rows))

    @builds
    def inequality(self, data: Data = None, *, rank: Optional[str] = None, at_ages: Numbers = None,
                   confidence: Optional[float] = None, **reading: Any) -> Result:
        """The slope and relative index of life expectancy across ranked groups."""
        options = inequality_pb2.InequalityOptions(
            read=read_options(reading), rank=rank, at_ages=numbers(at_ages, "at_ages"),
            confidence=optional(confidence, "confidence"))
        request = inequality_pb2.InequalityRequest(options=options)
        return self._run(Call("Inequality", request, _of(data, reading), columns.inequalities))

    @builds
    def survival(self, data: Data = None, *, against: Pairs = None, strata: Texts = None, until: Optional[float] = None,
                 confidence: Optional[float] = None, **reading: Any) -> Result:
        """The mean, median and 90th percentile of each group of lifespans, with a log-rank test against a control."""
        options = survival_pb2.SurvivalOptions(
            read=read_options(reading), against=described(against, "against"), strata=separated_texts(strata, "strata"),
            until=optional(until, "until"), confidence=optional(confidence, "confidence"))
        rows = partial(columns.survivals, are_tested=against is not None)
        source = _of(data, {**reading, "strata": strata})
        return self._run(Call("Survival", survival_pb2.SurvivalRequest(options=options), source, rows))

    @reads
    def stages(self, data: Data = None, *, matrix: Any = None, **reading: Any) -> Result:
        """The mean and variance of remaining life from each stage of a survival matrix.

        `data` is a file or data frame of the matrix.
        """
        typed = None if matrix is None else Input(stage_matrix=table_pb2.StageMatrix(transitions=matrix_values(matrix)))
        request = build_pb2.StagesRequest(options=build_pb2.StagesOptions(read=read_options(reading)))
        return self._run(Call("Stages", request, _of(data, reading, typed), columns.stages))

    @builds
    def inspect(self, data: Data = None, *, save: Optional[Path] = None, **reading: Any) -> Result:
        """What the input holds, and what was made of each column and why."""
        def save_recipe(files: Sequence[Any]) -> list[Notice]:
            if save is not None:
                _recipes.save(save, files)
            return []

        options = inspect_pb2.InspectOptions(read=read_options(reading), recipe=save is not None)
        request = inspect_pb2.InspectRequest(options=options)
        return self._run(Call("Inspect", request, _of(data, reading), columns.inspections, save_recipe))

    @abc.abstractmethod
    def _run(self, call: Call) -> Result:
        """Makes the call."""


def _of(data: Data, reading: Mapping[str, Any], typed: Optional[Input] = None) -> Source:
    return Source(data, reading.get("dataset"), typed, reading)


def _of_vectors(data: Data, vectors: Mapping[str, Any], reading: Mapping[str, Any]) -> Data:
    given = {name: listed(values) for name, values in vectors.items() if values is not None}
    if not given:
        return data
    if data is not None:
        raise ValueError(f"Give data or {', '.join(given)}, not both. To name columns of data, give columns.")
    lengths = {name: len(values) for name, values in given.items()}
    if "age" not in given or len(set(lengths.values())) > 1:
        raise ValueError(f"Give age, and a value of each vector for every age. The lengths are {lengths}.")
    sexes = parts(reading.get("sex"))
    if len(sexes) > 1:
        raise ValueError("Numbers given as arguments are of one sex.")
    return pd.DataFrame({**given, "sex": sexes[0]} if sexes else given)


def _trend(method: Optional[str], long_term_rate: Optional[float], skip_years: Numbers, paths: Optional[int],
           seed: Optional[int]) -> dict[str, Any]:
    keeps_shocks = isinstance(skip_years, str) and skip_years.lower() == "none"
    return {
        "method": choice(method, "method", words.FORECAST_METHOD),
        "long_term_rate": optional(long_term_rate, "long_term_rate"),
        "keep_shocks": keeps_shocks,
        "skip_years": [] if keeps_shocks else year_ranges(skip_years, "skip_years"),
        "paths": optional_whole(paths, "paths"),
        "seed": optional_whole(seed, "seed"),
    }


def _indicators(dying: Pairs, survival: Pairs, expectancy: Pairs, year: Optional[int],
                selection: Selection) -> Optional[Input]:
    known = table_pb2.Indicators(
        survival=by_whole_age(survival, "survival"), expectancy=by_whole_age(expectancy, "expectancy"))
    for ages, probability in pairs(dying, "dying"):
        between = age_range(ages, "dying")
        known.dying.add(from_age=between.from_age, to_age=between.to_age, probability=number(probability, "dying"))
    if not known.ByteSize() and year is not None:
        raise ValueError("year dates dying, survival and expectancy. To select from data, give years.")
    if not known.ByteSize():
        return None
    if len(selection.sexes) > 1:
        raise ValueError("Numbers given as arguments are of one sex.")
    known.id.CopyFrom(table_pb2.TableId(
        sex=next(iter(selection.sexes), None), population=next(iter(selection.populations), None),
        first_year=None if year is None else whole(year, "year")))
    return Input(indicators=known)


def _doubt_stationarity(rows: Sequence[Any]) -> list[Notice]:
    verdicts = collections.Counter(labels.word(words.STATIONARITY, row.stationarity) for row in rows)
    if verdicts["violated"] + verdicts["untested"] == 0:
        return []
    finding = "one count cannot show whether this is one"
    if verdicts["violated"]:
        finding = f"the counts contradict that in {verdicts['violated']:,} of {len(rows):,} results"
    message = f"rao_carey assumes a stationary population, and {finding}. It can be decades wrong."
    return [Notice("warning", "STATIONARITY_ASSUMED", message)]
