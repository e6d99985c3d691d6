"""Commands for receivers, radios and casters."""
