"""The options that several commands share, and readers for what people type."""
