"""The unit's JSON API, and the page for a phone that uses it."""
