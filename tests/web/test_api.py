import asyncio
import io
import json
import zipfile
from contextlib import closing
from http.client import HTTPConnection

import pytest

from tests.background import LOOPBACK, PATIENCE_SECONDS, free_port
from tests.units import PASSWORD, ROVER_MARK, change_step

KNOWN = b"name,Y,X,ellipsoidal\nN1,456053.832,4202066.143,1050\n"


def download(api, **wanted):
    return api.request("GET", api.post("jobs/site/export", **wanted)["url"]).body


def test_status_is_pushed(rover):
    with closing(HTTPConnection(LOOPBACK, rover.api.port, timeout=PATIENCE_SECONDS)) as connection:
        connection.request("GET", "/api/events")
        lines = (line for line in connection.getresponse() if line.startswith(b"data: "))
        times = (json.loads(line[6:])["epoch"]["time"] for line in lines)
        first = next(times)
        assert next(time for time in times if time != first) > first


def test_taps_that_saw_the_same_status_store_one_point(rover, clock):
    api = rover.api
    tap = {"pole": api.get("status")["pole"], "seen": 0}

    async def tap_at_once():
        await asyncio.gather(
            *(asyncio.to_thread(api.post, "stay/measure", **tap) for _ in range(4))
        )

    clock.wait(tap_at_once())
    assert api.outcome()["state"] == "stored"
    api.post("stay/measure", **tap)  # one that was held up on the way
    assert (api.get("status")["stays"], api.names()) == (1, ["1"])


def test_a_taken_name_waits_for_the_surveyors_choice(rover):
    api, rule = rover.api, "detail-network-rtk"
    api.measure("7", rule=rule)
    stay = api.measure("7", rule=rule)
    assert (stay["state"], "average" in stay["choices"]) == ("name_taken", True)
    for _ in range(2):
        api.post("stay/resolve", seen=2, if_exists="average")
    assert len(api.outcome()["point"]["occupations"]) == 2
    assert rover._cli("audit jobs/site").code == 0


def test_an_override_needs_a_reason_and_never_passes(rover):
    api = rover.api
    change_step(rover.receiver, fix="float")
    api.when(lambda now: now["epoch"]["fix"] == "float")
    seen = api.begin("1", rule="detail-network-rtk")
    api.when(lambda now: now["stay"]["checks"])
    assert "being measured" in api.refusal("POST", "role", {"role": "idle"})
    api.post("stay/stop", seen=seen)
    assert (api.outcome()["state"], api.names()) == ("refused", [])
    blank = {"seen": seen, "override": " "}
    assert "Gerekçe gerekli" in api.refusal("POST", "stay/resolve", blank, lang="tr")
    api.post("stay/resolve", seen=seen, override="asked for")
    assert api.outcome()["point"]["verdict"] == "non-compliant"


def test_no_pole_height_is_assumed(served):
    api = served().api
    api.post("jobs", name="site", crs="TM33")
    assert "height is not set" in api.refusal("POST", "stay/measure", {"pole": {}, "seen": 0})
    assert api.when(lambda now: now["here"])["here"]["ellipsoidal_height"] is None
    assert "implausible" in api.refusal("PUT", "pole", {"antenna_height": 200})


def test_the_pole_and_the_stakeout_outlast_a_restart(rover):
    api = rover.api
    api.call("POST", "jobs/site/import", KNOWN, name="k.csv", apply=True)
    api.put("pole", name="P9", code="çit", antenna_height=1.8)
    api.put("stakeout", name="N1")
    rover.stop()
    now = rover.start().api.when(lambda now: now["stakeout"])
    assert (now["pole"]["name"], now["pole"]["antenna_height"]) == ("P9", 1.8)


def test_a_lost_receiver_leaves_no_position(rover):
    change_step(rover.receiver, link="unplugged")
    now = rover.api.when(lambda now: now["alarms"] and not now["epoch"])
    assert (now["here"], now["checklist"], now["sky"]) == (None, [], [])


def test_a_preview_adds_nothing_and_a_second_undo_tap_does_nothing(rover):
    api = rover.api
    assert api.call("POST", "jobs/site/import", KNOWN, name="k.csv")["added"] == 1
    assert api.names() == []
    api.call("POST", "jobs/site/import", KNOWN, name="k.csv", apply=True)
    api.post("jobs/site/point/edit", name="N1", new_name="N2")
    entry = api.get("status")["open_job"]["entry"]
    for _ in range(2):
        api.post("jobs/site/undo", entry=entry)
    assert api.names() == ["N1"]
    assert api.get("jobs/site/points", since=entry + 1)["rows"] == []


