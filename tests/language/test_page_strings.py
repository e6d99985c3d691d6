import re

import pytest

from drivers.epoch import Fix
from drivers.reference import Service
from drivers.system import modem
from field_unit.controller.base.station import Phase
from field_unit.controller.unit.assignment import Role
from field_unit.documents.unit_status import Activity
from field_unit.job.sessions import SessionState
from field_unit.job.storing import IfExists
from field_unit.language.speaker import LANGUAGES
from field_unit.office.selection import Use
from field_unit.rules.book import RuleBook
from field_unit.rules.checks import Status
from field_unit.rules.wording import WORDING
from field_unit.survey.point import Verdict
from field_unit.web.server import PAGE
from field_unit.web.strings import served_strings

SCRIPTS = "".join(path.read_text() for path in PAGE.rglob("*.js"))
FIELDS = "text|secret|lines|number|when|choice|toggle|files?|pointName|remembered"


def entries(language):
    sections = served_strings(language).items()
    return {f"{section}.{key}": text for section, texts in sections for key, text in texts.items()}


@pytest.mark.parametrize("language", LANGUAGES[1:])
def test_every_language_has_the_same_keys_and_values(language):
    def values(texts):
        return {key: set(re.findall(r"\{\w+\}", text)) for key, text in texts.items()}

    assert values(entries(language)) == values(entries("en"))


def test_every_key_that_a_script_names_is_there():
    named = re.findall(rf'"((?:{"|".join(served_strings("en"))})\.\w+)"', SCRIPTS)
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
        "modem": modem.State, "use": Use, "phase": Phase, "state": SessionState,
        "activity": Activity, "choice": IfExists, "check": WORDING, "remedy": WORDING,
        "rule": [*book.rules, *book.static],
    }  # fmt: skip
    keys = {f"{section}.{value}" for section, values in wanted.items() for value in values}
    assert keys - entries("en").keys() == set()


def test_the_page_speaks_as_turkish_surveyors_do():
    words = entries("tr")
    assert (words["bar.base"], words["bar.age"]) == ("Baz", "Gecikme")
    assert words["field.after_1"] == "Ölçü sonu anten yüksekliği (m)"
    assert words["session.reached"] == "Süre tamamlandı."
    assert words["stay.epochs"].format(good=2, wanted=3) == "Epok 2/3"
