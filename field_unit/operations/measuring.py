"""What is settled before a point is measured, staked or walked, and why one is kept."""

from dataclasses import replace

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.job.advice import Advice, advice
from field_unit.job.job import Job
from field_unit.job.staking import Staking, stake_naming, target_of
from field_unit.job.storing import IfExists, PointRequest, store
from field_unit.rules import wording
from field_unit.rules.book import RuleBook
from field_unit.rules.names import TextKind, clean_line_name, clean_name, clean_note, clean_text
from field_unit.rules.technique import Declaration
from field_unit.survey.occupation import FinishedOccupation
from field_unit.survey.point import Point
from field_unit.survey.setup import prepare
from field_unit.survey.walking import Pace


def point_request(
    name: str,
    book: RuleBook,
    rule_or_class: str,
    antenna: AntennaSetup,
    declared: Declaration,
    *,
    epochs: int | None = None,
    code: str | None = None,
    if_exists: IfExists | None = None,
    override: str | None = None,
    note: str = "",
) -> PointRequest:
    """With no code, a point that is measured again keeps the one it has."""
    name, rules = clean_name(name), book.rules_for(rule_or_class)
    setup, *alternatives = (prepare(book, rule, antenna, declared, epochs) for rule in rules)
    return PointRequest(
        name,
        book,
        setup,
        None if code is None else clean_text(code, TextKind.CODE),
        if_exists,
        override_reason(override),
        alternatives=tuple(alternatives),
        note=clean_note(note),
    )


def named(
    request: PointRequest, name: str, line: str | None, *, is_on_arc: bool = False
) -> PointRequest:
    """With the point's name, and that of the line that it goes on."""
    if is_on_arc and line is None:
        raise InputError(
            Message("Only a point of a line can be on an arc."),
            remedy=Remedy(cli="Name the line with --line.", page="Pick a line's code."),
            code="bad_arc",
        )
    line = None if line is None else clean_line_name(line)
    return replace(request, name=clean_name(name), line=line, is_on_arc=is_on_arc)


def as_stake(
    job: Job, request: PointRequest, staking: Staking, tolerance: float | None = None
) -> PointRequest:
    """A stake is named after its design, and goes on no line. A tolerance is in metres."""
    with job.reading():
        job.crs.projection.require_base_frame()
        target = target_of(job, staking, tolerance)
        name, code = stake_naming(job, staking, target)
    return replace(request, name=name, code=code, target=target, line=None)


def for_walking(request: PointRequest, pace: Pace) -> PointRequest:
    """Nobody is asked anything on a walk, so a name that is taken gives way to the next."""
    if pace.is_on_the_move and not request.override:
        raise InputError(
            Message("A point that is taken on the move does not meet the rule."),
            remedy=Remedy(cli="Say why it is kept, with --override.", page="Say why it is kept."),
            code="no_override_reason",
        )
    override = request.override if pace.is_on_the_move else None
    return replace(request, if_exists=IfExists.RENAME, override=override, is_on_arc=False)


def store_walked(
    job: Job, request: PointRequest, finished: FinishedOccupation
) -> tuple[Point, Advice]:
    """It is judged again from its bytes, as any point is."""
    result = store(job, request, finished)
    if not (result.stored and result.point):
        raise InputError(
            Message(
                "{name} was not stored: {reason}",
                name=request.name,
                reason=[wording.explain(check) for check in result.missed],
            ),
            remedy=Remedy("Begin the walk again."),
            code="point_refused",
        )
    return result.point, advice(job, request.under(finished.rule), result)


def override_reason(text: str | None) -> str | None:
    """None asks for no override. An empty reason is refused."""
    if text is None:
        return None
    if reason := clean_text(text, TextKind.REASON):
        return reason
    raise InputError(
        Message("An override needs a reason."),
        remedy=Remedy("Say why the point is kept."),
        code="no_override_reason",
    )
