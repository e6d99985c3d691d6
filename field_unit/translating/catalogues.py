"""A language's .po file, brought into step with the code, checked and compiled."""

from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

from field_unit.language.speaker import FOLDER
from field_unit.translating.extraction import Text, placeholders

# Fixed, so that the same texts always give the same files.
_DATED = datetime(2026, 1, 1, tzinfo=UTC)
_HEAD = "# field-unit's words. Fill in each empty msgstr, and run `make messages`."


def path_of(language: str) -> Path:
    return FOLDER / f"{language}.po"


def read(language: str) -> Catalog:
    with path_of(language).open("rb") as file:
        return read_po(file, locale=language)


def in_step(old: Catalog, texts: Iterable[Text]) -> Catalog:
    """With an entry for each text and no other. A new one has no translation yet."""
    new = Catalog(
        old.locale,
        header_comment=_HEAD,
        project="field-unit",
        version="1",
        msgid_bugs_address="field-unit",
        creation_date=_DATED,
        revision_date=_DATED,
        last_translator="field-unit",
        language_team="field-unit",
        fuzzy=False,
    )
    for text in texts:
        known = old.get(text.english, text.context)
        is_known = known and not known.fuzzy and known.pluralizable == bool(text.plural)
        english = (text.english, text.plural) if text.plural else text.english
        words = known.string if known and is_known else None
        new.add(english, words, [(text.file, 0)], context=text.context).flags.clear()
    return new


def problems(catalogue: Catalog) -> Iterator[str]:
    for entry in (each for each in catalogue if each.id):
        english = entry.id if isinstance(entry.id, str) else entry.id[-1]
        for words in [entry.string] if isinstance(entry.string, str) else entry.string or [""]:
            if not words:
                yield f"{entry.locations[0][0]}: not translated: {english!r}"
            elif _places(words) != _places(english):
                yield f"{entry.locations[0][0]}: other values than its English: {words!r}"


def as_po(catalogue: Catalog) -> bytes:
    write_po(file := BytesIO(), catalogue, width=100, include_lineno=False)
    return file.getvalue()


def as_mo(catalogue: Catalog) -> bytes:
    write_mo(file := BytesIO(), catalogue)
    return file.getvalue()


def _places(template: str) -> dict[str, str]:
    """The word between a list's items, as in `{names: and }`, is translated too."""
    return {
        name: "" if form.endswith(" ") else form for name, form in placeholders(template).items()
    }
