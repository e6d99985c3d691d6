"""Commands that convert, check, solve and adjust static data."""
