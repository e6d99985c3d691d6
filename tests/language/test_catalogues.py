import re
from pathlib import Path

import pytest

from drivers.epoch import Fix
from drivers.reference import Service
from drivers.system import modem
from field_unit.controller.base.station import Phase
from field_unit.controller.unit.assignment import Role
from field_unit.job.sessions import SessionState
from field_unit.job.storing import IfExists
from field_unit.language.catalogue import LANGUAGES, catalogue
from field_unit.office.selection import Use
from field_unit.rules.book import RuleBook
from field_unit.rules.checks import Status
from field_unit.rules.wording import WORDING
from field_unit.survey.point import Verdict
from field_unit.survey.static.session import Ending
from field_unit.web.server import PAGE
from tests.sentences import sentences

ENGLISH, TURKISH = catalogue("en"), catalogue("tr")
SCRIPTS = "".join(path.read_text() for path in Path(PAGE).rglob("*.js"))
FIELDS = "text|secret|lines|number|when|choice|toggle|files?|pointName|remembered"


def entries(language):
    sections = catalogue(language).strings.items()
    return {f"{section}.{key}": text for section, texts in sections for key, text in texts.items()}


@pytest.mark.parametrize("language", LANGUAGES[1:])
def test_every_language_has_the_same_keys_and_values(language):
    def values(texts):
        return {key: set(re.findall(r"\{\w+\}", text)) for key, text in texts.items()}

    assert values(entries(language)) == values(entries("en"))


def test_every_key_that_a_script_names_is_there():
    named = re.findall(rf'"((?:{"|".join(ENGLISH.strings)})\.\w+)"', SCRIPTS)
    named += re.findall(r'\bt\(\s*"([^"]+)"', SCRIPTS)
    named += [
        f"field.{name}" for name in re.findall(rf'(?<![.\w])(?:{FIELDS})\(\s*"(\w+)"', SCRIPTS)
    ]
    assert len(named) > 200
    assert set(named) - entries("en").keys() == set()


def test_every_value_that_the_unit_sends_has_its_words():
    book = RuleBook.load().content
    wanted = {
        "fix": Fix, "verdict": Verdict, "status": Status, "technique": Service, "role": Role,
        "modem": modem.State, "use": Use,
        "phase": Phase, "state": SessionState, "choice": IfExists, "check": WORDING, "remedy": WORDING,
        "unknown": [id for id, words in WORDING.items() if words.if_unknown],
        "rule": [*book.rules, *book.static],
    }  # fmt: skip
    keys = {f"{section}.{value}" for section, values in wanted.items() for value in values}
    assert keys - entries("en").keys() == set()


def test_every_sentence_of_the_code_can_be_said_in_turkish():
    english = [*(each.replace("{}", "7") for each in sentences()), *Ending]
    assert len(english) > 200
    assert [each for each in english if not TURKISH.find(each)] == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_sentence_sends_a_phone_to_the_command_line(language):
    about_files = ("serve --example", "ntrip password`")  # which only a terminal can have broken
    said = (catalogue(language).say(each.replace("{}", "7")) for each in sentences())
    commands = [each for each in said if re.search(r"`field-unit| --\w", each)]
    assert [each for each in commands if not any(part in each for part in about_files)] == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_sentence_takes_a_value_that_its_english_lacks(language):
    for pattern, text in catalogue(language).sentences:
        assert all(int(at) < pattern.groups for at in re.findall(r"\{(\d)", text)), text


def test_a_reason_inside_a_sentence_is_translated_and_a_name_is_not():
    said = TURKISH.say("radio, line 3: 'radio' is not a number; correct it (nothing was imported).")
    assert said == "radio, 3. satır: 'radio' bir sayı değil; düzeltin (hiçbir nokta alınmadı)."


def test_every_phrase_of_a_report_is_there_in_turkish():
    templates = "".join(
        path.read_text() for path in PAGE.parents[1].glob("reports/templates/*.html")
    )
    headings = re.findall(
        r'"([^"]*[a-z]{4}[^"]*)"', "".join(re.findall(r'heads\((".*?")\)', templates))
    )
    phrases = {*re.findall(r'say\("([^"]+)"', templates), *headings}
    assert len(phrases) > 100
    assert phrases - TURKISH.phrases.keys() == set()
    for english, turkish in TURKISH.phrases.items():
        assert turkish.format(*"#" * english.count("{}")).count("#") == english.count("{}")


def test_a_check_has_one_name_in_english():
    assert ENGLISH.strings["check"] == {id: words.label for id, words in WORDING.items()}


def test_a_refused_value_is_named_as_its_field_is():
    refusal = "The request, elevation_mask: Input should be less than or equal to 90; correct it."
    assert (
        TURKISH.say(refusal) == f"{TURKISH.strings['field']['elevation_mask']}: En çok 90 olabilir."
    )
