"""The geoid grids that PROJ does not read. Each file reads one format into a `Lattice`."""
