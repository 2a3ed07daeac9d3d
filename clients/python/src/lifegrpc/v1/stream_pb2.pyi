from lifegrpc.v1 import table_pb2 as _table_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

BASIS_COUNTS: Basis
BASIS_DEATH_PROBABILITIES: Basis
BASIS_DEATH_RATES: Basis
BASIS_LIFESPANS: Basis
BASIS_MODEL: Basis
BASIS_PUBLISHED: Basis
BASIS_STAGE_MATRIX: Basis
BASIS_SURVIVORS: Basis
BASIS_TABLE_DEATHS: Basis
BASIS_UNSPECIFIED: Basis
CLOSING_CONSTANT_HAZARD: Closing
CLOSING_KANNISTO: Closing
CLOSING_MODEL: Closing
CLOSING_UNSPECIFIED: Closing
DESCRIPTOR: _descriptor.FileDescriptor
INFANT_RULE_ANDREEV_KINGKADE: InfantRule
INFANT_RULE_COALE_DEMENY: InfantRule
INFANT_RULE_GIVEN: InfantRule
INFANT_RULE_NONE: InfantRule
INFANT_RULE_UNSPECIFIED: InfantRule
POPULATION_DATE_END: PopulationDate
POPULATION_DATE_MIDDLE: PopulationDate
POPULATION_DATE_START: PopulationDate
POPULATION_DATE_UNSPECIFIED: PopulationDate
SEVERITY_INFO: Severity
SEVERITY_REJECTED: Severity
SEVERITY_UNSPECIFIED: Severity
SEVERITY_WARNING: Severity
SPECIES_HUMAN: Species
SPECIES_OTHER: Species
SPECIES_UNSPECIFIED: Species

class BuildOptions(_message.Message):
    __slots__ = ["basis", "closing", "default_sex", "first_ax", "infant_rule", "max_age", "radix", "species"]
    BASIS_FIELD_NUMBER: _ClassVar[int]
    CLOSING_FIELD_NUMBER: _ClassVar[int]
    DEFAULT_SEX_FIELD_NUMBER: _ClassVar[int]
    FIRST_AX_FIELD_NUMBER: _ClassVar[int]
    INFANT_RULE_FIELD_NUMBER: _ClassVar[int]
    MAX_AGE_FIELD_NUMBER: _ClassVar[int]
    RADIX_FIELD_NUMBER: _ClassVar[int]
    SPECIES_FIELD_NUMBER: _ClassVar[int]
    basis: Basis
    closing: Closing
    default_sex: _table_pb2.Sex
    first_ax: float
    infant_rule: InfantRule
    max_age: float
    radix: float
    species: Species
    def __init__(self, basis: _Optional[_Union[Basis, str]] = ..., infant_rule: _Optional[_Union[InfantRule, str]] = ..., first_ax: _Optional[float] = ..., closing: _Optional[_Union[Closing, str]] = ..., species: _Optional[_Union[Species, str]] = ..., radix: _Optional[float] = ..., default_sex: _Optional[_Union[_table_pb2.Sex, str]] = ..., max_age: _Optional[float] = ...) -> None: ...

class Checkpoint(_message.Message):
    __slots__ = ["digest", "offset"]
    DIGEST_FIELD_NUMBER: _ClassVar[int]
    OFFSET_FIELD_NUMBER: _ClassVar[int]
    digest: bytes
    offset: int
    def __init__(self, offset: _Optional[int] = ..., digest: _Optional[bytes] = ...) -> None: ...

class FileChunk(_message.Message):
    __slots__ = ["data", "from_folder", "last", "name"]
    DATA_FIELD_NUMBER: _ClassVar[int]
    FROM_FOLDER_FIELD_NUMBER: _ClassVar[int]
    LAST_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    data: bytes
    from_folder: bool
    last: bool
    name: str
    def __init__(self, name: _Optional[str] = ..., data: _Optional[bytes] = ..., last: bool = ..., from_folder: bool = ...) -> None: ...

