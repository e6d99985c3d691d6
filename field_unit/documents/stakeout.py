"""A point or a line that is staked out."""

from typing_extensions import TypedDict

from drivers.message import Message
from field_unit.documents.coordinates import CoordinatesDocument, coordinates_document
from field_unit.geodesy.job_crs import Coordinates
from field_unit.geodesy.plane import distance
from field_unit.job.staking import Listed, Staking
from field_unit.survey.point import Point
from field_unit.survey.stakeout import Deviation, LineTarget, Staked, Target, coarse_warning


class DeviationDocument(TypedDict):
    """The way from the pole to the design position. The bearing is in grads."""

    easting: float
    northing: float
    distance: float
    bearing: float
    fill: float | None
    chainage: float | None
    offset: float | None


def _deviation_document(deviation: Deviation) -> DeviationDocument:
    return {
        "easting": deviation.easting,
        "northing": deviation.northing,
        "distance": deviation.distance,
        "bearing": deviation.bearing,
        "fill": deviation.fill,
        "chainage": deviation.chainage,
        "offset": deviation.offset,
    }


class StakeoutDocument(TypedDict):
    """A target, and how far the pole is from it. `reason` is why a stake outside was kept."""

    name: str
    end_name: str | None
    line: str | None
    chainage: float | None
    offset: float
    design: CoordinatesDocument
    to_go: DeviationDocument | None
    tolerance: float | None
    reason: str | None
    warning: Message | None


def stakeout_document(whole: Target | LineTarget, here: Coordinates | None) -> StakeoutDocument:
    target = whole.near(here)
    return {
        "name": target.name,
        "end_name": target.end_name,
        "line": target.line,
        "chainage": target.chainage,
        "offset": target.offset,
        "design": coordinates_document(target.design(here or target.start)),
        "to_go": _deviation_document(whole.deviation(here)) if here else None,
        "tolerance": target.tolerance,
        "reason": target.reason,
        "warning": coarse_warning(target),
    }


class StakingDocument(TypedDict):
    """What is chosen, in the keys that choose it."""

    name: str
    end_name: str | None
    chainage: float | None
    offset: float
    is_line: bool
    corner: int | None
    interval: float | None


def staking_document(staking: Staking) -> StakingDocument:
    return {
        "name": staking.name,
        "end_name": staking.end_name,
        "chainage": staking.chainage,
        "offset": staking.offset,
        "is_line": staking.is_line,
        "corner": staking.corner,
        "interval": staking.interval,
    }


class ListedDocument(TypedDict):
    """A target of a list. One that is done has its `stake`, and how far off that is."""

    title: str
    staking: StakingDocument
    easting: float
    northing: float
    stake: str | None
    distance: float | None
    within_tolerance: bool | None


def listed_document(listed: Listed) -> ListedDocument:
    stake = listed.stake
    return {
        "title": listed.target.title,
        "staking": staking_document(listed.staking),
        "easting": listed.design.easting,
        "northing": listed.design.northing,
        "stake": stake.name if stake else None,
        "distance": distance(stake.coordinates.grid, listed.design.grid) if stake else None,
        "within_tolerance": is_within_tolerance(stake) if stake else None,
    }


class StakeListDocument(TypedDict):
    """How many targets a list has and how many are done, and the first of them in some order."""

    count: int
    done: int
    targets: list[ListedDocument]


def is_within_tolerance(point: Point) -> bool | None:
    """None for a point that was held to none."""
    return None if point.staked is None else point.staked is Staked.WITHIN
