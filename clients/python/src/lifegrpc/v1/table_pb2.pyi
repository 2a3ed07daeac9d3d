from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
SEX_BOTH: Sex
SEX_FEMALE: Sex
SEX_MALE: Sex
SEX_UNSPECIFIED: Sex
TABLE_KIND_COHORT: TableKind
TABLE_KIND_PERIOD: TableKind
TABLE_KIND_UNSPECIFIED: TableKind

class CensusCounts(_message.Message):
    __slots__ = ["aged_one_and_over", "births", "id", "infant_deaths", "later_population", "population"]
    AGED_ONE_AND_OVER_FIELD_NUMBER: _ClassVar[int]
    BIRTHS_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    INFANT_DEATHS_FIELD_NUMBER: _ClassVar[int]
    LATER_POPULATION_FIELD_NUMBER: _ClassVar[int]
    POPULATION_FIELD_NUMBER: _ClassVar[int]
    aged_one_and_over: float
    births: float
    id: TableId
    infant_deaths: float
    later_population: _containers.RepeatedScalarFieldContainer[float]
    population: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, id: _Optional[_Union[TableId, _Mapping]] = ..., births: _Optional[float] = ..., infant_deaths: _Optional[float] = ..., population: _Optional[_Iterable[float]] = ..., later_population: _Optional[_Iterable[float]] = ..., aged_one_and_over: _Optional[float] = ...) -> None: ...

class Dying(_message.Message):
    __slots__ = ["from_age", "probability", "to_age"]
    FROM_AGE_FIELD_NUMBER: _ClassVar[int]
    PROBABILITY_FIELD_NUMBER: _ClassVar[int]
    TO_AGE_FIELD_NUMBER: _ClassVar[int]
    from_age: float
    probability: float
    to_age: float
    def __init__(self, from_age: _Optional[float] = ..., to_age: _Optional[float] = ..., probability: _Optional[float] = ...) -> None: ...

class Indicators(_message.Message):
    __slots__ = ["dying", "expectancy", "id", "survival"]
    class ExpectancyEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: int
        value: float
        def __init__(self, key: _Optional[int] = ..., value: _Optional[float] = ...) -> None: ...
    class SurvivalEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: int
        value: float
        def __init__(self, key: _Optional[int] = ..., value: _Optional[float] = ...) -> None: ...
    DYING_FIELD_NUMBER: _ClassVar[int]
    EXPECTANCY_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    SURVIVAL_FIELD_NUMBER: _ClassVar[int]
    dying: _containers.RepeatedCompositeFieldContainer[Dying]
    expectancy: _containers.ScalarMap[int, float]
    id: TableId
    survival: _containers.ScalarMap[int, float]
    def __init__(self, id: _Optional[_Union[TableId, _Mapping]] = ..., dying: _Optional[_Iterable[_Union[Dying, _Mapping]]] = ..., survival: _Optional[_Mapping[int, float]] = ..., expectancy: _Optional[_Mapping[int, float]] = ...) -> None: ...

