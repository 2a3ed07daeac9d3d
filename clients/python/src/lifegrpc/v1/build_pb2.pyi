from lifegrpc.v1 import stream_pb2 as _stream_pb2
from lifegrpc.v1 import table_pb2 as _table_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class AgeContribution(_message.Message):
    __slots__ = ["age", "cause", "contribution", "first", "gap", "notes", "second"]
    AGE_FIELD_NUMBER: _ClassVar[int]
    CAUSE_FIELD_NUMBER: _ClassVar[int]
    CONTRIBUTION_FIELD_NUMBER: _ClassVar[int]
    FIRST_FIELD_NUMBER: _ClassVar[int]
    GAP_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    SECOND_FIELD_NUMBER: _ClassVar[int]
    age: float
    cause: str
    contribution: float
    first: _table_pb2.TableId
    gap: float
    notes: _containers.RepeatedScalarFieldContainer[str]
    second: _table_pb2.TableId
    def __init__(self, first: _Optional[_Union[_table_pb2.TableId, _Mapping]] = ..., second: _Optional[_Union[_table_pb2.TableId, _Mapping]] = ..., age: _Optional[float] = ..., contribution: _Optional[float] = ..., gap: _Optional[float] = ..., notes: _Optional[_Iterable[str]] = ..., cause: _Optional[str] = ...) -> None: ...

class CompareOptions(_message.Message):
    __slots__ = ["first", "from_age", "read", "resume", "second"]
    FIRST_FIELD_NUMBER: _ClassVar[int]
    FROM_AGE_FIELD_NUMBER: _ClassVar[int]
    READ_FIELD_NUMBER: _ClassVar[int]
    RESUME_FIELD_NUMBER: _ClassVar[int]
    SECOND_FIELD_NUMBER: _ClassVar[int]
    first: _stream_pb2.Selection
    from_age: float
    read: _stream_pb2.ReadOptions
    resume: _stream_pb2.Checkpoint
    second: _stream_pb2.Selection
    def __init__(self, read: _Optional[_Union[_stream_pb2.ReadOptions, _Mapping]] = ..., resume: _Optional[_Union[_stream_pb2.Checkpoint, _Mapping]] = ..., first: _Optional[_Union[_stream_pb2.Selection, _Mapping]] = ..., second: _Optional[_Union[_stream_pb2.Selection, _Mapping]] = ..., from_age: _Optional[float] = ...) -> None: ...

class CompareRequest(_message.Message):
    __slots__ = ["input", "options"]
    INPUT_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    input: _stream_pb2.Input
    options: CompareOptions
    def __init__(self, options: _Optional[_Union[CompareOptions, _Mapping]] = ..., input: _Optional[_Union[_stream_pb2.Input, _Mapping]] = ...) -> None: ...

class CompareResponse(_message.Message):
    __slots__ = ["checkpoint", "notices", "results", "summary"]
    CHECKPOINT_FIELD_NUMBER: _ClassVar[int]
    NOTICES_FIELD_NUMBER: _ClassVar[int]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    checkpoint: _stream_pb2.Checkpoint
    notices: _containers.RepeatedCompositeFieldContainer[_stream_pb2.Notice]
    results: _containers.RepeatedCompositeFieldContainer[AgeContribution]
    summary: _stream_pb2.Summary
    def __init__(self, results: _Optional[_Iterable[_Union[AgeContribution, _Mapping]]] = ..., notices: _Optional[_Iterable[_Union[_stream_pb2.Notice, _Mapping]]] = ..., checkpoint: _Optional[_Union[_stream_pb2.Checkpoint, _Mapping]] = ..., summary: _Optional[_Union[_stream_pb2.Summary, _Mapping]] = ...) -> None: ...

class CompleteTable(_message.Message):
    __slots__ = ["basis", "closing", "expectancy_rounding", "indicators", "infant_rule", "rows", "survivors_rounding", "table"]
    BASIS_FIELD_NUMBER: _ClassVar[int]
    CLOSING_FIELD_NUMBER: _ClassVar[int]
    EXPECTANCY_ROUNDING_FIELD_NUMBER: _ClassVar[int]
    INDICATORS_FIELD_NUMBER: _ClassVar[int]
    INFANT_RULE_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    SURVIVORS_ROUNDING_FIELD_NUMBER: _ClassVar[int]
    TABLE_FIELD_NUMBER: _ClassVar[int]
    basis: _stream_pb2.Basis
    closing: _stream_pb2.Closing
    expectancy_rounding: float
    indicators: _table_pb2.Indicators
    infant_rule: _stream_pb2.InfantRule
    rows: _containers.RepeatedCompositeFieldContainer[TableRow]
    survivors_rounding: float
    table: _table_pb2.TableId
    def __init__(self, table: _Optional[_Union[_table_pb2.TableId, _Mapping]] = ..., rows: _Optional[_Iterable[_Union[TableRow, _Mapping]]] = ..., basis: _Optional[_Union[_stream_pb2.Basis, str]] = ..., infant_rule: _Optional[_Union[_stream_pb2.InfantRule, str]] = ..., closing: _Optional[_Union[_stream_pb2.Closing, str]] = ..., survivors_rounding: _Optional[float] = ..., expectancy_rounding: _Optional[float] = ..., indicators: _Optional[_Union[_table_pb2.Indicators, _Mapping]] = ...) -> None: ...

