"""The labels of the page's own screens. Its scripts ask for them by section and key."""

import tomllib
from functools import cache

from field_unit.language.speaker import FOLDER, catalogue


@cache
def english_strings() -> dict[str, dict[str, str]]:
    return tomllib.loads((FOLDER / "page.toml").read_text("utf-8"))


@cache
def page_strings(language: str) -> dict[str, dict[str, str]]:
    words = catalogue(language)
    return {
        section: {key: words.pgettext(context_of(section), text) for key, text in texts.items()}
        for section, texts in english_strings().items()
    }


def context_of(section: str) -> str:
    return f"page.{section}"
