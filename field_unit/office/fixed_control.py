"""The job's own points as control, for sessions marked as known that the control file lacks."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.job.adjusted import control_position
from field_unit.job.job import Job
from field_unit.network.model import Control, Vector
from field_unit.network.solution import listed
from field_unit.office.occupations import StationOccupation
from field_unit.office.session_pairs import overlap
from field_unit.rules.book import PointClass
from field_unit.survey.point import Origin, Point


@dataclass(frozen=True, slots=True)
class FixedControl:
    """The job's points that are held, and the sessions that remain to be processed."""

    control: list[Control]
    origins: list[Origin]
    sessions: list[StationOccupation]  # that are still to be processed
    notes: list[Message]


def job_control(
    job: Job, sessions: Sequence[StationOccupation], given: Collection[str]
) -> FixedControl:
    """No point is held in an adjustment of the very sessions that it came from."""
    known = [o for o in sessions if o.session and o.session.session.form.is_known]
    control, origins, notes, spent = list[Control](), list[Origin](), list[Message](), set[str]()
    for name in dict.fromkeys(o.station for o in known if o.station not in given):
        _, point = job.find(name) or (0, None)
        sources = [o for o in sessions if point and o.id in _sources(point)]
        is_its_own_source = any(o.station == name and o in known for o in sources)
        if point and sources and (is_its_own_source or job.out_of_date([point])):
            notes.append(
                Message(
                    "{name} is adjusted again, and is not held, since it rests on this run.",
                    name=name,
                )
            )
            continue
        if not (point and (position := control_position(point))):
            raise InputError(
                Message(
                    "{name} is marked as known, but has no sound position with an ellipsoidal "
                    "height.",
                    name=name,
                ),
                remedy=Remedy("Add it to the control."),
                code="known_point_unusable",
            )
        job.require_current(point)
        control.append(Control(name, position, _velocity(point)))
        origins.append(point.origin)
        spent |= {o.id for o in sources}
    # A session that also overlaps a later one, as a base may, is still needed for that baseline.
    later = [o for o in sessions if o.id not in spent]
    spent -= {o.id for o in sessions if any(overlap(o, each) for each in later)}
    if spent:
        notes.append(
            Message(
                "Sessions {numbers} are left out, since the points that they gave are now held.",
                numbers=listed(sorted(spent, key=int)),
                remedy=Remedy("Free those to adjust everything together."),
            )
        )
    return FixedControl(control, origins, [o for o in sessions if o.id not in spent], notes)


def _sources(point: Point) -> set[str]:
    return set(map(str, point.adjusted.sessions)) if point.adjusted else set()


def _velocity(point: Point) -> Vector | None:
    """A C1 point's, since a new C1 point can only hang on control that has one."""
    record = point.adjusted
    is_c1 = record and record.classing and record.classing.point_class is PointClass.C1
    return record.velocity.vector if record and record.velocity and is_c1 else None
