from lifegrpc.v1 import stream_pb2 as _stream_pb2
from lifegrpc.v1 import table_pb2 as _table_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class ColumnRole(_message.Message):
    __slots__ = ["column", "header", "reason", "role", "sheet"]
    COLUMN_FIELD_NUMBER: _ClassVar[int]
    HEADER_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    ROLE_FIELD_NUMBER: _ClassVar[int]
    SHEET_FIELD_NUMBER: _ClassVar[int]
    column: int
    header: str
    reason: str
    role: str
    sheet: str
    def __init__(self, sheet: _Optional[str] = ..., column: _Optional[int] = ..., header: _Optional[str] = ..., role: _Optional[str] = ..., reason: _Optional[str] = ...) -> None: ...

class InspectOptions(_message.Message):
    __slots__ = ["read", "resume"]
    READ_FIELD_NUMBER: _ClassVar[int]
    RESUME_FIELD_NUMBER: _ClassVar[int]
    read: _stream_pb2.ReadOptions
    resume: _stream_pb2.Checkpoint
    def __init__(self, read: _Optional[_Union[_stream_pb2.ReadOptions, _Mapping]] = ..., resume: _Optional[_Union[_stream_pb2.Checkpoint, _Mapping]] = ...) -> None: ...

class InspectRequest(_message.Message):
    __slots__ = ["input", "options"]
    INPUT_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    input: _stream_pb2.Input
    options: InspectOptions
    def __init__(self, options: _Optional[_Union[InspectOptions, _Mapping]] = ..., input: _Optional[_Union[_stream_pb2.Input, _Mapping]] = ...) -> None: ...

class InspectResponse(_message.Message):
    __slots__ = ["checkpoint", "notices", "results", "summary"]
    CHECKPOINT_FIELD_NUMBER: _ClassVar[int]
    NOTICES_FIELD_NUMBER: _ClassVar[int]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    checkpoint: _stream_pb2.Checkpoint
    notices: _containers.RepeatedCompositeFieldContainer[_stream_pb2.Notice]
    results: _containers.RepeatedCompositeFieldContainer[Inspection]
    summary: _stream_pb2.Summary
    def __init__(self, results: _Optional[_Iterable[_Union[Inspection, _Mapping]]] = ..., notices: _Optional[_Iterable[_Union[_stream_pb2.Notice, _Mapping]]] = ..., checkpoint: _Optional[_Union[_stream_pb2.Checkpoint, _Mapping]] = ..., summary: _Optional[_Union[_stream_pb2.Summary, _Mapping]] = ...) -> None: ...

class Inspection(_message.Message):
    __slots__ = ["columns", "first_age", "last_age", "populations", "sexes", "source", "tables", "years"]
    COLUMNS_FIELD_NUMBER: _ClassVar[int]
    FIRST_AGE_FIELD_NUMBER: _ClassVar[int]
    LAST_AGE_FIELD_NUMBER: _ClassVar[int]
    POPULATIONS_FIELD_NUMBER: _ClassVar[int]
    SEXES_FIELD_NUMBER: _ClassVar[int]
    SOURCE_FIELD_NUMBER: _ClassVar[int]
    TABLES_FIELD_NUMBER: _ClassVar[int]
    YEARS_FIELD_NUMBER: _ClassVar[int]
    columns: _containers.RepeatedCompositeFieldContainer[ColumnRole]
    first_age: float
    last_age: float
    populations: _containers.RepeatedScalarFieldContainer[str]
    sexes: _containers.RepeatedScalarFieldContainer[_table_pb2.Sex]
    source: str
    tables: int
    years: _stream_pb2.YearRange
    def __init__(self, source: _Optional[str] = ..., tables: _Optional[int] = ..., populations: _Optional[_Iterable[str]] = ..., sexes: _Optional[_Iterable[_Union[_table_pb2.Sex, str]]] = ..., years: _Optional[_Union[_stream_pb2.YearRange, _Mapping]] = ..., first_age: _Optional[float] = ..., last_age: _Optional[float] = ..., columns: _Optional[_Iterable[_Union[ColumnRole, _Mapping]]] = ...) -> None: ...
