"""Reads DXF: `records` from the bytes, `figures` from those, then `blocks` and `naming`."""
