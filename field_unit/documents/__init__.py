"""The JSON that scripts and the page read. Keys are added to, and never renamed."""
