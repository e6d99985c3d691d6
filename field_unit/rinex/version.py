"""The versions of RINEX that are written."""

from enum import StrEnum


class Version(StrEnum):
    """A version of RINEX that can be written."""

    V3 = "3.05"
    V2 = "2.11"
