"""Moved to bases.py, calibrations.py and known_points.py."""

from field_unit.documents.bases import base_document
from field_unit.documents.calibrations import calibration_document
from field_unit.documents.known_points import known_point_document

__all__ = ["base_document", "calibration_document", "known_point_document"]
