"""Every text has its Turkish, and the catalogue holds nothing else. `make messages` mends it."""

from gettext import GNUTranslations
from io import BytesIO

import pytest

from field_unit.language.speaker import LANGUAGES, catalogue
from field_unit.translating import catalogues
from field_unit.translating.extraction import Fault, Text, in_python, in_template

languages = pytest.mark.parametrize("language", LANGUAGES[1:])


def entries(po):
    return {(entry.context, entry.id) for entry in po if entry.id}


@languages
def test_no_entry_is_missing_stale_or_wrong(language, extracted):
    assert [each for each in extracted if isinstance(each, Fault)] == []
    kept = catalogues.read(language)
    wanted = catalogues.in_step(kept, extracted)
    assert len(wanted) > 2000
    assert list(catalogues.problems(wanted)) == []
    assert entries(kept) - entries(wanted) == set()


@languages
def test_the_compiled_catalogue_is_the_written_one(language):
    compiled = GNUTranslations(BytesIO(catalogues.as_mo(catalogues.read(language))))
    assert compiled._catalog | {"": ""} == catalogue(language)._catalog | {"": ""}


def test_a_missing_translation_and_a_dropped_value_are_found():
    texts = [Text("Channel {number} at {rate:.1f}", "a.py"), Text("{names: and } differ", "b.py")]
    po = catalogues.in_step(catalogues.read("tr"), texts)
    assert len(list(catalogues.problems(po))) == 2
    po[texts[0].english].string, po[texts[1].english].string = "Kanal {number}", "{names: ve } ayrı"
    assert list(catalogues.problems(po)) == [
        "a.py: other values than its English: 'Kanal {number}'"
    ]


@pytest.mark.parametrize(
    "source",
    [
        'Message(f"No {name}.")',
        'Message("No {name}.")',
        'Message("No point.", name=name)',
        'Remedy(cli="Use {flag}.", page=text, flag=flag)',
        'Message.counted("one {thing}", "{count} things", count=2)',
    ],
)
def test_a_wrongly_built_message_is_found(source):
    assert Fault in map(type, in_python(source, "a.py"))


def test_what_is_extracted():
    source = 'class Side(Term):\n LEFT = "left"\nMessage("{a}: {b}", a=1, b=Remedy(cli="Go on."))'
    assert list(in_python(source, "a.py")) == [Text("left", "a.py", "Side"), Text("Go on.", "a.py")]
    assert list(in_template('{{ say("Entry {n}", n=1) }}', "a")) == [Text("Entry {n}", "a")]
