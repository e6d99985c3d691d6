"""For developers: keeps the catalogues in step with the code. `make messages` runs it."""
