"""`field-unit base`."""
