"""Judging stored work again: by this revision of the code, or under another rule book."""
