from lifegrpc.v1 import stream_pb2 as _stream_pb2
from lifegrpc.v1 import table_pb2 as _table_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class AgeRange(_message.Message):
    __slots__ = ["from_age", "to_age"]
    FROM_AGE_FIELD_NUMBER: _ClassVar[int]
    TO_AGE_FIELD_NUMBER: _ClassVar[int]
    from_age: float
    to_age: float
    def __init__(self, from_age: _Optional[float] = ..., to_age: _Optional[float] = ...) -> None: ...

class AgeValue(_message.Message):
    __slots__ = ["age", "value"]
    AGE_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    age: float
    value: float
    def __init__(self, age: _Optional[float] = ..., value: _Optional[float] = ...) -> None: ...

class BoundsRequest(_message.Message):
    __slots__ = ["concave", "convex", "expectancy", "expectancy_rounding", "from_age", "max_age", "median", "rules", "survival", "survival_rounding", "upper_quartile"]
    CONCAVE_FIELD_NUMBER: _ClassVar[int]
    CONVEX_FIELD_NUMBER: _ClassVar[int]
    EXPECTANCY_FIELD_NUMBER: _ClassVar[int]
    EXPECTANCY_ROUNDING_FIELD_NUMBER: _ClassVar[int]
    FROM_AGE_FIELD_NUMBER: _ClassVar[int]
    MAX_AGE_FIELD_NUMBER: _ClassVar[int]
    MEDIAN_FIELD_NUMBER: _ClassVar[int]
    RULES_FIELD_NUMBER: _ClassVar[int]
    SURVIVAL_FIELD_NUMBER: _ClassVar[int]
    SURVIVAL_ROUNDING_FIELD_NUMBER: _ClassVar[int]
    UPPER_QUARTILE_FIELD_NUMBER: _ClassVar[int]
    concave: _containers.RepeatedCompositeFieldContainer[AgeRange]
    convex: _containers.RepeatedCompositeFieldContainer[AgeRange]
    expectancy: _containers.RepeatedCompositeFieldContainer[AgeValue]
    expectancy_rounding: float
    from_age: float
    max_age: float
    median: AgeValue
    rules: _containers.RepeatedCompositeFieldContainer[Rule]
    survival: _containers.RepeatedCompositeFieldContainer[AgeValue]
    survival_rounding: float
    upper_quartile: AgeValue
    def __init__(self, survival: _Optional[_Iterable[_Union[AgeValue, _Mapping]]] = ..., expectancy: _Optional[_Iterable[_Union[AgeValue, _Mapping]]] = ..., median: _Optional[_Union[AgeValue, _Mapping]] = ..., upper_quartile: _Optional[_Union[AgeValue, _Mapping]] = ..., from_age: _Optional[float] = ..., rules: _Optional[_Iterable[_Union[Rule, _Mapping]]] = ..., survival_rounding: _Optional[float] = ..., expectancy_rounding: _Optional[float] = ..., max_age: _Optional[float] = ..., concave: _Optional[_Iterable[_Union[AgeRange, _Mapping]]] = ..., convex: _Optional[_Iterable[_Union[AgeRange, _Mapping]]] = ...) -> None: ...

class BoundsResponse(_message.Message):
    __slots__ = ["estimate"]
    ESTIMATE_FIELD_NUMBER: _ClassVar[int]
    estimate: Estimate
    def __init__(self, estimate: _Optional[_Union[Estimate, _Mapping]] = ...) -> None: ...

class Estimate(_message.Message):
    __slots__ = ["actual", "from_age", "lower", "notes", "rules", "safe_lower", "safe_upper", "table", "to_age", "upper", "xi"]
    ACTUAL_FIELD_NUMBER: _ClassVar[int]
    FROM_AGE_FIELD_NUMBER: _ClassVar[int]
    LOWER_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    RULES_FIELD_NUMBER: _ClassVar[int]
    SAFE_LOWER_FIELD_NUMBER: _ClassVar[int]
    SAFE_UPPER_FIELD_NUMBER: _ClassVar[int]
    TABLE_FIELD_NUMBER: _ClassVar[int]
    TO_AGE_FIELD_NUMBER: _ClassVar[int]
    UPPER_FIELD_NUMBER: _ClassVar[int]
    XI_FIELD_NUMBER: _ClassVar[int]
    actual: float
    from_age: float
    lower: float
    notes: _containers.RepeatedScalarFieldContainer[str]
    rules: _containers.RepeatedCompositeFieldContainer[RuleEstimate]
    safe_lower: float
    safe_upper: float
    table: _table_pb2.TableId
    to_age: float
    upper: float
    xi: float
    def __init__(self, table: _Optional[_Union[_table_pb2.TableId, _Mapping]] = ..., from_age: _Optional[float] = ..., to_age: _Optional[float] = ..., actual: _Optional[float] = ..., lower: _Optional[float] = ..., upper: _Optional[float] = ..., safe_lower: _Optional[float] = ..., safe_upper: _Optional[float] = ..., xi: _Optional[float] = ..., rules: _Optional[_Iterable[_Union[RuleEstimate, _Mapping]]] = ..., notes: _Optional[_Iterable[str]] = ...) -> None: ...

