"""A job as files for other programs: one module a format, and their table in `formats`."""
