"""What to tell of an imported session's antenna height and orbits, under any rule or none."""

from drivers.message import Message, Remedy
from field_unit.rules.book import HouseLimits
from field_unit.rules.checks import all_passed
from field_unit.survey.static.imported import header_height_check
from field_unit.survey.static.session import Assessment, Session


def problem_of_import(judged: Assessment, house: HouseLimits) -> Message | None:
    disagreement = header_disagreement(judged.session, house)
    orbits = _orbits_wanted(judged.session) if judged.lacks_orbits else None
    if disagreement and orbits:
        return Message("{sentences: }", sentences=[disagreement, orbits])
    return disagreement or orbits


def header_disagreement(session: Session, house: HouseLimits) -> Message | None:
    written, taped = session.header_height, session.form.vertical_height
    if all_passed(header_height_check(house, written, taped)):
        return None
    return Message(
        "The readings of session {number} give an antenna height of {taped:.4f} m, and its RINEX "
        "header says {written:.4f} m.",
        number=session.number,
        taped=taped,
        written=written,
        remedy=Remedy("Correct the readings, or correct the header and import the file again."),
    )


def zero_height_warning(session: Session) -> Message | None:
    """A receiver that was told no height writes zero too."""
    if session.header_height != 0 or session.form.vertical_height is not None:
        return None
    return Message(
        "Session {number} takes its antenna height of zero from the RINEX header, so the point is "
        "the antenna's base.",
        number=session.number,
        remedy=Remedy(
            cli="If the mark is lower, give the height with `field-unit static edit --before`.",
            page="If the mark is lower, type the height under Correct the record.",
        ),
    )


def _orbits_wanted(session: Session) -> Message:
    remedy = Remedy(
        cli="Add a navigation file for that day with `field-unit static edit JOB {number} --nav "
        "FILE`.",
        page="Add a navigation file for that day on the session's screen.",
        number=session.number,
    )
    if session.imported and session.imported.navigation:
        return Message(
            "Session {number} has too few orbits to show its qualifying time.",
            number=session.number,
            remedy=remedy,
        )
    return Message(
        "Session {number} lacks orbits, so its satellites' elevations are unknown, and a movement "
        "of its antenna would not be seen.",
        number=session.number,
        remedy=remedy,
    )
