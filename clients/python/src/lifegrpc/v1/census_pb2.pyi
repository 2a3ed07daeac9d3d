from lifegrpc.v1 import stream_pb2 as _stream_pb2
from lifegrpc.v1 import table_pb2 as _table_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
STATIONARITY_PLAUSIBLE: Stationarity
STATIONARITY_UNSPECIFIED: Stationarity
STATIONARITY_UNTESTED: Stationarity
STATIONARITY_VIOLATED: Stationarity

class CensusEstimate(_message.Message):
    __slots__ = ["actual", "even_formula", "gap", "omega", "rao_carey", "stationarity", "survival_ratio", "survival_rise", "table"]
    ACTUAL_FIELD_NUMBER: _ClassVar[int]
    EVEN_FORMULA_FIELD_NUMBER: _ClassVar[int]
    GAP_FIELD_NUMBER: _ClassVar[int]
    OMEGA_FIELD_NUMBER: _ClassVar[int]
    RAO_CAREY_FIELD_NUMBER: _ClassVar[int]
    STATIONARITY_FIELD_NUMBER: _ClassVar[int]
    SURVIVAL_RATIO_FIELD_NUMBER: _ClassVar[int]
    SURVIVAL_RISE_FIELD_NUMBER: _ClassVar[int]
    TABLE_FIELD_NUMBER: _ClassVar[int]
    actual: float
    even_formula: bool
    gap: float
    omega: int
    rao_carey: float
    stationarity: Stationarity
    survival_ratio: float
    survival_rise: float
    table: _table_pb2.TableId
    def __init__(self, table: _Optional[_Union[_table_pb2.TableId, _Mapping]] = ..., rao_carey: _Optional[float] = ..., survival_ratio: _Optional[float] = ..., actual: _Optional[float] = ..., stationarity: _Optional[_Union[Stationarity, str]] = ..., gap: _Optional[float] = ..., survival_rise: _Optional[float] = ..., omega: _Optional[int] = ..., even_formula: bool = ...) -> None: ...

class CensusOptions(_message.Message):
    __slots__ = ["births", "infant_deaths", "later_weight", "omega", "read", "resume", "years_apart"]
    BIRTHS_FIELD_NUMBER: _ClassVar[int]
    INFANT_DEATHS_FIELD_NUMBER: _ClassVar[int]
    LATER_WEIGHT_FIELD_NUMBER: _ClassVar[int]
    OMEGA_FIELD_NUMBER: _ClassVar[int]
    READ_FIELD_NUMBER: _ClassVar[int]
    RESUME_FIELD_NUMBER: _ClassVar[int]
    YEARS_APART_FIELD_NUMBER: _ClassVar[int]
    births: float
    infant_deaths: float
    later_weight: float
    omega: int
    read: _stream_pb2.ReadOptions
    resume: _stream_pb2.Checkpoint
    years_apart: float
    def __init__(self, read: _Optional[_Union[_stream_pb2.ReadOptions, _Mapping]] = ..., resume: _Optional[_Union[_stream_pb2.Checkpoint, _Mapping]] = ..., births: _Optional[float] = ..., infant_deaths: _Optional[float] = ..., omega: _Optional[int] = ..., later_weight: _Optional[float] = ..., years_apart: _Optional[float] = ...) -> None: ...

class CensusRequest(_message.Message):
    __slots__ = ["input", "options"]
    INPUT_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    input: _stream_pb2.Input
    options: CensusOptions
    def __init__(self, options: _Optional[_Union[CensusOptions, _Mapping]] = ..., input: _Optional[_Union[_stream_pb2.Input, _Mapping]] = ...) -> None: ...

class CensusResponse(_message.Message):
    __slots__ = ["checkpoint", "notices", "results", "summary"]
    CHECKPOINT_FIELD_NUMBER: _ClassVar[int]
    NOTICES_FIELD_NUMBER: _ClassVar[int]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    checkpoint: _stream_pb2.Checkpoint
    notices: _containers.RepeatedCompositeFieldContainer[_stream_pb2.Notice]
    results: _containers.RepeatedCompositeFieldContainer[CensusEstimate]
    summary: _stream_pb2.Summary
    def __init__(self, results: _Optional[_Iterable[_Union[CensusEstimate, _Mapping]]] = ..., notices: _Optional[_Iterable[_Union[_stream_pb2.Notice, _Mapping]]] = ..., checkpoint: _Optional[_Union[_stream_pb2.Checkpoint, _Mapping]] = ..., summary: _Optional[_Union[_stream_pb2.Summary, _Mapping]] = ...) -> None: ...

class Stationarity(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
