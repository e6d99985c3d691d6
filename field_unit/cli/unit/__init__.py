"""Commands that run the unit, or speak to the one that runs."""
