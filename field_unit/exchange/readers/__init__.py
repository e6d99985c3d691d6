"""A reader for each format: `read(path, options) -> Contents`. `formats` lists them."""