class Input(_message.Message):
    __slots__ = ["census", "chunk", "dataset", "indicators", "lifespans", "stage_matrix", "table"]
    CENSUS_FIELD_NUMBER: _ClassVar[int]
    CHUNK_FIELD_NUMBER: _ClassVar[int]
    DATASET_FIELD_NUMBER: _ClassVar[int]
    INDICATORS_FIELD_NUMBER: _ClassVar[int]
    LIFESPANS_FIELD_NUMBER: _ClassVar[int]
    STAGE_MATRIX_FIELD_NUMBER: _ClassVar[int]
    TABLE_FIELD_NUMBER: _ClassVar[int]
    census: _table_pb2.CensusCounts
    chunk: FileChunk
    dataset: str
    indicators: _table_pb2.Indicators
    lifespans: _table_pb2.Lifespans
    stage_matrix: _table_pb2.StageMatrix
    table: _table_pb2.LifeTable
    def __init__(self, chunk: _Optional[_Union[FileChunk, _Mapping]] = ..., table: _Optional[_Union[_table_pb2.LifeTable, _Mapping]] = ..., dataset: _Optional[str] = ..., stage_matrix: _Optional[_Union[_table_pb2.StageMatrix, _Mapping]] = ..., census: _Optional[_Union[_table_pb2.CensusCounts, _Mapping]] = ..., indicators: _Optional[_Union[_table_pb2.Indicators, _Mapping]] = ..., lifespans: _Optional[_Union[_table_pb2.Lifespans, _Mapping]] = ...) -> None: ...

class MedianAssociation(_message.Message):
    __slots__ = ["correlation", "slope", "tables"]
    CORRELATION_FIELD_NUMBER: _ClassVar[int]
    SLOPE_FIELD_NUMBER: _ClassVar[int]
    TABLES_FIELD_NUMBER: _ClassVar[int]
    correlation: float
    slope: float
    tables: int
    def __init__(self, tables: _Optional[int] = ..., correlation: _Optional[float] = ..., slope: _Optional[float] = ...) -> None: ...

class Notice(_message.Message):
    __slots__ = ["file", "line", "message", "reason", "remedies", "severity", "sheet", "table"]
    FILE_FIELD_NUMBER: _ClassVar[int]
    LINE_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    REMEDIES_FIELD_NUMBER: _ClassVar[int]
    SEVERITY_FIELD_NUMBER: _ClassVar[int]
    SHEET_FIELD_NUMBER: _ClassVar[int]
    TABLE_FIELD_NUMBER: _ClassVar[int]
    file: str
    line: int
    message: str
    reason: str
    remedies: _containers.RepeatedCompositeFieldContainer[Remedy]
    severity: Severity
    sheet: str
    table: _table_pb2.TableId
    def __init__(self, severity: _Optional[_Union[Severity, str]] = ..., reason: _Optional[str] = ..., message: _Optional[str] = ..., file: _Optional[str] = ..., sheet: _Optional[str] = ..., line: _Optional[int] = ..., table: _Optional[_Union[_table_pb2.TableId, _Mapping]] = ..., remedies: _Optional[_Iterable[_Union[Remedy, _Mapping]]] = ...) -> None: ...

class ReadOptions(_message.Message):
    __slots__ = ["build", "causes", "columns", "encoding", "from_counts", "population_date", "selection", "sheets", "sum", "window", "without"]
    class ColumnsEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    BUILD_FIELD_NUMBER: _ClassVar[int]
    CAUSES_FIELD_NUMBER: _ClassVar[int]
    COLUMNS_FIELD_NUMBER: _ClassVar[int]
    ENCODING_FIELD_NUMBER: _ClassVar[int]
    FROM_COUNTS_FIELD_NUMBER: _ClassVar[int]
    POPULATION_DATE_FIELD_NUMBER: _ClassVar[int]
    SELECTION_FIELD_NUMBER: _ClassVar[int]
    SHEETS_FIELD_NUMBER: _ClassVar[int]
    SUM_FIELD_NUMBER: _ClassVar[int]
    WINDOW_FIELD_NUMBER: _ClassVar[int]
    WITHOUT_FIELD_NUMBER: _ClassVar[int]
    build: BuildOptions
    causes: str
    columns: _containers.ScalarMap[str, str]
    encoding: str
    from_counts: bool
    population_date: PopulationDate
    selection: Selection
    sheets: _containers.RepeatedScalarFieldContainer[str]
    sum: _containers.RepeatedScalarFieldContainer[str]
    window: int
    without: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, selection: _Optional[_Union[Selection, _Mapping]] = ..., columns: _Optional[_Mapping[str, str]] = ..., sheets: _Optional[_Iterable[str]] = ..., build: _Optional[_Union[BuildOptions, _Mapping]] = ..., from_counts: bool = ..., encoding: _Optional[str] = ..., sum: _Optional[_Iterable[str]] = ..., window: _Optional[int] = ..., causes: _Optional[str] = ..., without: _Optional[_Iterable[str]] = ..., population_date: _Optional[_Union[PopulationDate, str]] = ...) -> None: ...

