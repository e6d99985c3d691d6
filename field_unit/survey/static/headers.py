"""What an observation file's header says of the set-up, and whether files are of one session."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from math import dist
from pathlib import Path
from typing import Self

from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.receivers.identity import Identity
from field_unit.geodesy.antex import model_named
from field_unit.geodesy.local import Offset
from field_unit.rinex.quality.findings import Findings
from field_unit.rinex.reading.header import Header, require_plausible_height
from field_unit.rinex.version import Version
from field_unit.survey.point import Origin
from field_unit.survey.static.form import INTERVALS, Form
from field_unit.survey.static.logged import LONGEST_BREAK, LONGEST_OVERLAP

_FARTHEST_APART = 100
_NO_HEIGHT_COMMENT = "The antenna height was not given"  # as field-unit's own files say it
_SEPARATELY = Remedy("Import each set-up as a session of its own.")


@dataclass(frozen=True, slots=True)
class HeaderSetUp:
    """A text is empty where the header leaves it out, or calls it unknown."""

    marker: str
    antenna: str
    antenna_serial: str
    receiver: str
    receiver_serial: str
    firmware: str
    observer: str
    agency: str
    eccentricity: Offset | None

    @classmethod
    def of(cls, header: Header) -> Self:
        def text(label: str, start: int, end: int) -> str:
            found = header.text(label, start, end)
            return "" if found.lower().startswith("unknown") else found

        return cls(
            marker=text("MARKER NAME", 0, 60),
            antenna=model_named(header.text("ANT # / TYPE", 20, 40)),
            antenna_serial=text("ANT # / TYPE", 0, 20),
            receiver=text("REC # / TYPE / VERS", 20, 40),
            receiver_serial=text("REC # / TYPE / VERS", 0, 20),
            firmware=text("REC # / TYPE / VERS", 40, 60),
            observer=text("OBSERVER / AGENCY", 0, 20),
            agency=text("OBSERVER / AGENCY", 20, 60),
            eccentricity=_eccentricity(header),
        )

    @property
    def identity(self) -> Identity | None:
        maker, _, model = self.receiver.partition(" ")
        return Identity(maker, model, self.firmware) if maker else None


def completed(form: Form, found: Findings) -> Form:
    """With the header's words wherever the form has none, and the file's interval and version."""
    set_up, step = HeaderSetUp.of(found.header), found.interval or 0
    return replace(
        form,
        interval=max((each for each in INTERVALS if each <= step), default=INTERVALS[0]),
        antenna=form.antenna or set_up.antenna,
        antenna_serial=form.antenna_serial or set_up.antenna_serial,
        receiver_serial=form.receiver_serial or set_up.receiver_serial,
        observer=form.observer or set_up.observer,
        agency=form.agency or set_up.agency,
        rinex_version=Version.V2 if found.header.version < 3 else Version.V3,
    )


def require_one_set_up(headers: Mapping[Path, Header]) -> None:
    (first, header), *others = headers.items()
    require_plausible_height(header, first)
    ours = _compared(header)
    for path, other in others:
        for what, theirs in _compared(other).items():
            if theirs != ours[what]:
                raise InputError(
                    Message(
                        "{one} and {other} differ in {what}: {ours} and {theirs}.",
                        one=first.name,
                        other=path.name,
                        what=what,
                        ours=ours[what] or "–",
                        theirs=theirs or "–",
                    ),
                    remedy=_SEPARATELY,
                    code="conflicting_files",
                )


def require_one_stay(files: Mapping[Path, Findings]) -> None:
    """Of files in order of time. Many receivers name no marker, so the headers cannot tell."""
    for (one, earlier), (other, later) in pairwise(files.items()):
        between = round(later.times[0]) - round(earlier.times[-1])
        apart = dist(earlier.position, later.position) if earlier.position and later.position else 0
        if apart > _FARTHEST_APART:
            cause = Message(
                "{one} and {other} were observed {metres:.0f} m apart.",
                one=one.name,
                other=other.name,
                metres=apart,
                remedy=_SEPARATELY,
            )
        elif between > LONGEST_BREAK:
            cause = Message(
                "{minutes:.0f} minutes are missing between {one} and {other}.",
                minutes=between / 60,
                one=one.name,
                other=other.name,
                remedy=Remedy("Add the missing file, or import them as two sessions."),
            )
        elif between < -LONGEST_OVERLAP or later.times[-1] <= earlier.times[-1]:
            cause = Message(
                "{one} and {other} cover the same time.",
                one=one.name,
                other=other.name,
                remedy=Remedy("Give one of them for this point."),
            )
        else:
            continue
        raise InputError(cause, code="conflicting_files")


def _eccentricity(header: Header) -> Offset | None:
    written = header.numbers("ANTENNA: DELTA H/E/N")
    comments = header.records.get("COMMENT", [])
    is_disowned = not any(written) and any(e.startswith(_NO_HEIGHT_COMMENT) for e in comments)
    return header.eccentricity if written and not is_disowned else None


def _compared(header: Header) -> dict[Message, str]:
    """All that must be the same in a session's files, each as a refusal shows it."""
    set_up = HeaderSetUp.of(header)
    east, north, up = set_up.eccentricity or (0, 0, 0)
    height = f"{up:z.4f} m" if set_up.eccentricity else ""
    antenna = f"{set_up.antenna} {set_up.antenna_serial}".strip()
    receiver = f"{set_up.receiver} {set_up.receiver_serial}".strip()
    origin = Origin.SIMULATED if header.is_simulated else Origin.MEASURED
    return {
        Message.within("header", "the marker"): set_up.marker.upper(),
        Message.within("header", "the antenna"): antenna,
        Message.within("header", "the antenna's height"): height,
        Message.within("header", "the eccentricity"): f"{east:z.4f}/{north:z.4f} m",
        Message.within("header", "the receiver"): receiver,
        Message.within("header", "their origin"): origin,
    }
