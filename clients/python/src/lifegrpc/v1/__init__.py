"""Messages and stubs of the lifegrpc.v1 contract, written by tools/generate."""
