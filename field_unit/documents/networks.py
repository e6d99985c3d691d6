"""Moved to adjustments.py and processing.py."""

from field_unit.documents.adjustments import adjustment_document
from field_unit.documents.processing import processing_document

__all__ = ["adjustment_document", "processing_document"]
