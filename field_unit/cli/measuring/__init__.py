"""Commands that measure points, and the survey tools."""
