from lifegrpc.v1 import estimate_pb2 as _estimate_pb2
from lifegrpc.v1 import stream_pb2 as _stream_pb2
from lifegrpc.v1 import table_pb2 as _table_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Fit(_message.Message):
    __slots__ = ["coefficients", "fitted", "held_out", "held_out_by", "notes", "rule", "tables", "xi"]
    COEFFICIENTS_FIELD_NUMBER: _ClassVar[int]
    FITTED_FIELD_NUMBER: _ClassVar[int]
    HELD_OUT_BY_FIELD_NUMBER: _ClassVar[int]
    HELD_OUT_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    RULE_FIELD_NUMBER: _ClassVar[int]
    TABLES_FIELD_NUMBER: _ClassVar[int]
    XI_FIELD_NUMBER: _ClassVar[int]
    coefficients: _containers.RepeatedScalarFieldContainer[float]
    fitted: FitErrors
    held_out: FitErrors
    held_out_by: str
    notes: _containers.RepeatedScalarFieldContainer[str]
    rule: _estimate_pb2.FittedWeights
    tables: int
    xi: float
    def __init__(self, rule: _Optional[_Union[_estimate_pb2.FittedWeights, _Mapping]] = ..., tables: _Optional[int] = ..., xi: _Optional[float] = ..., coefficients: _Optional[_Iterable[float]] = ..., fitted: _Optional[_Union[FitErrors, _Mapping]] = ..., held_out: _Optional[_Union[FitErrors, _Mapping]] = ..., held_out_by: _Optional[str] = ..., notes: _Optional[_Iterable[str]] = ...) -> None: ...

class FitErrors(_message.Message):
    __slots__ = ["max_error_percent", "rmse", "share_of_width", "worst"]
    MAX_ERROR_PERCENT_FIELD_NUMBER: _ClassVar[int]
    RMSE_FIELD_NUMBER: _ClassVar[int]
    SHARE_OF_WIDTH_FIELD_NUMBER: _ClassVar[int]
    WORST_FIELD_NUMBER: _ClassVar[int]
    max_error_percent: float
    rmse: float
    share_of_width: float
    worst: _table_pb2.TableId
    def __init__(self, rmse: _Optional[float] = ..., max_error_percent: _Optional[float] = ..., worst: _Optional[_Union[_table_pb2.TableId, _Mapping]] = ..., share_of_width: _Optional[float] = ...) -> None: ...

class FitOptions(_message.Message):
    __slots__ = ["from_age", "nodes", "pool", "read", "resume", "to_ages", "via_ages"]
    FROM_AGE_FIELD_NUMBER: _ClassVar[int]
    NODES_FIELD_NUMBER: _ClassVar[int]
    POOL_FIELD_NUMBER: _ClassVar[int]
    READ_FIELD_NUMBER: _ClassVar[int]
    RESUME_FIELD_NUMBER: _ClassVar[int]
    TO_AGES_FIELD_NUMBER: _ClassVar[int]
    VIA_AGES_FIELD_NUMBER: _ClassVar[int]
    from_age: float
    nodes: int
    pool: bool
    read: _stream_pb2.ReadOptions
    resume: _stream_pb2.Checkpoint
    to_ages: _containers.RepeatedScalarFieldContainer[float]
    via_ages: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, read: _Optional[_Union[_stream_pb2.ReadOptions, _Mapping]] = ..., resume: _Optional[_Union[_stream_pb2.Checkpoint, _Mapping]] = ..., from_age: _Optional[float] = ..., to_ages: _Optional[_Iterable[float]] = ..., via_ages: _Optional[_Iterable[float]] = ..., nodes: _Optional[int] = ..., pool: bool = ...) -> None: ...

class FitRequest(_message.Message):
    __slots__ = ["input", "options"]
    INPUT_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    input: _stream_pb2.Input
    options: FitOptions
    def __init__(self, options: _Optional[_Union[FitOptions, _Mapping]] = ..., input: _Optional[_Union[_stream_pb2.Input, _Mapping]] = ...) -> None: ...

class FitResponse(_message.Message):
    __slots__ = ["checkpoint", "notices", "results", "summary"]
    CHECKPOINT_FIELD_NUMBER: _ClassVar[int]
    NOTICES_FIELD_NUMBER: _ClassVar[int]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    checkpoint: _stream_pb2.Checkpoint
    notices: _containers.RepeatedCompositeFieldContainer[_stream_pb2.Notice]
    results: _containers.RepeatedCompositeFieldContainer[Fit]
    summary: _stream_pb2.Summary
    def __init__(self, results: _Optional[_Iterable[_Union[Fit, _Mapping]]] = ..., notices: _Optional[_Iterable[_Union[_stream_pb2.Notice, _Mapping]]] = ..., checkpoint: _Optional[_Union[_stream_pb2.Checkpoint, _Mapping]] = ..., summary: _Optional[_Union[_stream_pb2.Summary, _Mapping]] = ...) -> None: ...