class ExpectedYears(_message.Message):
    __slots__ = ["high", "low", "years"]
    HIGH_FIELD_NUMBER: _ClassVar[int]
    LOW_FIELD_NUMBER: _ClassVar[int]
    YEARS_FIELD_NUMBER: _ClassVar[int]
    high: float
    low: float
    years: float
    def __init__(self, years: _Optional[float] = ..., low: _Optional[float] = ..., high: _Optional[float] = ...) -> None: ...

class StageExpectancy(_message.Message):
    __slots__ = ["mean", "stage", "table", "variance"]
    MEAN_FIELD_NUMBER: _ClassVar[int]
    STAGE_FIELD_NUMBER: _ClassVar[int]
    TABLE_FIELD_NUMBER: _ClassVar[int]
    VARIANCE_FIELD_NUMBER: _ClassVar[int]
    mean: float
    stage: str
    table: _table_pb2.TableId
    variance: float
    def __init__(self, table: _Optional[_Union[_table_pb2.TableId, _Mapping]] = ..., stage: _Optional[str] = ..., mean: _Optional[float] = ..., variance: _Optional[float] = ...) -> None: ...

class StagesOptions(_message.Message):
    __slots__ = ["read", "resume"]
    READ_FIELD_NUMBER: _ClassVar[int]
    RESUME_FIELD_NUMBER: _ClassVar[int]
    read: _stream_pb2.ReadOptions
    resume: _stream_pb2.Checkpoint
    def __init__(self, read: _Optional[_Union[_stream_pb2.ReadOptions, _Mapping]] = ..., resume: _Optional[_Union[_stream_pb2.Checkpoint, _Mapping]] = ...) -> None: ...

class StagesRequest(_message.Message):
    __slots__ = ["input", "options"]
    INPUT_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    input: _stream_pb2.Input
    options: StagesOptions
    def __init__(self, options: _Optional[_Union[StagesOptions, _Mapping]] = ..., input: _Optional[_Union[_stream_pb2.Input, _Mapping]] = ...) -> None: ...

class StagesResponse(_message.Message):
    __slots__ = ["checkpoint", "notices", "results", "summary"]
    CHECKPOINT_FIELD_NUMBER: _ClassVar[int]
    NOTICES_FIELD_NUMBER: _ClassVar[int]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    checkpoint: _stream_pb2.Checkpoint
    notices: _containers.RepeatedCompositeFieldContainer[_stream_pb2.Notice]
    results: _containers.RepeatedCompositeFieldContainer[StageExpectancy]
    summary: _stream_pb2.Summary
    def __init__(self, results: _Optional[_Iterable[_Union[StageExpectancy, _Mapping]]] = ..., notices: _Optional[_Iterable[_Union[_stream_pb2.Notice, _Mapping]]] = ..., checkpoint: _Optional[_Union[_stream_pb2.Checkpoint, _Mapping]] = ..., summary: _Optional[_Union[_stream_pb2.Summary, _Mapping]] = ...) -> None: ...