def test_a_backup_is_a_whole_job(rover, tmp_path, cli):
    rover.api.measure("1", rule="detail-network-rtk")
    zipfile.ZipFile(io.BytesIO(download(rover.api, format="zip"))).extractall(tmp_path / "copy")
    assert cli("audit copy/site").code == 0
    assert [point["name"] for point in cli("points list copy/site --json").json] == ["1"]


def test_a_known_point_check_finds_a_wrong_pole_height_and_enters_the_report(rover):
    api = rover.api
    api.call("POST", "jobs/site/import", KNOWN, name="k.csv", apply=True)
    api.put("pole", antenna_height=1.9)
    api.post("stay/check", name="N1", epochs=20, seen=0)
    assert api.outcome()["state"] == "stored"
    (found,) = api.get("jobs/site/checks")
    assert found["all"]["up"]["bias"] == pytest.approx(0.1, abs=0.015)
    assert b"Known-point check on N1" in download(api, format="html")


def test_settings_keep_comments_and_never_tell_a_password(served, caster_port):
    own = served("# my own note\n")
    api, started = own.api, own.api.get("status")["started"]
    caster = {"name": "net", "host": LOOPBACK, "port": caster_port, "mount": "VRS", "user": "me"}
    api.put("settings/ntrip", **caster, password=PASSWORD)
    api.when(lambda now: now["started"] != started)
    assert "# my own note" in own.paths.config.read_text()
    told = json.dumps(api.get("settings"), ensure_ascii=False) + own.paths.config.read_text()
    assert "VRS" in told
    assert PASSWORD[:5] not in told
    assert "never goes to" in api.refusal("PUT", "settings/ntrip", caster | {"port": 1})


def test_unsound_settings_are_refused_and_change_nothing(served):
    own = served()
    before = own.paths.config.read_text()
    receiver = {"source": "usb", "elevation_mask": 80, "rate": 1}
    assert "60" in own.api.refusal("PUT", "settings/receiver", receiver)
    assert "Input" not in own.api.refusal("PUT", "settings/receiver", receiver, lang="tr")
    assert own.paths.config.read_text() == before


def test_a_base_on_an_orthometric_height_is_refused_in_turkish(served):
    own = served(f'[base]\noutputs = ["caster"]\n[caster]\nport = {free_port()}\n')
    own.api.post("jobs", name="site", crs="TM33")
    latitude, longitude, height = ROVER_MARK
    base = {"geodetic": [latitude, longitude, height - 36], "antenna_height": 2}
    assert "elipsoit yüksekliği yerine ortometrik" in own.api.refusal(
        "POST", "base", base, lang="tr"
    )


def test_an_unstored_observation_is_never_dropped_unasked(rover):
    api, rule = rover.api, "detail-network-rtk"
    api.measure("7", rule=rule, code="wall")
    assert api.measure("7", rule=rule)["undecided"]
    again = {"pole": {"name": "8", "antenna_height": 2}, "seen": 2}
    assert "not stored yet" in api.refusal("POST", "stay/measure", again)
    assert "not stored yet" in api.refusal("POST", "jobs/site/open")
    api.post("stay/resolve", seen=2, if_exists="average")
    assert api.outcome()["point"]["code"] == "wall"
    api.post("jobs/site/point/delete", name="7")
    assert api.get("status")["stay"] is None


def test_a_target_is_a_point_and_not_its_name(rover):
    api = rover.api
    api.call(
        "POST", "jobs/site/import", KNOWN + b"N2,456060,4202066,1050", name="k.csv", apply=True
    )
    api.put("stakeout", name="N1")
    api.post("jobs/site/point/edit", name="N1", new_name="N9")
    api.post("jobs/site/point/edit", name="N2", new_name="N1")
    now = api.get("status")
    assert (now["stakeout"], "choose it again" in now["stakeout_problem"]) == (None, True)
    stake = {"pole": now["pole"], "seen": 0, "stake": True}
    assert "choose it again" in api.refusal("POST", "stay/measure", stake)


def test_a_planned_session_that_the_role_would_miss_raises_an_alarm(rover):
    api, form = rover.api, {"point": "P1", "before": [1.5]}
    past = {"form": form, "timing": {"start": "2020-01-01T08:00Z"}}
    assert "in the past" in api.refusal("POST", "jobs/site/sessions", past)
    api.post("jobs/site/sessions", form=form, timing={"start": "2099-01-01T08:00Z"})
    api.post("role", role="rover")
    assert "Session 1 is planned" in rover.alarm("planned")
    api.post("role", role="static")
    assert api.when(lambda now: now["static"]["planned"])["static"]["session"] is None
    slant = {"radius": 0.2, "above_reference_point": 0}
    assert api.post("jobs/site/sessions/1/edit", slant=slant)["antenna_height"] < 1.49
    assert api.post("jobs/site/sessions/1/edit", slant=None)["antenna_height"] == 1.5
