"""Spreads the files of a zip over LifeGrpc replicas with Dask."""

import sys

import lifegrpc

address, archive = sys.argv[1:]
lifegrpc.spread("estimate", archive, address, to_age=[20, 60]).to_csv(sys.stdout, index=False)
