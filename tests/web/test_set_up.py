"""Setting a unit up from its page: names, refusals, and what must not stop by accident."""

import io
import zipfile
from urllib.parse import quote

import pytest

from field_unit.simulator.vrs_caster import MOUNT, USER
from tests.background import LOOPBACK, free_port
from tests.units import PASSWORD, ROVER_MARK, change_step


@pytest.fixture
def with_a_caster(served):
    caster = f'[caster]\naddress = "{LOOPBACK}"\nport = {free_port()}\n'
    return served(f'[base]\noutputs = ["caster"]\n{caster}')


def condition(status):
    return status["condition"]["activity"], status["condition"]["level"]


@pytest.mark.parametrize(
    ("name", "folder"),
    [
        ("1453/7 aplikasyon", "1453_7 aplikasyon"),
        ('a/../{"Şb"}: %2F?# Sok.', "a_.._{_Şb_}_ %2F_# Sok_"),
    ],
)
def test_a_jobs_name_is_kept_as_typed(served, tmp_path, name, folder):
    api, path = served().api, f"jobs/{quote(name, safe='')}"
    assert api.post("jobs", name=name, crs="TM33")["open_job"]["name"] == name
    api.post("jobs", name="50%2F", crs="TM33")
    assert api.get("jobs") == ["50%2F", name]
    assert {each.name for each in (tmp_path / "jobs").iterdir()} == {"50%2F", folder}
    assert api.post(f"{path}/open")["open_job"]["name"] == name
    assert api.refusal("POST", "jobs", {"name": name, "crs": "TM33"}).startswith(
        f"There is already a job {name};"
    )
    backup = api.post(f"{path}/export", format="zip")
    assert backup["name"] == f"{folder}.zip"
    archive = zipfile.ZipFile(io.BytesIO(api.request("GET", backup["url"]).body))
    assert archive.read(f"{folder}/name.txt").decode() == name


@pytest.mark.parametrize("name", ["TUSAGA Aktif", 'İl "A.1" $*=]'])
def test_a_profiles_name_reaches_the_evidence_as_typed(served, caster_port, name):
    own = served()
    api, started = own.api, own.api.post("jobs", name="site", crs="TM33")["started"]
    login = {"user": USER, "password": PASSWORD}
    api.put(
        "settings/ntrip", name=f"{name} ", host=LOOPBACK, port=caster_port, mount=MOUNT, **login
    )
    api.when(lambda now: now["started"] != started)
    assert list(api.get("settings")["ntrip"]) == [name]
    assert own("role rover --corrections", name).code == 0
    now = api.when(lambda now: now["epoch"]["fix"] == "fixed")
    assert now["reference"]["source"] == f"{name}/{MOUNT}"
    assert condition(now) == (None, "good")


def test_a_forms_refusal_shows_no_keys(served):
    api = served().api
    caster, radio = {"name": "a", "host": LOOPBACK}, {"model": "sik", "port": "/dev/ttyUSB0"}
    receiver = {"source": "usb", "elevation_mask": 10, "rate": 1}
    for section, body, words in [
        ("ntrip", caster | {"name": "a,b"}, "'a,b' cannot be a profile's name; use 1 to 48"),
        ("ntrip", caster | {"name": "radio"}, "The name radio is reserved"),
        ("ntrip", caster | {"name": "x" * 300}, "Name: should have at most"),
        ("ntrip", caster | {"name": "port", "host": "http://x"}, "The caster's host is not"),
        ("receiver", receiver | {"elevation_mask": 70}, "Mask (°): should be at most 60"),
        ("radio", radio | {"air_rate": 5}, "This radio has no air rate 5;"),
        ("radio", radio | {"power": 99}, "Power (dBm): should be at most 50"),
    ]:
        assert api.refusal("PUT", f"settings/{section}", body).startswith(words)
    slanted = {"antenna_height": 2, "survey_in": 60, "slant": {"radius": None}}
    assert api.refusal("POST", "base", slanted).startswith("Radius at the tape (m): ")


def test_a_base_by_latitude_and_longitude_needs_no_job(with_a_caster):
    api = with_a_caster.api
    assert "only in a job" in api.refusal("POST", "base", {"point": "N1", "antenna_height": 2})
    assert condition(api.post("base", geodetic=ROVER_MARK, antenna_height=2)) == ("sending", "good")


def test_only_a_rover_needs_a_fix(with_a_caster, clock):
    own, api = with_a_caster, with_a_caster.api
    assert condition(api.when(lambda now: now["epoch"]["fix"] == "single")) == (None, "bad")
    api.post("role", role="idle")
    assert condition(api.when(lambda now: now["epoch"]["fix"])) == ("idle", "quiet")
    clock.beside(lambda: api.post("base", survey_in=10, antenna_height=2))
    api.when(lambda now: condition(now) == ("surveying in", "warn"))
    api.when(lambda now: condition(now) == ("sending", "good"))
    api.post("jobs", name="site", crs="TM33")
    api.post("role", role="static")
    now = api.when(lambda now: condition(now) == ("logging", "good"))
    assert now["epoch"]["fix"] == "single"
    assert "static, logging" in own("status").out
    change_step(own.receiver, fix="none")
    api.when(lambda now: condition(now) == (None, "bad"))


def test_no_single_tap_stops_a_base(with_a_caster, phone):
    api, held = with_a_caster.api, phone(with_a_caster, "tr")
    held.open("base")
    held.type(latitude="37,95", longitude="32,5", ellipsoidal="1050", tripod_height="2")
    held.choose(place="grid")
    held.sees("place.needs_job")
    held.choose(place="geodetic")
    held.tap("base.start")
    held.sees("activity.sending")
    held.tap("base.stop")
    held.look("base-confirm")
    held.tap("common.cancel")

    held.open("setup")
    assert held.field("role").input_value() == "base"
    held.tap("setup.take_role")
    held.sees("setup.unchanged")
    held.choose(role="idle")
    held.tap("setup.take_role")
    held.sees("confirm.stop_base")
    assert api.get("status")["base"]["phase"] == "sending"
    held.tap("confirm.stop")
    held.finds(".bar .fix.quiet")
    assert api.get("status")["role"] == "idle"


def test_a_healthy_session_is_green_and_no_single_tap_ends_it(served, phone):
    own = served()
    own.api.post("jobs", name="1453/7 aplikasyon", crs="TM33")
    held = phone(own, "tr")
    held.open("static")
    held.type(point="P1", baseline="2", before_1="1,652")
    held.look("static-form")
    held.tap("static.start")
    assert held.words("activity.logging") in held.finds(".bar .fix.good").inner_text()
    held.sees("session.to_go")
    held.tap("session.stop")
    held.sees("confirm.end_early")
    held.look("session-confirm")
    assert own.api.get("status")["static"]["session"]["state"] == "logging"
    held.tap("confirm.end")
    held.sees("activity.ready")
