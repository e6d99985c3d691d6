import shutil
from pathlib import Path

import pytest

from drivers.ellipsoid import Geodetic
from tests.background import eventually
from tests.campaigns import MARKS, control_csv, short_rule_for
from tests.rinex.samples import zipped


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


@pytest.mark.parametrize("language", ["tr", "en"])
def test_stations_classes_velocities_and_a_blunder(office, phone, cli, language):
    cli("rejudge jobs/site --apply --rule-book", short_rule_for(None))
    cli("static edit jobs/site 7 --before 1.81")
    control = control_csv(MARKS | {"N3": Geodetic(38.1, 32.3, 1000)})
    rows = [row for row in control.splitlines() if not row.startswith("P")]
    packed = zipped({"c.csv": "\n".join(rows)})
    office.api.call("PUT", "jobs/site/processing/files", packed, name="c.zip")
    held = phone(office, language)
    held.open("processing")
    held.reads({"en": "N2, N3 surround the point", "tr": "N2, N3 noktayı çevreliyor"}[language])
    held.tap("processing.choices")
    held.finds("summary:text-is('P1')").tap()
    held.field("point_class").select_option("c3")
    held.type(vx="-0,011")
    held.tap("processing.run")
    held.sees("processing.three_rates", name="P1")
    held.type(vy="0.004", vz="0.013")
    held.look("choices")
    held.tap("processing.run")
    held.reads({"en": "P1 in session 3, P1 in session 7", "tr": "7. oturumdaki P1"}[language])
    held.look("blunder")
    assert held.finds("main .bad").bounding_box()["y"] < held.page.viewport_size["height"] / 2
    record = office.api.get("jobs/site/processing")["result"]["points"][0]["adjusted"]
    assert (record["point_class"], record["velocity"]["vector"]) == ("c3", [-0.011, 0.004, 0.013])
    assert held.field("point_class").input_value() == "c3"


def test_a_long_limit_leaves_its_check_room_for_a_name(office, phone):
    control = Path("control.csv").read_text().replace("tusaga", "detail")
    office.api.call("PUT", "jobs/site/processing/files", control.encode(), name="c.csv")
    held = phone(office, "tr")
    held.open("processing")
    held.tap("measure.more")
    held.type(elevation_mask="20")
    held.tap("processing.run")
    assert held.finds("[data-check=control_class] span").bounding_box()["width"] > 80
    assert held.field("elevation_mask").input_value() == "20"  # and is not folded away
