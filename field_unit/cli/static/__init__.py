"""`field-unit static`."""
