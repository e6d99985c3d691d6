import json
import stat
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import quote

import pytest

from field_unit.web import pairing
from field_unit.web.requests import MAX_JSON_BYTES
from field_unit.web.server import PAGE, application
from tests.background import LOOPBACK

FORM = {"Content-Type": "application/x-www-form-urlencoded"}


@pytest.fixture
def locked(served):
    """As on any address but loopback."""
    return served(page="always_pair = true")


def try_pin(own, pin):
    return own.api.request("POST", "/pair", f"pin={pin}".encode(), **FORM)


def pair(own):
    reply = try_pin(own, own("pair --json").json["pin"])
    own.api.headers["Cookie"] = reply.headers["Set-Cookie"].partition(";")[0]
    return reply


def every_route():
    class Site:
        class unit:  # noqa: N801
            class paths:  # noqa: N801
                state = PAGE

    values = {"job": "site", "step": "undo", "number": "1", "action": "stop", "ticket": "ab"}
    for route in application(Site).router.routes():
        path = route.resource.canonical.format(**values, name="x", kind="zip")
        if route.method != "HEAD" and path not in ("/pair", "/"):
            yield route.method, path


@pytest.mark.parametrize(
    ("address", "needed"), [("", False), ("0.0.0.0", True), ("10.42.0.1", True), ("::", True)]
)
def test_pairing_is_needed_on_any_address_but_loopback(cli, tmp_path, address, needed):
    (tmp_path / "u.toml").write_text(f'[page]\naddress = "{address}"' if address else "")
    found = cli("pair --config u.toml --json").json
    assert found["needed"] is needed
    assert needed or found["url"] == f"http://{LOOPBACK}:8080/"


def test_every_route_needs_pairing(locked):
    routes = [*every_route(), ("GET", "/page/main.js")]
    assert len(routes) > 40
    assert {locked.api.request(*route).status for route in routes} == {401}
    assert locked.api.request("GET", "/").headers["Location"] == "/pair"


def test_a_paired_phone_is_known_until_the_pin_is_reset(locked):
    cookie = pair(locked).headers["Set-Cookie"]
    assert "HttpOnly" in cookie
    locked.stop()
    locked.start().api.when(lambda _: True)
    kept = locked.paths.state / "pairing" / "phones.json"
    assert stat.S_IMODE(kept.stat().st_mode) == 0o600
    assert locked.api.headers["Cookie"].partition("=")[2] not in kept.read_text()
    locked("pair --reset")
    assert locked.api.request("GET", "/api/status").status == 401


def test_all_who_ask_at_once_get_one_pin_and_stay_paired(tmp_path):
    with ThreadPoolExecutor(8) as pool:
        askers = [pairing.Pairing(tmp_path / "state") for _ in range(8)]
        (pin,) = set(pool.map(lambda asker: asker.pin, askers))
        tokens = list(pool.map(lambda asker: asker.pair(pin), askers))
    assert all(map(askers[0].knows, tokens))


def test_after_a_few_wrong_pins_even_the_right_one_must_wait(locked):
    wrong = [try_pin(locked, "wrong").status for _ in range(pairing.FREE_ATTEMPTS)]
    assert set(wrong) == {403}
    reply = try_pin(locked, locked("pair --json").json["pin"])
    assert (reply.status, "Set-Cookie" in reply.headers) == (429, False)
    assert b"wait 3" in reply.body


def test_the_pairing_page_takes_a_scanned_pin_as_text(locked):
    page = locked.api.request("GET", "/pair?lang=tr&pin=" + quote('"><script>')).body.decode()
    assert "<script>" not in page
    assert "Bu telefonu eşleştir" in page


def test_a_foreign_host_or_origin_is_refused(served):
    api = served(page='names = ["rover.lan"]').api
    new = {"name": "a", "crs": "TM33"}
    for headers in (
        {"Host": "elsewhere.example"},
        {"Origin": "http://elsewhere.example"},
        {"Origin": "null"},
        {"Origin": f"http://{LOOPBACK}:{api.port + 1}"},
        {"Sec-Fetch-Site": "cross-site"},
    ):
        assert api.request("POST", "/api/jobs", new, **headers).status == 403, headers
    assert api.get("jobs") == []
    ours = {"Host": "rover.lan:8080", "Origin": "http://rover.lan:8080"}
    assert api.request("POST", "/api/jobs", new, **ours).status == 200
    assert "default-src 'self'" in api.request("GET", "/").headers["Content-Security-Policy"]


def test_paths_stay_inside_the_data_folder(served, tmp_path, job):
    api = served().api
    for name in ("../x", "/tmp/x", "..", "a\\b", "", ".hidden"):
        assert "name" in api.refusal("POST", "jobs", {"name": name, "crs": "TM33"})
    assert api.request("GET", "/api/jobs/..%2Fsite/points").status == 400
    assert api.request("GET", "/page/..%2F..%2Fserver.py").status in (403, 404)
    assert api.request("GET", "/api/downloads/ab/..%2F..%2F..%2Frover.toml").status == 404
    receiver = {"source": "rover.toml", "elevation_mask": 10, "rate": 1}
    assert "no serial port" in api.refusal("PUT", "settings/receiver", receiver)

    api.post("jobs", name="a", crs="TM33")
    api.call("POST", "jobs/a/import", b"1 456000 4202000", name="../../x.ncn", apply=True)
    assert api.names("a") == ["1"]
    assert [path.name for path in (tmp_path / "jobs").iterdir()] == ["a"]
    assert not list(tmp_path.rglob("*x.ncn"))


def test_what_is_too_large_is_refused_unread(served):
    api = served().api
    api.post("jobs", name="a", crs="TM33")
    huge = {"Content-Length": str(10**10)}
    reply = api.request("POST", "/api/jobs/a/import?name=a.csv", b"", **huge)
    assert (reply.status, "over the limit" in reply.json["error"]) == (400, True)
    reply = api.request("POST", "/api/jobs", json.dumps({"name": "a" * MAX_JSON_BYTES}).encode())
    assert reply.status == 413


def test_the_whole_page_is_small(served):
    strings = served().api.request("GET", "/api/basics?lang=tr").body
    files = sum(path.stat().st_size for path in PAGE.rglob("*") if path.is_file())
    assert files + len(strings) < 400_000