class Key(_message.Message):
    __slots__ = ["name", "value"]
    NAME_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    name: str
    value: str
    def __init__(self, name: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...

class LifeTable(_message.Message):
    __slots__ = ["ages", "death_probabilities", "death_probability_rounding", "death_rate_rounding", "death_rates", "deaths", "deaths_rounding", "expectancies", "expectancy_rounding", "exposure_rounding", "exposures", "id", "prevalences", "sample_sizes", "survivors", "survivors_rounding", "table_deaths", "years_lived_by_dying", "years_lived_by_dying_rounding"]
    AGES_FIELD_NUMBER: _ClassVar[int]
    DEATHS_FIELD_NUMBER: _ClassVar[int]
    DEATHS_ROUNDING_FIELD_NUMBER: _ClassVar[int]
    DEATH_PROBABILITIES_FIELD_NUMBER: _ClassVar[int]
    DEATH_PROBABILITY_ROUNDING_FIELD_NUMBER: _ClassVar[int]
    DEATH_RATES_FIELD_NUMBER: _ClassVar[int]
    DEATH_RATE_ROUNDING_FIELD_NUMBER: _ClassVar[int]
    EXPECTANCIES_FIELD_NUMBER: _ClassVar[int]
    EXPECTANCY_ROUNDING_FIELD_NUMBER: _ClassVar[int]
    EXPOSURES_FIELD_NUMBER: _ClassVar[int]
    EXPOSURE_ROUNDING_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    PREVALENCES_FIELD_NUMBER: _ClassVar[int]
    SAMPLE_SIZES_FIELD_NUMBER: _ClassVar[int]
    SURVIVORS_FIELD_NUMBER: _ClassVar[int]
    SURVIVORS_ROUNDING_FIELD_NUMBER: _ClassVar[int]
    TABLE_DEATHS_FIELD_NUMBER: _ClassVar[int]
    YEARS_LIVED_BY_DYING_FIELD_NUMBER: _ClassVar[int]
    YEARS_LIVED_BY_DYING_ROUNDING_FIELD_NUMBER: _ClassVar[int]
    ages: _containers.RepeatedScalarFieldContainer[float]
    death_probabilities: _containers.RepeatedScalarFieldContainer[float]
    death_probability_rounding: float
    death_rate_rounding: float
    death_rates: _containers.RepeatedScalarFieldContainer[float]
    deaths: _containers.RepeatedScalarFieldContainer[float]
    deaths_rounding: float
    expectancies: _containers.RepeatedScalarFieldContainer[float]
    expectancy_rounding: float
    exposure_rounding: float
    exposures: _containers.RepeatedScalarFieldContainer[float]
    id: TableId
    prevalences: _containers.RepeatedScalarFieldContainer[float]
    sample_sizes: _containers.RepeatedScalarFieldContainer[float]
    survivors: _containers.RepeatedScalarFieldContainer[float]
    survivors_rounding: float
    table_deaths: _containers.RepeatedScalarFieldContainer[float]
    years_lived_by_dying: _containers.RepeatedScalarFieldContainer[float]
    years_lived_by_dying_rounding: float
    def __init__(self, id: _Optional[_Union[TableId, _Mapping]] = ..., ages: _Optional[_Iterable[float]] = ..., survivors: _Optional[_Iterable[float]] = ..., expectancies: _Optional[_Iterable[float]] = ..., death_probabilities: _Optional[_Iterable[float]] = ..., death_rates: _Optional[_Iterable[float]] = ..., years_lived_by_dying: _Optional[_Iterable[float]] = ..., table_deaths: _Optional[_Iterable[float]] = ..., deaths: _Optional[_Iterable[float]] = ..., exposures: _Optional[_Iterable[float]] = ..., survivors_rounding: _Optional[float] = ..., expectancy_rounding: _Optional[float] = ..., death_probability_rounding: _Optional[float] = ..., death_rate_rounding: _Optional[float] = ..., years_lived_by_dying_rounding: _Optional[float] = ..., deaths_rounding: _Optional[float] = ..., exposure_rounding: _Optional[float] = ..., prevalences: _Optional[_Iterable[float]] = ..., sample_sizes: _Optional[_Iterable[float]] = ...) -> None: ...

class Lifespans(_message.Message):
    __slots__ = ["ages", "censored", "entries", "id"]
    AGES_FIELD_NUMBER: _ClassVar[int]
    CENSORED_FIELD_NUMBER: _ClassVar[int]
    ENTRIES_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    ages: _containers.RepeatedScalarFieldContainer[float]
    censored: _containers.RepeatedScalarFieldContainer[bool]
    entries: _containers.RepeatedScalarFieldContainer[float]
    id: TableId
    def __init__(self, id: _Optional[_Union[TableId, _Mapping]] = ..., ages: _Optional[_Iterable[float]] = ..., censored: _Optional[_Iterable[bool]] = ..., entries: _Optional[_Iterable[float]] = ...) -> None: ...

class StageMatrix(_message.Message):
    __slots__ = ["id", "stages", "transitions"]
    ID_FIELD_NUMBER: _ClassVar[int]
    STAGES_FIELD_NUMBER: _ClassVar[int]
    TRANSITIONS_FIELD_NUMBER: _ClassVar[int]
    id: TableId
    stages: _containers.RepeatedScalarFieldContainer[str]
    transitions: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, id: _Optional[_Union[TableId, _Mapping]] = ..., stages: _Optional[_Iterable[str]] = ..., transitions: _Optional[_Iterable[float]] = ...) -> None: ...

class TableId(_message.Message):
    __slots__ = ["first_year", "grid", "keys", "kind", "last_year", "population", "sex", "source"]
    FIRST_YEAR_FIELD_NUMBER: _ClassVar[int]
    GRID_FIELD_NUMBER: _ClassVar[int]
    KEYS_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    LAST_YEAR_FIELD_NUMBER: _ClassVar[int]
    POPULATION_FIELD_NUMBER: _ClassVar[int]
    SEX_FIELD_NUMBER: _ClassVar[int]
    SOURCE_FIELD_NUMBER: _ClassVar[int]
    first_year: int
    grid: str
    keys: _containers.RepeatedCompositeFieldContainer[Key]
    kind: TableKind
    last_year: int
    population: str
    sex: Sex
    source: str
    def __init__(self, population: _Optional[str] = ..., sex: _Optional[_Union[Sex, str]] = ..., first_year: _Optional[int] = ..., last_year: _Optional[int] = ..., kind: _Optional[_Union[TableKind, str]] = ..., grid: _Optional[str] = ..., source: _Optional[str] = ..., keys: _Optional[_Iterable[_Union[Key, _Mapping]]] = ...) -> None: ...

class Sex(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class TableKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
