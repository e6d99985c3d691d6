"""Reads LandXML: `reading` finds its points and figures, and `geometry` draws each figure."""
