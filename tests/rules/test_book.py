import pytest

from drivers.errors import InputError
from drivers.message import Face
from field_unit.rules import wording
from field_unit.rules.book import RuleBook
from field_unit.rules.limits import agreement_limits, occupation_limits
from tests.surveying import BOOK


def test_a_copy_saved_by_notepad_is_still_the_built_in_book(tmp_path):
    (path := tmp_path / "book.toml").write_text(f"{BOOK.text}\n# my note", "utf-16", newline="\r\n")
    assert str(RuleBook.load(path).citation) == "BÖHHBÜY 2018"


def test_an_edited_copy_cannot_pass_for_the_original():
    edited = RuleBook.parse(BOOK.text.replace("= 5000", "= 50000"), "mine")
    assert str(edited.citation).startswith("BÖHHBÜY 2018 (user's book ")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("max_reference_distance", "max_refrence_distance", "max_refrence_distance: no such key"),
        ("min_epochs = 3", "", "rules.detail-rtk.min_epochs: missing"),
        ("= 0.07", "= 0,07", "decimal points"),
        ("= 0.07", "= nan", "max_sway_vertical"),
        ("= 5000", "= -1", "greater than 0"),
        ("= 5000", '= "5 km"', "max_reference_distance"),
    ],
)
def test_a_mistake_is_named(old, new, message):
    with pytest.raises(InputError, match=message):
        RuleBook.parse(BOOK.text.replace(old, new), "mine")


def test_an_unknown_rule_lists_the_known():
    with pytest.raises(InputError, match="detail-rtk, detail-network-rtk"):
        BOOK.rule("c3-static")


@pytest.mark.parametrize("rule_id", BOOK.content.rules)
def test_every_limit_has_a_remedy(rule_id):
    rule = BOOK.rule(rule_id)
    for check_id in occupation_limits(rule) | agreement_limits(rule):
        assert wording.WORDING[check_id].if_failed.on(Face.CLI)


def test_a_narrow_miss_is_not_rounded_into_a_pass():
    limit = occupation_limits(BOOK.rule("detail-rtk"))["reference_distance"]
    assert str(wording.measured_text(limit.against(5000.04))) == "5000.04 m"
    assert str(wording.measured_text(limit.against(4999.96))) == "5000 m"
