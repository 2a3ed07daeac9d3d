#!/bin/sh
# Writes the stubs that the package ships, into its source or into the folder given.
set -eu
out=$(realpath "${1:-$(dirname "$0")/src}")
cd "$(dirname "$0")/../.."
protoc -I protos --python_out="$out" --pyi_out="$out" protos/lifegrpc/v1/*.proto
protoc -I protos --grpc_out="$out" --plugin=protoc-gen-grpc="$(command -v grpc_python_plugin)" protos/lifegrpc/v1/service.proto
protoc -I lifegrpc/v1=examples/protos --python_out="$out" --pyi_out="$out" lifegrpc/v1/rpc_status.proto