class Remedy(_message.Message):
    __slots__ = ["option", "value"]
    OPTION_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    option: str
    value: str
    def __init__(self, option: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...

class Selection(_message.Message):
    __slots__ = ["grid", "keys", "kind", "populations", "sexes", "years"]
    GRID_FIELD_NUMBER: _ClassVar[int]
    KEYS_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    POPULATIONS_FIELD_NUMBER: _ClassVar[int]
    SEXES_FIELD_NUMBER: _ClassVar[int]
    YEARS_FIELD_NUMBER: _ClassVar[int]
    grid: str
    keys: _containers.RepeatedCompositeFieldContainer[_table_pb2.Key]
    kind: _table_pb2.TableKind
    populations: _containers.RepeatedScalarFieldContainer[str]
    sexes: _containers.RepeatedScalarFieldContainer[_table_pb2.Sex]
    years: _containers.RepeatedCompositeFieldContainer[YearRange]
    def __init__(self, populations: _Optional[_Iterable[str]] = ..., sexes: _Optional[_Iterable[_Union[_table_pb2.Sex, str]]] = ..., years: _Optional[_Iterable[_Union[YearRange, _Mapping]]] = ..., kind: _Optional[_Union[_table_pb2.TableKind, str]] = ..., grid: _Optional[str] = ..., keys: _Optional[_Iterable[_Union[_table_pb2.Key, _Mapping]]] = ...) -> None: ...

class Summary(_message.Message):
    __slots__ = ["files_read", "files_rejected", "files_skipped", "median_association", "results", "tables_missing", "tables_read", "tables_rejected", "tables_skipped"]
    FILES_READ_FIELD_NUMBER: _ClassVar[int]
    FILES_REJECTED_FIELD_NUMBER: _ClassVar[int]
    FILES_SKIPPED_FIELD_NUMBER: _ClassVar[int]
    MEDIAN_ASSOCIATION_FIELD_NUMBER: _ClassVar[int]
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    TABLES_MISSING_FIELD_NUMBER: _ClassVar[int]
    TABLES_READ_FIELD_NUMBER: _ClassVar[int]
    TABLES_REJECTED_FIELD_NUMBER: _ClassVar[int]
    TABLES_SKIPPED_FIELD_NUMBER: _ClassVar[int]
    files_read: int
    files_rejected: int
    files_skipped: int
    median_association: MedianAssociation
    results: int
    tables_missing: int
    tables_read: int
    tables_rejected: int
    tables_skipped: int
    def __init__(self, files_read: _Optional[int] = ..., files_skipped: _Optional[int] = ..., files_rejected: _Optional[int] = ..., tables_read: _Optional[int] = ..., tables_skipped: _Optional[int] = ..., tables_missing: _Optional[int] = ..., tables_rejected: _Optional[int] = ..., results: _Optional[int] = ..., median_association: _Optional[_Union[MedianAssociation, _Mapping]] = ...) -> None: ...

class YearRange(_message.Message):
    __slots__ = ["first", "last"]
    FIRST_FIELD_NUMBER: _ClassVar[int]
    LAST_FIELD_NUMBER: _ClassVar[int]
    first: int
    last: int
    def __init__(self, first: _Optional[int] = ..., last: _Optional[int] = ...) -> None: ...

class PopulationDate(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Basis(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class InfantRule(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Closing(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Species(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class Severity(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
