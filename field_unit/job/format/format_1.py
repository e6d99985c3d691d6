"""What only format 1 did, frozen as release 10066a2 did it. Nothing here follows the code."""

import re
from ast import literal_eval
from hashlib import sha256

from field_unit.job.format.shapes import Json

REVISION = "10066a2"  # it recorded none
SESSION_CHECKS = frozenset({
    "satellites", "frequencies", "logging_interval", "duration", "baseline", "heights",
    "heights_before", "heights_after", "height_disagreement", "height_change", "movement",
})  # fmt: skip

_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_CRS = r"(?P<crs>.+?)(?:, datum shift (?P<shift>.+?))?, geoid (?:none|(?P<geoid>.+))"
# Its history held finished English. The first pattern that fits gives the event.
_SUMMARIES = {
    "undid": r"undid entry (?P<number>\d+) \((?P<what>.+)\)",
    "redid": r"redid entry (?P<number>\d+) \((?P<what>.+)\)",
    "created": f"created in {_CRS}",
    "set": f"set to {_CRS}",
    "overridden": r"(?P<what>measured .+?); override: (?P<reason>.+)",
    "averaged": r"measured (?P<name>.+) again, averaged",
    "measured_as": r"measured (?P<name>.+), since (?P<taken>.+) was taken",
    "superseded": r"measured (?P<name>.+), superseding the old one",
    "measured": r"measured (?P<name>.+)",
    "deleted": r"deleted (?P<name>.+)",
    "restored": r"restored (?P<name>.+) as (?P<new_name>.+)",
    "imported": r"imported (?P<count>\d+) from (?P<file>.+)",
    "rebased": r"moved base (?P<number>\d+) by ECEF (?P<shift>.+) m from what it broadcast",
    "taped": r"taped (?P<name>.+) from (?P<start>.+) and (?P<end>.+)",
    "calibrated": r"calibrated on (?P<names>.+)",
    "checked": r"checked on the known point (?P<name>.+)",
    "adjusted": r"adjusted (?P<names>.+)",
}
_EDIT = (
    r"edited (?P<name>.+?): "
    r"(?:antenna height (?P<height>[\d.]+) to (?P<new_height>[\d.]+) m"
    r"(?: in occupation (?P<occupation>\d+))?(?:, )?)?"
    rf"(?:code (?P<code>{_QUOTED}) to (?P<new_code>{_QUOTED})(?:, )?)?"
    r"(?:renamed to (?P<new_name>.+))?"
)
_LONGEST_SUMMARY = 1000


def migrate_point(state: Json) -> None:
    for occupation in state["occupations"]:
        occupation["revision"] = REVISION
    if state["adjusted"]:
        state["adjusted"]["in_network"] = None


def migrate_session(state: Json) -> None:
    state["changes"] = list(map(_form_change, state["changes"]))
    state["packed_checks"] = None
    if state["outcome"]:
        state["outcome"]["revision"] = REVISION


def event_of(summary: str) -> Json:
    """As format 2 would have stored it; None if the summary is not one of format 1."""
    if len(summary) > _LONGEST_SUMMARY:
        return None
    if edit := re.fullmatch(_EDIT, summary):
        return {"event": "edited", "name": edit["name"], "changes": _edits(edit)}
    for event, pattern in _SUMMARIES.items():
        if found := re.fullmatch(pattern, summary):
            values = found.groupdict()
            if "what" in values:
                values["what"] = event_of(values["what"]) or values["what"]
            return {"event": event, **values}
    return None


def stamp(session: Json, checks: list[Json]) -> str:
    """Of what a session's files were made from. It hashed Python's `repr` of that day's classes."""
    form, outcome = session["form"], session["outcome"]
    logged, slant, version = outcome["logged"], form["slant"], form["rinex_version"]
    coverage, position = logged["coverage"], logged["position"]
    satellites = (
        f"<System.{key.upper()}: {key!r}>: {n}" for key, n in logged["satellites"].items()
    )
    form_text = _call(
        "Form",
        form,
        "point rule interval baseline on_pillar is_known before after slant antenna antenna_serial "
        "receiver_serial observer agency notes rinex_version",
        slant=slant and _call("Slant", slant, "radius above_reference_point"),
        rinex_version=f"<Version.V{version[0]}: {version!r}>",
    )
    coverage_text = coverage and _call(
        "Coverage",
        coverage,
        "interval any_band two_bands satellites",
        any_band="Seconds(certain={!r}, possible={!r})".format(*coverage["any_band"]),
        two_bands="Seconds(certain={!r}, possible={!r})".format(*coverage["two_bands"]),
    )
    logged_text = _call(
        "Logged",
        logged,
        "first last gaps missing_seconds coverage satellites position movement simulated",
        coverage=coverage_text,
        satellites=f"{{{', '.join(satellites)}}}",
        position=position and "Ecef(x={!r}, y={!r}, z={!r})".format(*position),
    )
    check_texts = [
        _call(
            "Check",
            check,
            "id article comparison limit measured declared",
            comparison=f"<Comparison.{check['comparison'].upper()}: {check['comparison']!r}>",
        )
        for check in checks
    ]
    outcome_text = _call("Outcome", outcome, "logged digests", logged=logged_text)
    checks_text = f"({', '.join(check_texts)}{',' * (len(checks) == 1)})"
    return sha256(f"({form_text}, {outcome_text}, {checks_text})".encode()).hexdigest()


def _call(name: str, state: Json, keys: str, **spelt: str | None) -> str:
    def as_tuples(value: Json) -> Json:
        return tuple(map(as_tuples, value)) if isinstance(value, list) else value

    values = (f"{key}={spelt.get(key, repr(as_tuples(state[key])))}" for key in keys.split())
    return f"{name}({', '.join(values)})"


def _edits(found: re.Match[str]) -> list[Json]:
    edits: list[Json] = []
    if found["height"]:
        heights = {"was": float(found["height"]), "now": float(found["new_height"])}
        edits.append({"event": "height_changed", **heights, "occupation": found["occupation"]})
    if found["code"]:
        codes = {"was": literal_eval(found["code"]), "now": literal_eval(found["new_code"])}
        edits.append({"event": "recoded", **codes})
    if found["new_name"]:
        edits.append({"event": "renamed", "name": found["new_name"]})
    return edits


def _form_change(text: str) -> Json:
    key, _, values = str(text).partition(": ")
    was, _, now = values.partition(" → ")
    return {"key": key, "was": was, "now": now}
