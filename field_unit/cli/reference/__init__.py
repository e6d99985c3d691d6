"""Commands that look something up: limits, coordinates and times."""
