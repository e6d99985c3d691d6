"""The words that the page is given: its own labels, and those of every check."""

from functools import cache

from drivers.message import Face, Message
from field_unit.language.page_strings import context_of, english_strings, page_strings
from field_unit.language.speaker import Speaker
from field_unit.rules.cause_table import REMEDIES
from field_unit.rules.wording import WORDING

# Where a request's key is not the name of the field that fills it.
_FIELD_OF_KEY = {
    "above_reference_point": "slant_offset",
    "after": "after_1",
    "base_xyz": "base_x",
    "before": "before_1",
    "end_name": "end",
    "geodetic": "place",
    "grid": "place",
    "mask": "elevation_mask",
    "override": "reason",
    "radius": "slant_radius",
    "start": "starts_at",
    "survey_in": "seconds",
}


@cache
def served_strings(language: str) -> dict[str, dict[str, str]]:
    """By section and key. `remedy` is for a check that fails, `unknown` for one not yet known."""
    say = Speaker(language, Face.PAGE).say
    unknown = {id: say(wording.if_unknown) for id, wording in WORDING.items()}
    return page_strings(language) | {
        "check": {id: say(wording.label) for id, wording in WORDING.items()},
        "remedy": {id: say(wording.if_failed) or unknown[id] for id, wording in WORDING.items()},
        "unknown": {id: text for id, text in unknown.items() if text},
        "cause": {cause.value: say(remedy) for cause, remedy in REMEDIES.items()},
    }


def field_label(key: str) -> Message | None:
    """What the page's forms call a request's key."""
    if key in ("name", "new_name"):  # of a job, a point or a caster
        return Message("Name")
    label = english_strings()["field"].get(_FIELD_OF_KEY.get(key, key))
    return Message.looked_up(context_of("field"), label) if label else None
