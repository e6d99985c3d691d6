"""The second engine: RTKLIB's rnx2rtkp, where it is installed."""
