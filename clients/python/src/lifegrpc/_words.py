"""The words for the contract's values: the command's own, in arguments and in columns."""

from typing import Any, Mapping

from .v1 import census_pb2, profile_pb2, stream_pb2, table_pb2

SEXES = {"female": table_pb2.SEX_FEMALE, "male": table_pb2.SEX_MALE, "both": table_pb2.SEX_BOTH}
KINDS = {"period": table_pb2.TABLE_KIND_PERIOD, "cohort": table_pb2.TABLE_KIND_COHORT}
SPECIES = {"human": stream_pb2.SPECIES_HUMAN, "other": stream_pb2.SPECIES_OTHER}
CLOSINGS = {
    "constant-hazard": stream_pb2.CLOSING_CONSTANT_HAZARD,
    "kannisto": stream_pb2.CLOSING_KANNISTO,
    "model": stream_pb2.CLOSING_MODEL,
}
COLUMN_BASES = {
    "counts": stream_pb2.BASIS_COUNTS,
    "mx": stream_pb2.BASIS_DEATH_RATES,
    "qx": stream_pb2.BASIS_DEATH_PROBABILITIES,
    "lx": stream_pb2.BASIS_SURVIVORS,
    "dx": stream_pb2.BASIS_TABLE_DEATHS,
}
BASES = {
    **COLUMN_BASES,
    "published": stream_pb2.BASIS_PUBLISHED,
    "stage-matrix": stream_pb2.BASIS_STAGE_MATRIX,
    "model": stream_pb2.BASIS_MODEL,
    "lifespans": stream_pb2.BASIS_LIFESPANS,
}
INFANT_RULES = {
    "andreev-kingkade": stream_pb2.INFANT_RULE_ANDREEV_KINGKADE,
    "coale-demeny": stream_pb2.INFANT_RULE_COALE_DEMENY,
    "none": stream_pb2.INFANT_RULE_NONE,
    "given": stream_pb2.INFANT_RULE_GIVEN,
}
POPULATION_DATES = {
    "start": stream_pb2.POPULATION_DATE_START,
    "middle": stream_pb2.POPULATION_DATE_MIDDLE,
    "end": stream_pb2.POPULATION_DATE_END,
}
INTERPOLATIONS = {"linear": profile_pb2.INTERPOLATION_LINEAR, "spline": profile_pb2.INTERPOLATION_SPLINE}
HAZARDS = {"mx": profile_pb2.HAZARD_DEATH_RATE, "qx": profile_pb2.HAZARD_DEATH_PROBABILITY}
CRITICAL_AGES = {
    "five-year": profile_pb2.CRITICAL_AGE_METHOD_FIVE_YEAR,
    "single-year": profile_pb2.CRITICAL_AGE_METHOD_SINGLE_YEAR,
}
VERDICTS = {
    "plausible": census_pb2.STATIONARITY_PLAUSIBLE,
    "violated": census_pb2.STATIONARITY_VIOLATED,
    "untested": census_pb2.STATIONARITY_UNTESTED,
}


def word(words: Mapping[str, Any], value: int) -> str:
    """The word for a value; empty if it is unspecified."""
    for name, known in words.items():
        if known == value:
            return name
    return ""


def span(first: float, last: float) -> str:
    """A number, or a range such as 1816-1819."""
    return f"{first:.15g}" if first == last else f"{first:.15g}-{last:.15g}"


def years(table: table_pb2.TableId) -> str:
    """A table's years; empty if it has none."""
    return span(table.first_year, table.last_year) if table.HasField("first_year") else ""


def keys(table: table_pb2.TableId) -> str:
    """A table's other keys, as `area=North; cause=heart`."""
    return "; ".join([f"{key.name}={key.value}" for key in table.keys])


def name(table: table_pb2.TableId) -> str:
    """What a message calls a table."""
    return " ".join(filter(None, [table.population, word(SEXES, table.sex), years(table), keys(table)]))
