"""Messages and stubs of the lifegrpc.v1 contract, written by generate.sh."""
