from lifegrpc.v1 import stream_pb2 as _stream_pb2
from lifegrpc.v1 import table_pb2 as _table_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

CRITICAL_AGE_METHOD_FIVE_YEAR: CriticalAgeMethod
CRITICAL_AGE_METHOD_SINGLE_YEAR: CriticalAgeMethod
CRITICAL_AGE_METHOD_UNSPECIFIED: CriticalAgeMethod
DESCRIPTOR: _descriptor.FileDescriptor
HAZARD_DEATH_PROBABILITY: Hazard
HAZARD_DEATH_RATE: Hazard
HAZARD_UNSPECIFIED: Hazard
INTERPOLATION_LINEAR: Interpolation
INTERPOLATION_SPLINE: Interpolation
INTERPOLATION_UNSPECIFIED: Interpolation

class CurvePoint(_message.Message):
    __slots__ = ["age", "expectancy", "hazard", "identity", "identity_residual", "jensen_lower", "notes", "survival", "table"]
    AGE_FIELD_NUMBER: _ClassVar[int]
    EXPECTANCY_FIELD_NUMBER: _ClassVar[int]
    HAZARD_FIELD_NUMBER: _ClassVar[int]
    IDENTITY_FIELD_NUMBER: _ClassVar[int]
    IDENTITY_RESIDUAL_FIELD_NUMBER: _ClassVar[int]
    JENSEN_LOWER_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    SURVIVAL_FIELD_NUMBER: _ClassVar[int]
    TABLE_FIELD_NUMBER: _ClassVar[int]
    age: float
    expectancy: float
    hazard: float
    identity: float
    identity_residual: float
    jensen_lower: float
    notes: _containers.RepeatedScalarFieldContainer[str]
    survival: float
    table: _table_pb2.TableId
    def __init__(self, table: _Optional[_Union[_table_pb2.TableId, _Mapping]] = ..., survival: _Optional[float] = ..., age: _Optional[float] = ..., hazard: _Optional[float] = ..., expectancy: _Optional[float] = ..., identity: _Optional[float] = ..., identity_residual: _Optional[float] = ..., jensen_lower: _Optional[float] = ..., notes: _Optional[_Iterable[str]] = ...) -> None: ...

class CurvesOptions(_message.Message):
    __slots__ = ["hazard", "interpolation", "read", "resume", "survival"]
    HAZARD_FIELD_NUMBER: _ClassVar[int]
    INTERPOLATION_FIELD_NUMBER: _ClassVar[int]
    READ_FIELD_NUMBER: _ClassVar[int]
    RESUME_FIELD_NUMBER: _ClassVar[int]
    SURVIVAL_FIELD_NUMBER: _ClassVar[int]
    hazard: Hazard
    interpolation: Interpolation
    read: _stream_pb2.ReadOptions
    resume: _stream_pb2.Checkpoint
    survival: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, read: _Optional[_Union[_stream_pb2.ReadOptions, _Mapping]] = ..., resume: _Optional[_Union[_stream_pb2.Checkpoint, _Mapping]] = ..., survival: _Optional[_Iterable[float]] = ..., interpolation: _Optional[_Union[Interpolation, str]] = ..., hazard: _Optional[_Union[Hazard, str]] = ...) -> None: ...

class CurvesRequest(_message.Message):
    __slots__ = ["input", "options"]
    INPUT_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    input: _stream_pb2.Input
    options: CurvesOptions
    def __init__(self, options: _Optional[_Union[CurvesOptions, _Mapping]] = ..., input: _Optional[_Union[_stream_pb2.Input, _Mapping]] = ...) -> None: ...

class CurvesResponse(_message.Message):
    __slots__ = ["checkpoint", "notices", "results", "summary"]
    CHECKPOINT_FIELD_NUMBER: _ClassVar[int]
    NOTICES_FIELD_NUMBER: _ClassVar[int]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    checkpoint: _stream_pb2.Checkpoint
    notices: _containers.RepeatedCompositeFieldContainer[_stream_pb2.Notice]
    results: _containers.RepeatedCompositeFieldContainer[CurvePoint]
    summary: _stream_pb2.Summary
    def __init__(self, results: _Optional[_Iterable[_Union[CurvePoint, _Mapping]]] = ..., notices: _Optional[_Iterable[_Union[_stream_pb2.Notice, _Mapping]]] = ..., checkpoint: _Optional[_Union[_stream_pb2.Checkpoint, _Mapping]] = ..., summary: _Optional[_Union[_stream_pb2.Summary, _Mapping]] = ...) -> None: ...

