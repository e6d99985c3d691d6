"""A pocket logger's card: the plan that goes out on it, and the session that comes back."""

import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from shutil import copyfileobj
from typing import Literal

from pydantic import ValidationError

from drivers.decoding.raw_reader import RawReader
from drivers.epoch import GLOBAL_SYSTEMS
from drivers.errors import InputError
from drivers.framing.framer import Framer
from drivers.links.capture import read_capture
from drivers.makes.ublox.rawx import MAX_PHASE_DEVIATION, SIGNALS
from drivers.message import Message, Remedy
from drivers.receivers.conversation import Heard
from drivers.receivers.identity import Identity
from field_unit.documents.pocket import PocketPlanDocument
from field_unit.files.atomic import drafting, write_atomically
from field_unit.files.text import MEGABYTE, read_text
from field_unit.files.toml import Table
from field_unit.job.raw_data import digest_of
from field_unit.job.sessions import Sessions
from field_unit.operations.static.planning import with_interval
from field_unit.operations.static.space import BYTES_A_SECOND, require_room
from field_unit.rules import wording
from field_unit.rules.book import RuleBook
from field_unit.rules.static import seconds_needed, static_limits
from field_unit.survey.static.form import Form
from field_unit.survey.static.session import Ending, Session
from field_unit.survey.static.timing import Timing

_PLAN = "pocket.json"


class PocketPlan(Table):
    """All that the logger knows of the rule book, and of which signals count."""

    format: Literal[1] = 1
    rule: str
    baseline: float | None
    on_pillar: bool
    is_known: bool
    interval: int
    seconds_dual: int | None
    seconds_single: int | None
    min_satellites: int
    satellites_in_every_system: bool
    min_elevation: float
    max_movement: float
    max_phase_deviation: int = MAX_PHASE_DEVIATION
    signals: list[tuple[int, int, bool]]  # u-blox's ids, and whether it is in the upper band


def write_plan(card: Path, form: Form, book: RuleBook) -> PocketPlan:
    rule, given = book.static_rule(form.rule or ""), form.circumstances()
    limits, counted = rule.limits, (s for s in SIGNALS.items() if s[1].system in GLOBAL_SYSTEMS)
    longest = static_limits(rule, given).get("baseline")
    if longest and not (check := longest.against(form.baseline)).passed:
        raise InputError(wording.explain(check), code="baseline_too_long")
    plan = PocketPlan(
        rule=rule.id,
        baseline=form.baseline,
        on_pillar=form.on_pillar,
        is_known=form.is_known,
        interval=form.interval,
        seconds_dual=seconds_needed(rule, given, is_dual=True),
        seconds_single=seconds_needed(rule, given, is_dual=False),
        min_satellites=limits.min_satellites,
        satellites_in_every_system=limits.satellites_in_every_system,
        min_elevation=limits.min_elevation,
        max_movement=rule.house.max_static_movement,
        signals=[(*ids, signal.is_upper_band) for ids, signal in counted],
    )
    write_atomically(card / _PLAN, json.dumps(plan_document(plan), separators=(",", ":")).encode())
    return plan


def plan_document(plan: PocketPlan) -> PocketPlanDocument:
    """As it is written on the card, where the logger's firmware reads these keys."""
    return {
        "format": plan.format,
        "rule": plan.rule,
        "baseline": plan.baseline,
        "on_pillar": plan.on_pillar,
        "is_known": plan.is_known,
        "interval": plan.interval,
        "seconds_dual": plan.seconds_dual,
        "seconds_single": plan.seconds_single,
        "min_satellites": plan.min_satellites,
        "satellites_in_every_system": plan.satellites_in_every_system,
        "min_elevation": plan.min_elevation,
        "max_movement": plan.max_movement,
        "max_phase_deviation": plan.max_phase_deviation,
        "signals": plan.signals,
    }


def import_card(sessions: Sessions, sources: Sequence[Path], book: RuleBook, form: Form) -> Session:
    """A session from a card's one new log, or from the files named.

    The plan beside the log gives the rule, the baseline and the mount, where the form does not.
    """
    logs = sorted({log for source in sources for log in new_logs(sessions, source)})
    if not logs:
        raise InputError(
            Message("There is no log that the job does not have already."),
            remedy=Remedy("Check the card."),
            code="no_new_log",
        )
    if len(logs) > 1 and any(source.is_dir() for source in sources):
        listed = [f"{log.name} ({log.stat().st_size / 1e6:.1f} MB)" for log in logs]
        raise InputError(
            Message("The card has several new logs: {logs}.", logs=listed),
            remedy=Remedy("Name this point's."),
            code="several_new_logs",
        )
    plan = plan_of(logs[0])
    form = replace(
        form,
        rule=form.rule or plan.rule,
        baseline=form.baseline or plan.baseline,
        on_pillar=form.on_pillar or plan.on_pillar,
        is_known=form.is_known or plan.is_known,
    )
    return import_logs(sessions, logs, with_interval(form, book), book)


def plan_of(log: Path) -> PocketPlan:
    try:
        return PocketPlan.model_validate_json(read_text(log.with_suffix(".json"), MEGABYTE))
    except (InputError, ValidationError) as error:
        raise InputError(
            Message("{log} is not RINEX, and has no pocket logger's .json beside it.", log=log),
            remedy=Remedy(
                cli="Copy both files, or replay another capture with "
                "`field-unit static start --receiver`."
            ),
            code="no_pocket_plan",
        ) from error


def new_logs(sessions: Sessions, source: Path) -> list[Path]:
    """The logs on a card, or the one file, leaving out any that the job has already."""
    logs = sorted(source.glob("[0-9]*.[uU][bB][xX]")) if source.is_dir() else [source]
    outcomes = (session.outcome for session in sessions.all())
    known = {digest for each in outcomes if each for digest in each.digests.values()}
    return [log for log in logs if log.stat().st_size and digest_of(log) not in known]


def import_logs(sessions: Sessions, logs: Sequence[Path], form: Form, book: RuleBook) -> Session:
    """Several make one session, as after a dip in the logger's power. The card is only read."""
    identities = [_identity(log) for log in logs]
    require_room(sessions.job, sum(log.stat().st_size for log in logs) / BYTES_A_SECOND)
    receiver = next(filter(None, identities), None)
    draft = Session(
        0, form, Timing(), book.citation, False, receiver=receiver, ending=Ending.STOPPED
    )
    number = sessions.add(draft, book).number
    parts = tuple(f"{number:04}-{index}-pocket.ubx" for index in range(1, len(logs) + 1))
    for log, part in zip(logs, parts, strict=True):
        with log.open("rb") as source, drafting(sessions.folder(number) / part) as copy:
            copyfileobj(source, copy)
    return sessions.set(number, parts=parts)


def _identity(log: Path) -> Identity | None:
    """The logger asks the receiver what it is as each file begins, so only the start is read."""
    framer, reader, epochs, identity = Framer(), RawReader(reads_subframes=False), 0, None
    for chunk in read_capture(log):
        frames = framer.feed(chunk)
        epochs += len(reader.feed(frames))
        if make := reader.timeline.make:
            identity = make.recognise(Heard(chunk, frames)) or identity
        if epochs > 10:
            break
    if not epochs:
        raise InputError(
            Message("{log} holds no raw observations.", log=log),
            remedy=Remedy("Choose another of the card's files."),
            code="no_raw_observations",
        )
    return identity
