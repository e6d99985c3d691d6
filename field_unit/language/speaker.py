"""Turns messages into words, in one language and for one face."""

import os
from collections.abc import Mapping
from functools import cache
from gettext import GNUTranslations, NullTranslations
from pathlib import Path
from typing import NamedTuple

from drivers.message import Face, Message, Remedy, Term

LANGUAGES = ("en", "tr")
FOLDER = Path(__file__).parent


class Speaker(NamedTuple):
    """A language, and the face whose remedies are wanted."""

    language: str = "en"
    face: Face = Face.CLI

    def say(self, what: Message | Remedy | Term | str) -> str:
        """Plain text, such as a name, stays as it is."""
        if isinstance(what, Remedy):
            return self.say(what.on(self.face) or "")
        what = what.message if isinstance(what, Term) else what
        if isinstance(what, Message):
            return what.words(catalogue(self.language), self.face)
        return what

    def shout(self, what: Message | Term) -> str:
        """In capitals. Turkish keeps the dot of its i."""
        words = self.say(what)
        return (words.replace("i", "İ") if self.language == "tr" else words).upper()


@cache
def catalogue(language: str) -> NullTranslations:
    if language == "en":
        return NullTranslations()
    with (FOLDER / f"{language}.mo").open("rb") as file:
        return GNUTranslations(file)


def terminal_language(environment: Mapping[str, str] = os.environ) -> str:
    """FIELD_UNIT_LANGUAGE; else the locale, whose variables are read as gettext reads them."""
    variables = (environment.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
    locale = next(filter(None, variables), "C")
    is_neutral = locale.partition(".")[0] in ("C", "POSIX")
    preferred = [] if is_neutral else environment.get("LANGUAGE", "").split(":")
    for wanted in (environment.get("FIELD_UNIT_LANGUAGE", ""), *preferred, locale):
        if (language := wanted.strip()[:2].lower()) in LANGUAGES:
            return language
    return LANGUAGES[0]
