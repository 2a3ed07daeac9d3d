"""Reads the contract's messages and enums, with their comments."""

import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from google.protobuf.descriptor_pb2 import (
    DescriptorProto, EnumDescriptorProto, FieldDescriptorProto, FileDescriptorProto, FileDescriptorSet,
)

from output import ROOT

# A comment's place is a path of field numbers and indexes in its file's descriptor.
Comments = dict[tuple[int, ...], str]


@dataclass(frozen=True)
class Field:
    name: str
    # A scalar's type as the contract spells it, or "enum" or "message".
    kind: str
    type_name: str
    is_optional: bool
    is_repeated: bool
    comment: str


@dataclass(frozen=True)
class Value:
    name: str
    number: int
    comment: str


@dataclass(frozen=True)
class Enum:
    module: str
    values: list[Value]


@dataclass(frozen=True)
class Contract:
    messages: dict[str, list[Field]]
    enums: dict[str, Enum]


def read_contract() -> Contract:
    contract = Contract({}, {})
    for file in _descriptors():
        comments = {tuple(place.path): _one_line(place.leading_comments) for place in file.source_code_info.location}
        for index, message in enumerate(file.message_type):
            contract.messages[message.name] = _fields(message, index, comments)
        for index, enum in enumerate(file.enum_type):
            contract.enums[enum.name] = Enum(f"{Path(file.name).stem}_pb2", _values(enum, index, comments))
    return contract


def proto_files() -> list[str]:
    return sorted(path.relative_to(ROOT).as_posix() for path in ROOT.glob("protos/lifegrpc/v1/*.proto"))


def protoc(*arguments: str) -> None:
    subprocess.run(["protoc", *arguments], cwd=ROOT, check=True)


def constant(name: str) -> str:
    """TableKind as TABLE_KIND."""
    return re.sub(r"(?<!^)(?=[A-Z])", "_", name).upper()


def _descriptors() -> Any:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "contract.binpb")
        protoc("-I", "protos", "--include_source_info", f"--descriptor_set_out={path}", *proto_files())
        return FileDescriptorSet.FromString(path.read_bytes()).file


def _one_line(comment: str) -> str:
    return " ".join(comment.split())


def _fields(message: DescriptorProto, index: int, comments: Comments) -> list[Field]:
    place = (FileDescriptorProto.MESSAGE_TYPE_FIELD_NUMBER, index, DescriptorProto.FIELD_FIELD_NUMBER)
    return [
        Field(
            name=field.name,
            kind=FieldDescriptorProto.Type.Name(field.type).removeprefix("TYPE_").lower(),
            type_name=field.type_name.rpartition(".")[2],
            is_optional=field.proto3_optional,
            is_repeated=field.label == FieldDescriptorProto.LABEL_REPEATED,
            comment=comments[(*place, i)],
        )
        for i, field in enumerate(message.field)
    ]


def _values(enum: EnumDescriptorProto, index: int, comments: Comments) -> list[Value]:
    place = (FileDescriptorProto.ENUM_TYPE_FIELD_NUMBER, index, EnumDescriptorProto.VALUE_FIELD_NUMBER)
    return [Value(value.name, value.number, comments[(*place, i)]) for i, value in enumerate(enum.value)]
