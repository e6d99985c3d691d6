"""The JSON that scripts and the page read. Keys are added to, and never renamed.

Each document is a TypedDict with a builder that spells out every key, so that renaming a field
elsewhere cannot change it. Prose stays a `Message` until `encoding.as_json` says it. Lengths are
metres, angles degrees and times UTC, unless a key says otherwise.
"""