class EstimateOptions(_message.Message):
    __slots__ = ["from_ages", "read", "resume", "rules", "to_ages", "via_ages"]
    FROM_AGES_FIELD_NUMBER: _ClassVar[int]
    READ_FIELD_NUMBER: _ClassVar[int]
    RESUME_FIELD_NUMBER: _ClassVar[int]
    RULES_FIELD_NUMBER: _ClassVar[int]
    TO_AGES_FIELD_NUMBER: _ClassVar[int]
    VIA_AGES_FIELD_NUMBER: _ClassVar[int]
    from_ages: _containers.RepeatedScalarFieldContainer[float]
    read: _stream_pb2.ReadOptions
    resume: _stream_pb2.Checkpoint
    rules: _containers.RepeatedCompositeFieldContainer[Rule]
    to_ages: _containers.RepeatedScalarFieldContainer[float]
    via_ages: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, read: _Optional[_Union[_stream_pb2.ReadOptions, _Mapping]] = ..., resume: _Optional[_Union[_stream_pb2.Checkpoint, _Mapping]] = ..., from_ages: _Optional[_Iterable[float]] = ..., to_ages: _Optional[_Iterable[float]] = ..., via_ages: _Optional[_Iterable[float]] = ..., rules: _Optional[_Iterable[_Union[Rule, _Mapping]]] = ...) -> None: ...

class EstimateRequest(_message.Message):
    __slots__ = ["input", "options"]
    INPUT_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    input: _stream_pb2.Input
    options: EstimateOptions
    def __init__(self, options: _Optional[_Union[EstimateOptions, _Mapping]] = ..., input: _Optional[_Union[_stream_pb2.Input, _Mapping]] = ...) -> None: ...

class EstimateResponse(_message.Message):
    __slots__ = ["checkpoint", "notices", "results", "summary"]
    CHECKPOINT_FIELD_NUMBER: _ClassVar[int]
    NOTICES_FIELD_NUMBER: _ClassVar[int]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    checkpoint: _stream_pb2.Checkpoint
    notices: _containers.RepeatedCompositeFieldContainer[_stream_pb2.Notice]
    results: _containers.RepeatedCompositeFieldContainer[Estimate]
    summary: _stream_pb2.Summary
    def __init__(self, results: _Optional[_Iterable[_Union[Estimate, _Mapping]]] = ..., notices: _Optional[_Iterable[_Union[_stream_pb2.Notice, _Mapping]]] = ..., checkpoint: _Optional[_Union[_stream_pb2.Checkpoint, _Mapping]] = ..., summary: _Optional[_Union[_stream_pb2.Summary, _Mapping]] = ...) -> None: ...

class FittedRule(_message.Message):
    __slots__ = ["fits"]
    FITS_FIELD_NUMBER: _ClassVar[int]
    fits: _containers.RepeatedCompositeFieldContainer[FittedWeights]
    def __init__(self, fits: _Optional[_Iterable[_Union[FittedWeights, _Mapping]]] = ...) -> None: ...

class FittedWeights(_message.Message):
    __slots__ = ["ages", "group", "weights"]
    AGES_FIELD_NUMBER: _ClassVar[int]
    GROUP_FIELD_NUMBER: _ClassVar[int]
    WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    ages: _containers.RepeatedScalarFieldContainer[float]
    group: _table_pb2.TableId
    weights: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, group: _Optional[_Union[_table_pb2.TableId, _Mapping]] = ..., ages: _Optional[_Iterable[float]] = ..., weights: _Optional[_Iterable[float]] = ...) -> None: ...

class NodeRule(_message.Message):
    __slots__ = ["ages", "weights"]
    AGES_FIELD_NUMBER: _ClassVar[int]
    WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    ages: _containers.RepeatedScalarFieldContainer[float]
    weights: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, ages: _Optional[_Iterable[float]] = ..., weights: _Optional[_Iterable[float]] = ...) -> None: ...

class Rule(_message.Message):
    __slots__ = ["fitted", "name", "nodes"]
    FITTED_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    NODES_FIELD_NUMBER: _ClassVar[int]
    fitted: FittedRule
    name: str
    nodes: NodeRule
    def __init__(self, name: _Optional[str] = ..., nodes: _Optional[_Union[NodeRule, _Mapping]] = ..., fitted: _Optional[_Union[FittedRule, _Mapping]] = ...) -> None: ...

class RuleEstimate(_message.Message):
    __slots__ = ["empirical_high", "empirical_low", "max_error", "rule", "value"]
    EMPIRICAL_HIGH_FIELD_NUMBER: _ClassVar[int]
    EMPIRICAL_LOW_FIELD_NUMBER: _ClassVar[int]
    MAX_ERROR_FIELD_NUMBER: _ClassVar[int]
    RULE_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    empirical_high: float
    empirical_low: float
    max_error: float
    rule: str
    value: float
    def __init__(self, rule: _Optional[str] = ..., value: _Optional[float] = ..., max_error: _Optional[float] = ..., empirical_low: _Optional[float] = ..., empirical_high: _Optional[float] = ...) -> None: ...