class Profile(_message.Message):
    __slots__ = ["age_flattest_survival", "age_max_expectancy", "age_min_hazard", "ages_in_order", "e_dagger", "entropy", "expectancy", "expectancy_at_median", "gini", "identity_residual", "jensen_lower", "max_expectancy", "median_age", "notes", "standard_deviation", "table"]
    AGES_IN_ORDER_FIELD_NUMBER: _ClassVar[int]
    AGE_FLATTEST_SURVIVAL_FIELD_NUMBER: _ClassVar[int]
    AGE_MAX_EXPECTANCY_FIELD_NUMBER: _ClassVar[int]
    AGE_MIN_HAZARD_FIELD_NUMBER: _ClassVar[int]
    ENTROPY_FIELD_NUMBER: _ClassVar[int]
    EXPECTANCY_AT_MEDIAN_FIELD_NUMBER: _ClassVar[int]
    EXPECTANCY_FIELD_NUMBER: _ClassVar[int]
    E_DAGGER_FIELD_NUMBER: _ClassVar[int]
    GINI_FIELD_NUMBER: _ClassVar[int]
    IDENTITY_RESIDUAL_FIELD_NUMBER: _ClassVar[int]
    JENSEN_LOWER_FIELD_NUMBER: _ClassVar[int]
    MAX_EXPECTANCY_FIELD_NUMBER: _ClassVar[int]
    MEDIAN_AGE_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    STANDARD_DEVIATION_FIELD_NUMBER: _ClassVar[int]
    TABLE_FIELD_NUMBER: _ClassVar[int]
    age_flattest_survival: float
    age_max_expectancy: float
    age_min_hazard: float
    ages_in_order: bool
    e_dagger: float
    entropy: float
    expectancy: float
    expectancy_at_median: float
    gini: float
    identity_residual: float
    jensen_lower: float
    max_expectancy: float
    median_age: float
    notes: _containers.RepeatedScalarFieldContainer[str]
    standard_deviation: float
    table: _table_pb2.TableId
    def __init__(self, table: _Optional[_Union[_table_pb2.TableId, _Mapping]] = ..., expectancy: _Optional[float] = ..., median_age: _Optional[float] = ..., expectancy_at_median: _Optional[float] = ..., jensen_lower: _Optional[float] = ..., identity_residual: _Optional[float] = ..., age_max_expectancy: _Optional[float] = ..., max_expectancy: _Optional[float] = ..., age_min_hazard: _Optional[float] = ..., age_flattest_survival: _Optional[float] = ..., ages_in_order: bool = ..., standard_deviation: _Optional[float] = ..., e_dagger: _Optional[float] = ..., entropy: _Optional[float] = ..., gini: _Optional[float] = ..., notes: _Optional[_Iterable[str]] = ...) -> None: ...

class ProfileOptions(_message.Message):
    __slots__ = ["critical_age_method", "hazard", "interpolation", "read", "resume", "variation_age"]
    CRITICAL_AGE_METHOD_FIELD_NUMBER: _ClassVar[int]
    HAZARD_FIELD_NUMBER: _ClassVar[int]
    INTERPOLATION_FIELD_NUMBER: _ClassVar[int]
    READ_FIELD_NUMBER: _ClassVar[int]
    RESUME_FIELD_NUMBER: _ClassVar[int]
    VARIATION_AGE_FIELD_NUMBER: _ClassVar[int]
    critical_age_method: CriticalAgeMethod
    hazard: Hazard
    interpolation: Interpolation
    read: _stream_pb2.ReadOptions
    resume: _stream_pb2.Checkpoint
    variation_age: float
    def __init__(self, read: _Optional[_Union[_stream_pb2.ReadOptions, _Mapping]] = ..., resume: _Optional[_Union[_stream_pb2.Checkpoint, _Mapping]] = ..., interpolation: _Optional[_Union[Interpolation, str]] = ..., hazard: _Optional[_Union[Hazard, str]] = ..., critical_age_method: _Optional[_Union[CriticalAgeMethod, str]] = ..., variation_age: _Optional[float] = ...) -> None: ...

class ProfileRequest(_message.Message):
    __slots__ = ["input", "options"]
    INPUT_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    input: _stream_pb2.Input
    options: ProfileOptions
    def __init__(self, options: _Optional[_Union[ProfileOptions, _Mapping]] = ..., input: _Optional[_Union[_stream_pb2.Input, _Mapping]] = ...) -> None: ...

class ProfileResponse(_message.Message):
    __slots__ = ["checkpoint", "notices", "results", "summary"]
    CHECKPOINT_FIELD_NUMBER: _ClassVar[int]
    NOTICES_FIELD_NUMBER: _ClassVar[int]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    checkpoint: _stream_pb2.Checkpoint
    notices: _containers.RepeatedCompositeFieldContainer[_stream_pb2.Notice]
    results: _containers.RepeatedCompositeFieldContainer[Profile]
    summary: _stream_pb2.Summary
    def __init__(self, results: _Optional[_Iterable[_Union[Profile, _Mapping]]] = ..., notices: _Optional[_Iterable[_Union[_stream_pb2.Notice, _Mapping]]] = ..., checkpoint: _Optional[_Union[_stream_pb2.Checkpoint, _Mapping]] = ..., summary: _Optional[_Union[_stream_pb2.Summary, _Mapping]] = ...) -> None: ...

class Interpolation(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Hazard(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class CriticalAgeMethod(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
