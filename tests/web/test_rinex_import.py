"""RINEX through the page."""

import gzip
from pathlib import Path

import pytest

from field_unit.operations.static.space import MAX_IMPORTED_BYTES, MAX_IMPORTED_FILES
from field_unit.web.server import PAGE
from tests.rinex_sessions import NAV, OBS, excerpt, simulated, with_eccentricity

SESSIONS = "jobs/site/sessions"


@pytest.fixture
def office(served):
    simulated()
    own = served()
    own.api.post("jobs", name="site", crs="TM33")
    return own


def upload(api, *files):
    batch = {}
    for name, content in files:
        batch = api.call("PUT", f"{SESSIONS}/files", content, name=name, **batch)
    return batch


@pytest.mark.parametrize("language", ["tr", "en"])
def test_import_be_refused_and_add_the_orbits_afterwards(office, phone, language):
    held = phone(office, language)
    with_eccentricity(OBS, 1.5, east=0.02)
    held.open("static")
    held.tap("static.import")
    held.field("rinex").set_input_files(NAV)
    held.type(point="P1")
    held.choose(rule="traverse-static")
    held.look("import")
    held.tap("static.make")
    held.reads({"en": "Choose the observation file", "tr": "Gözlem dosyasını da"}[language])
    held.look("import-refused")
    held.field("rinex").set_input_files([excerpt(OBS, "a.obs", 0, 30), excerpt(OBS, "b.obs", 30)])
    held.tap("static.make")
    held.sees("verdict.incomplete")
    held.sees("session.header_height")
    held.look("imported")
    held.field("navigation").set_input_files(NAV)
    held.tap("session.add_orbits")
    held.sees("verdict.compliant")
    held.look("imported-with-orbits")
    held.tap("session.correct")
    held.choose(rule="c3-static")
    held.type(baseline="4,2")
    held.look("imported-rule")
    held.tap("session.judge")
    held.sees("verdict.non-compliant")
    assert office.api.get(f"{SESSIONS}/1")["baseline"] == 4200


@pytest.mark.slow
def test_a_batch_is_used_once_and_leaves_nothing_behind(office):
    api, packed = office.api, gzip.compress(OBS.read_bytes())
    body = {"form": {"point": "P1", "before": [1.7]}}
    batch = upload(api, ("../p1.gz", packed), ("../p1.gz", NAV.read_bytes()))
    session = api.post(f"{SESSIONS}/import", **body, **batch)
    assert (session["verdict"], len(session["raw"])) == ("unchecked", 2)
    assert "header says 1.5000 m" in session["warnings"][0]
    download = api.request("GET", f"/api/{SESSIONS}/1/files/observation")
    assert (download.body, download.headers.get("Content-Encoding")) == (packed, None)

    for used in (batch, {"batch": "../site"}):
        assert "are gone" in api.refusal("POST", f"{SESSIONS}/import", body | used)
    batch = upload(api, ("notes.txt", b"hello"))
    assert api.refusal("POST", f"{SESSIONS}/import", body | batch).startswith("notes.txt has no")
    batch = upload(api, ("p1.obs", OBS.read_bytes()))
    assert "already, as session 1" in api.refusal("POST", f"{SESSIONS}/import", body | batch)
    assert list(Path("jobs/.batches").iterdir()) == []


def test_uploads_are_limited(office, monkeypatch):
    limits = f"files: {MAX_IMPORTED_FILES}, megabytes: {MAX_IMPORTED_BYTES // 10**6} "
    assert limits in (PAGE / "parts/rinex.js").read_text()
    monkeypatch.setattr("field_unit.operations.static.space.MAX_IMPORTED_BYTES", 10)
    batch = upload(office.api, ("a", b"123456"))
    assert "at most" in office.api.refusal("PUT", f"{SESSIONS}/files", b"123456", name="b", **batch)
    assert list(Path("jobs/.batches").iterdir()) == []
    for _ in range(5):
        upload(office.api, ("abandoned", b"1"))
    assert len(list(Path("jobs/.batches").iterdir())) == 3
