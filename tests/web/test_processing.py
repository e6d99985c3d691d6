import shutil
from pathlib import Path

import pytest

from tests.background import eventually


@pytest.fixture
def office(served, solved_campaign):
    Path("jobs").mkdir()
    shutil.move("site", "jobs/site")
    own = served()
    own.api.post("jobs/site/open")
    return own


@pytest.mark.parametrize("language", ["tr", "en"])
def test_upload_run_read_and_accept(office, phone, language):
    held = phone(office, language)
    held.open("processing")
    held.field("references").set_input_files("control.csv")
    held.tap("jobs.upload")
    held.sees("processing.files", count=1)
    held.look("processing")
    held.tap("processing.run")
    held.sees("processing.running")
    held.page.reload()
    held.sees("processing.holds")
    held.look("processed")
    assert office.api.names() == []
    report = office.api.request("GET", "/api/jobs/site/processing/report").body.decode()
    assert {"en": "Network adjustment", "tr": "Ağ dengelemesi"}[language] in report
    held.tap("processing.accept", count=2)
    held.sees("processing.accepted", names="P1, P2")
    held.look("accepted")
    held.open("point?name=P1")
    held.reads("ECEF X")
    held.look("control")


def test_a_wrong_file_a_failed_run_and_a_stale_result_are_refused(office):
    api, path = office.api, "jobs/site/processing"
    assert "no header" in api.refusal("PUT", f"{path}/files", b"hello", name="../notes.txt")
    assert api.post(f"{path}/run")["files"] == []
    assert (
        "bilinen nokta olarak"
        in eventually(lambda: api.get(path, lang="tr"), lambda now: now["problem"])["problem"]
    )
    assert "replaced by another" in api.refusal("POST", f"{path}/accept", {"run": "0"})
