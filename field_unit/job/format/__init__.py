"""The stored format: how states are spelt, migrated and patched."""
