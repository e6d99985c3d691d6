"""A moment in GPS time."""

from typing import TypedDict

from field_unit.geodesy.gnss_time import GpsTime


class GpsTimeDocument(TypedDict):
    """One moment as a calendar time, and as a place in its GPS week and its year."""

    gps_time: str
    week: int
    day_of_week: int
    seconds_of_week: float
    day_of_year: int


def gps_time_document(time: GpsTime) -> GpsTimeDocument:
    return {
        "gps_time": time.calendar.isoformat(timespec="milliseconds"),
        "week": time.week,
        "day_of_week": time.day_of_week,
        "seconds_of_week": time.seconds_of_week,
        "day_of_year": time.day_of_year,
    }
