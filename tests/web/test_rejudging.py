from pathlib import Path

import pytest

from field_unit.job.job import Job
from tests.surveying import BOOK, measure
from tests.wire import outputs

STRICT = BOOK.text.replace("horizontal = 0.07", "horizontal = 0.05").encode()


@pytest.fixture
def surveyed(served):
    own = served()
    own.api.post("jobs", name="site", crs="TM33")
    with Job.open(Path("jobs/site")) as job:
        measure(job, "101")
        measure(job, "102", outputs(3, sigma=(0.04, 0.04, 0.05)))
    return own


def verdicts(api):
    return [row[5] for row in api.get("jobs/site/points")["rows"]]


def test_a_book_is_previewed_and_applied_and_a_bad_one_is_named(surveyed):
    api, path = surveyed.api, "jobs/site/rejudge"
    assert not api.call("POST", path)["has_changes"]
    found = api.call("POST", path, STRICT, lang="tr")
    assert (found["points"], found["new_verdicts"], verdicts(api)) == (2, 1, ["compliant"] * 2)
    (change,) = found["changes"]
    assert (change["title"], change["differences"][0]) == (
        "102 noktası",
        "sonuç: uygun → uygun değil",
    )
    assert api.refusal("POST", path, b"", name="empty.toml", apply=True).startswith("empty.toml")
    assert api.call("POST", path, STRICT, apply=True)["applied"]
    assert verdicts(api) == ["compliant", "non-compliant"]


@pytest.mark.parametrize("language", ["tr", "en"])
def test_on_the_page(surveyed, phone, language):
    Path("strict.toml").write_bytes(STRICT)
    held = phone(surveyed, language)
    held.open("rejudge")
    held.tap("rejudge.look")
    held.sees("rejudge.same")
    held.field("rule_book").set_input_files("strict.toml")
    held.tap("rejudge.look")
    held.sees("rejudge.new_verdicts")
    held.look("rejudge")
    held.tap("rejudge.apply")
    held.sees("rejudge.applied")
    assert verdicts(surveyed.api) == ["compliant", "non-compliant"]
