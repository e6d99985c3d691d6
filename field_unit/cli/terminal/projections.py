"""A coordinate system as text for a terminal."""

from drivers.message import Message, Remedy
from field_unit.cli.terminal.output import Words
from field_unit.geodesy.projection import Projection


def system_row(projection: Projection) -> tuple[Words, Words]:
    return (
        Message.within("row", "System"),
        Message("{system}, unit: {unit}", system=projection, unit=projection.unit_name),
    )


def datum_warning(projection: Projection) -> Message | None:
    if projection.datum_shift:
        return Message(
            "Grid coordinates come through your datum shift ({shift}) and are only as good as "
            "it is.",
            shift=projection.datum_shift,
        )
    if not projection.reaches_base_frame:
        return Message(
            "{system} is on another datum than GNSS positions, so points can be imported but not "
            "measured.",
            system=projection.name,
            remedy=Remedy(cli="To measure, give your area's own --datum-shift."),
        )
    return None
