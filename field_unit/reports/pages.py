"""Printable pages from templates. Whatever goes into one is text, never markup."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from drivers.message import Message
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.language.page_strings import page_strings
from field_unit.language.speaker import Speaker
from field_unit.rules import wording


def render(template: str, language: str = "en", **values: object) -> bytes:
    environment = Environment(
        loader=PackageLoader("field_unit.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    speaker = Speaker(language)

    def say(template: str, /, *parts: object, **values: object) -> str:
        """A phrase of the template's own. What the code has to say goes through `told`."""
        if parts:
            return template.format(*parts)
        return speaker.say(Message.filled(template, values))

    def told(what: object) -> str:
        return speaker.say(Message("{what}", what=what))

    environment.filters |= {
        "metres": lambda value: "–" if value is None else f"{value:z.3f}",
        "shown": lambda value, form: told("unknown") if value is None else format(value, form),
        "utc": lambda time: f"{time:%Y-%m-%d %H:%M:%S}" if time else told("undated"),
        "gps": GpsTime.from_seconds,
    }
    speech = {
        "language": language,
        "say": say,
        "told": told,
        "labels": page_strings(language)["check"],
    }
    return environment.get_template(template).render(wording=wording, **speech, **values).encode()
