"""Whether a session's files for the office were made from the session as it now is."""

from hashlib import sha256

from field_unit.job.format import format_1
from field_unit.job.format.shapes import Json
from field_unit.job.format.stored import CHECK, SESSION, as_text
from field_unit.survey.static.session import Assessment


def stamp(judged: Assessment) -> str:
    """Digests of all that the files are made from: the session's record, and its checks."""
    session, checks = _stored(judged)
    made_from = [session["form"], session["book"], session["outcome"]], checks
    return "-".join(sha256(as_text(part).encode()).hexdigest()[:32] for part in made_from)


def is_packed(judged: Assessment) -> bool:
    packed, outcome = judged.session.packed, judged.session.outcome
    if not (packed and outcome):
        return False
    is_of_format_1 = outcome.revision == format_1.REVISION
    return packed == stamp(judged) or (
        is_of_format_1 and packed == format_1.stamp(*_stored(judged))
    )


def was_edited_since_packing(judged: Assessment) -> bool:
    """The single digest of format 1 cannot tell an edit from a revised check, and says no."""
    of_the_record, has_two, _ = judged.session.packed.partition("-")
    return bool(has_two) and not stamp(judged).startswith(of_the_record)


def _stored(judged: Assessment) -> tuple[Json, list[Json]]:
    return SESSION.write(judged.session), list(map(CHECK.write, judged.checks))
