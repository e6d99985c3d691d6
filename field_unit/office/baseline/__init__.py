"""From two RINEX files to the baseline between them, by our own solver or by RTKLIB."""