class TableRow(_message.Message):
    __slots__ = ["age", "death_probability", "death_rate", "deaths", "empirical_high", "empirical_low", "expectancy", "expectancy_high", "expectancy_low", "exposure", "healthy", "notes", "observed_deaths", "person_years", "person_years_above", "safe_lower", "safe_upper", "survivors", "temporary", "years_lived_by_dying"]
    AGE_FIELD_NUMBER: _ClassVar[int]
    DEATHS_FIELD_NUMBER: _ClassVar[int]
    DEATH_PROBABILITY_FIELD_NUMBER: _ClassVar[int]
    DEATH_RATE_FIELD_NUMBER: _ClassVar[int]
    EMPIRICAL_HIGH_FIELD_NUMBER: _ClassVar[int]
    EMPIRICAL_LOW_FIELD_NUMBER: _ClassVar[int]
    EXPECTANCY_FIELD_NUMBER: _ClassVar[int]
    EXPECTANCY_HIGH_FIELD_NUMBER: _ClassVar[int]
    EXPECTANCY_LOW_FIELD_NUMBER: _ClassVar[int]
    EXPOSURE_FIELD_NUMBER: _ClassVar[int]
    HEALTHY_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    OBSERVED_DEATHS_FIELD_NUMBER: _ClassVar[int]
    PERSON_YEARS_ABOVE_FIELD_NUMBER: _ClassVar[int]
    PERSON_YEARS_FIELD_NUMBER: _ClassVar[int]
    SAFE_LOWER_FIELD_NUMBER: _ClassVar[int]
    SAFE_UPPER_FIELD_NUMBER: _ClassVar[int]
    SURVIVORS_FIELD_NUMBER: _ClassVar[int]
    TEMPORARY_FIELD_NUMBER: _ClassVar[int]
    YEARS_LIVED_BY_DYING_FIELD_NUMBER: _ClassVar[int]
    age: float
    death_probability: float
    death_rate: float
    deaths: float
    empirical_high: float
    empirical_low: float
    expectancy: float
    expectancy_high: float
    expectancy_low: float
    exposure: float
    healthy: ExpectedYears
    notes: _containers.RepeatedScalarFieldContainer[str]
    observed_deaths: float
    person_years: float
    person_years_above: float
    safe_lower: float
    safe_upper: float
    survivors: float
    temporary: ExpectedYears
    years_lived_by_dying: float
    def __init__(self, age: _Optional[float] = ..., death_rate: _Optional[float] = ..., death_probability: _Optional[float] = ..., years_lived_by_dying: _Optional[float] = ..., survivors: _Optional[float] = ..., deaths: _Optional[float] = ..., person_years: _Optional[float] = ..., person_years_above: _Optional[float] = ..., expectancy: _Optional[float] = ..., expectancy_low: _Optional[float] = ..., expectancy_high: _Optional[float] = ..., notes: _Optional[_Iterable[str]] = ..., empirical_low: _Optional[float] = ..., empirical_high: _Optional[float] = ..., safe_lower: _Optional[float] = ..., safe_upper: _Optional[float] = ..., observed_deaths: _Optional[float] = ..., exposure: _Optional[float] = ..., temporary: _Optional[_Union[ExpectedYears, _Mapping]] = ..., healthy: _Optional[_Union[ExpectedYears, _Mapping]] = ...) -> None: ...

class TablesOptions(_message.Message):
    __slots__ = ["abridge", "abridge_ages", "at_ages", "confidence", "read", "resume", "until"]
    ABRIDGE_AGES_FIELD_NUMBER: _ClassVar[int]
    ABRIDGE_FIELD_NUMBER: _ClassVar[int]
    AT_AGES_FIELD_NUMBER: _ClassVar[int]
    CONFIDENCE_FIELD_NUMBER: _ClassVar[int]
    READ_FIELD_NUMBER: _ClassVar[int]
    RESUME_FIELD_NUMBER: _ClassVar[int]
    UNTIL_FIELD_NUMBER: _ClassVar[int]
    abridge: bool
    abridge_ages: _containers.RepeatedScalarFieldContainer[float]
    at_ages: _containers.RepeatedScalarFieldContainer[float]
    confidence: float
    read: _stream_pb2.ReadOptions
    resume: _stream_pb2.Checkpoint
    until: float
    def __init__(self, read: _Optional[_Union[_stream_pb2.ReadOptions, _Mapping]] = ..., resume: _Optional[_Union[_stream_pb2.Checkpoint, _Mapping]] = ..., abridge: bool = ..., abridge_ages: _Optional[_Iterable[float]] = ..., confidence: _Optional[float] = ..., at_ages: _Optional[_Iterable[float]] = ..., until: _Optional[float] = ...) -> None: ...

class TablesRequest(_message.Message):
    __slots__ = ["input", "options"]
    INPUT_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    input: _stream_pb2.Input
    options: TablesOptions
    def __init__(self, options: _Optional[_Union[TablesOptions, _Mapping]] = ..., input: _Optional[_Union[_stream_pb2.Input, _Mapping]] = ...) -> None: ...

class TablesResponse(_message.Message):
    __slots__ = ["checkpoint", "notices", "results", "summary"]
    CHECKPOINT_FIELD_NUMBER: _ClassVar[int]
    NOTICES_FIELD_NUMBER: _ClassVar[int]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    checkpoint: _stream_pb2.Checkpoint
    notices: _containers.RepeatedCompositeFieldContainer[_stream_pb2.Notice]
    results: _containers.RepeatedCompositeFieldContainer[CompleteTable]
    summary: _stream_pb2.Summary
    def __init__(self, results: _Optional[_Iterable[_Union[CompleteTable, _Mapping]]] = ..., notices: _Optional[_Iterable[_Union[_stream_pb2.Notice, _Mapping]]] = ..., checkpoint: _Optional[_Union[_stream_pb2.Checkpoint, _Mapping]] = ..., summary: _Optional[_Union[_stream_pb2.Summary, _Mapping]] = ...) -> None: ...
