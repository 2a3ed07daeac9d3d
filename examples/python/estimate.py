"""Streams a file to LifeGrpc and gathers the estimates in a data frame."""

import sys
from typing import IO, Iterator

import grpc
import pandas as pd
from lifegrpc.v1 import estimate_pb2, service_pb2_grpc, stream_pb2, table_pb2
from rpc_status_pb2 import ErrorInfo, Status

COLUMNS = ["population", "sex", "year", "to_age", "lower", "upper"]


def requests(file: IO[bytes], name: str, from_folder: bool) -> Iterator[estimate_pb2.EstimateRequest]:
    yield estimate_pb2.EstimateRequest(options=estimate_pb2.EstimateOptions(to_ages=[20, 60]))
    while data := file.read(64 * 1024):
        chunk = stream_pb2.FileChunk(name=name, data=data, from_folder=from_folder)
        yield estimate_pb2.EstimateRequest(input=stream_pb2.Input(chunk=chunk))


def estimate(channel: grpc.Channel, file: IO[bytes], name: str, from_folder: bool = False) -> pd.DataFrame:
    rows = []
    complete = False
    for batch in service_pb2_grpc.LifeExpectancyServiceStub(channel).Estimate(requests(file, name, from_folder)):
        complete = batch.HasField("summary")
        for notice in batch.notices:
            print(f"{notice.file}: {notice.message}", file=sys.stderr)
        for row in batch.results:
            bounds = (row.lower, row.upper) if row.HasField("lower") else (None, None)
            sex = table_pb2.Sex.Name(row.table.sex)
            rows.append((row.table.population, sex, row.table.first_year, row.to_age, *bounds))
    if not complete:
        raise ConnectionError("The stream ended without its summary.")
    return pd.DataFrame(rows, columns=COLUMNS)


def reason(error: grpc.RpcError) -> str:
    status = Status.FromString(dict(error.trailing_metadata())["grpc-status-details-bin"])
    return f"{ErrorInfo.FromString(status.details[0].value).reason}: {status.message}"


def main(address: str, path: str) -> None:
    with grpc.insecure_channel(address) as channel, open(path, "rb") as file:
        estimate(channel, file, path).to_csv(sys.stdout, index=False)
        try:
            impossible = estimate_pb2.BoundsRequest(survival=[estimate_pb2.AgeValue(age=5, value=1.5)])
            service_pb2_grpc.LifeExpectancyServiceStub(channel).Bounds(impossible)
        except grpc.RpcError as error:
            print(reason(error), file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])
