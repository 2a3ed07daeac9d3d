"""Sends a file to a LifeGrpc server, and then shows the error of a call that is wrong on purpose."""

import sys

import lifegrpc

with lifegrpc.Client(sys.argv[1]) as client:
    client.estimate(sys.argv[2], to_age=[20, 60]).to_csv(sys.stdout, index=False)
    try:
        client.bounds(survival={5: 1.5})
    except lifegrpc.LifeGrpcError as error:
        print(f"{error.reason}: {error}", file=sys.stderr)
