"""The classes of a processing's points: those of its control, and those that the surveyor chose."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.control_kinds import CLASSED_KINDS, ControlKind
from field_unit.job.classes import kind_by_name, kind_in_job
from field_unit.job.job import Job
from field_unit.network.frame_epoch import VelocityMethod
from field_unit.network.model import Control
from field_unit.network.solution import listed
from field_unit.rules.accuracy import C_CLASSES
from field_unit.rules.book import PointClass, StaticRule
from field_unit.rules.control import against_kind
from field_unit.survey.point import Classing, ClassSource, Point
from field_unit.survey.static.control import stated_class


def classed(job: Job, control: Control, chosen: ControlKind | None) -> Control:
    """By the file, or else the job, or else the surveyor's choice, or else its name."""
    if chosen and chosen not in CLASSED_KINDS:
        raise no_such_class(chosen.value)
    in_job = kind_in_job(job, control.name, control.position)
    known = in_job if control.kind is ControlKind.UNSTATED else control.kind
    if chosen and chosen is not known and known in (*CLASSED_KINDS, ControlKind.HEADER):
        raise _already_classed(control.name, known, chosen)
    kind = chosen or (kind_by_name(control.name) if known is ControlKind.UNSTATED else known)
    return replace(control, kind=kind)


def chosen_class(name: str, rule: StaticRule | None, chosen: ControlKind | None) -> Classing | None:
    """Of a new point. A choice that would not be heeded is refused."""
    if chosen is None:
        return None
    if stated := rule and stated_class(name, rule):
        if (known := ControlKind(stated.point_class)) is not chosen:
            raise _already_classed(name, known, chosen)
        return stated
    if rule is None or chosen.value not in C_CLASSES:
        raise InputError(
            Message("{name} was not observed for the class {chosen}.", name=name, chosen=chosen),
            remedy=Remedy("Under article 23, choose from {classes}.", classes=C_CLASSES),
            code="conflicting_class",
        )
    return Classing(PointClass(chosen), ClassSource.SURVEYOR)


def control_problems(points: Sequence[Point]) -> Iterator[Message]:
    """Names the control that a check can only give the class of."""
    too_low, unknown = dict[str, Message](), dict[str, None]()
    for point_class, name, kind in _hanging(points):
        check = against_kind(point_class, kind)
        if check.measured is None and kind is not ControlKind.HEADER:
            unknown[name] = None
        elif check.measured and not check.passed:
            too_low[name] = Message(
                "{name} is a {kind} point, and no {new} point may hang on it (art. {article}).",
                name=name,
                kind=kind,
                new=ControlKind(point_class),
                article=check.article,
                remedy=Remedy("Free it or leave it out, and tie to a higher class."),
            )
    yield from too_low.values()
    if unknown:
        yield Message("The class of {names} is not known.", names=listed(list(unknown)))


def class_warnings(points: Sequence[Point], kinds: Mapping[str, ControlKind]) -> Iterator[Message]:
    """`kinds` are those of the control that is held."""
    if headers := [name for name, kind in kinds.items() if kind is ControlKind.HEADER]:
        yield Message(
            "The coordinates of {names} are from their RINEX headers. Their frame and epoch are "
            "unknown, so the new points may be metres out.",
            names=listed(headers),
        )
    on_trust = (name for of, name, kind in _hanging(points) if against_kind(of, kind).declared)
    if names := list(dict.fromkeys(on_trust)):
        yield Message(
            "No class is stated for {names}, so the new points hang on them on your word.",
            names=listed(names),
            remedy=Remedy("Give the control file a `kind` column."),
        )
    yield from _c_point_warnings(points)


def _c_point_warnings(points: Sequence[Point]) -> Iterator[Message]:
    interpolated = []
    for point in points:
        name, record = point.name, point.adjusted
        if not (record and record.classing and record.classing.point_class in C_CLASSES):
            continue
        if any(c.id == "adjusted_vertical" and c.article is None for c in point.checks):
            yield Message(
                "The sessions' rule book sets no precision for {point_class}, so only the house "
                "limits hold.",
                point_class=ControlKind(record.classing.point_class),
            )
        if record.classing.source is ClassSource.LIMITS:
            yield Message(
                "Neither its name nor you gave {name} a class, so it is held to the limits of "
                "{point_class}.",
                name=name,
                point_class=ControlKind(record.classing.point_class),
                remedy=Remedy(
                    cli="To choose one, give --class NAME=c2.",
                    page="Choose one under Classes and velocities.",
                ),
            )
        if record.velocity and record.velocity.method is not VelocityMethod.MODEL:
            interpolated.append(name)
    if interpolated:
        yield Message(
            "Since 2025, article 21 takes the velocity of {names} from the national model.",
            names=listed(interpolated),
            remedy=Remedy(
                cli="Look it up, and give it with --velocity.",
                page="Look it up, and type it under Classes and velocities.",
            ),
        )


def _hanging(points: Sequence[Point]) -> Iterator[tuple[PointClass, str, ControlKind]]:
    """Each new point's class, with the name and kind of each point that it hangs on."""
    for record in (point.adjusted for point in points):
        if record and record.classing and record.hangs_on:
            for name, kind in record.hangs_on.items():
                yield record.classing.point_class, name, kind


def no_such_class(text: str) -> InputError:
    return InputError(
        Message("{text!r} is no class of point.", text=text),
        remedy=Remedy("Choose from {rules}.", rules=[each.value for each in CLASSED_KINDS]),
        code="not_a_choice",
    )


def _already_classed(name: str, known: ControlKind, chosen: ControlKind) -> InputError:
    return InputError(
        Message(
            "The class of {name} is {known}, not {chosen}.", name=name, known=known, chosen=chosen
        ),
        remedy=Remedy("Choose none for it, or correct its rule, its name or the control file."),
        code="conflicting_class",
    )
