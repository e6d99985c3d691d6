"""Printable pages from templates. Whatever goes into one is text, never markup.

A template words its own phrases with `say("Entry {number}", number=3)`, whose first argument must
be a literal so that it is extracted. It passes whatever the code has to say through `told`.
"""

from functools import cache, lru_cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from drivers.message import Face, Message, Term
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.language.speaker import Speaker
from field_unit.reports.check_table import check_table
from field_unit.rules import wording


def render(template: str, language: str = "en", face: Face = Face.CLI, **values: object) -> bytes:
    return _environment(Speaker(language, face)).get_template(template).render(values).encode()


@cache
def _environment(speaker: Speaker) -> Environment:
    """It keeps the templates that it has compiled."""

    # A large job's report says the same few phrases and terms some 100 000 times.
    @cache
    def phrase(template: str) -> str:
        return speaker.say(Message.filled(template, {}))

    term = lru_cache(maxsize=None, typed=True)(speaker.say)  # two enums may share a value

    def say(template: str, /, **values: object) -> str:
        return speaker.say(Message.filled(template, values)) if values else phrase(template)

    def told(what: object) -> str:
        if type(what) is str:
            return what
        if isinstance(what, Term):
            return term(what)
        return speaker.say(what if isinstance(what, Message) else Message("{what}", what=what))

    unknown, undated = told(Message("unknown")), told(Message("undated"))
    environment = Environment(
        loader=PackageLoader("field_unit.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "metres": lambda value: "–" if value is None else f"{value:z.3f}",
        "shown": lambda value, form: unknown if value is None else format(value, form),
        "utc": lambda time: f"{time:%Y-%m-%d %H:%M:%S}" if time else undated,
        "gps": GpsTime.from_seconds,
    }
    environment.globals |= {
        "language": speaker.language,
        "say": say,
        "told": told,
        "shout": speaker.shout,
        "check_table": check_table(speaker),
        "wording": wording,
    }
    return environment
