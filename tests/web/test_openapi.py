"""The OpenAPI document is valid, lists every route, and is true of a running unit."""

import json
import re
import shutil
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlencode

import pytest
from aiohttp import web
from jsonschema import Draft202012Validator, ValidationError
from openapi_spec_validator import OpenAPIV31SpecValidator

from field_unit.web.openapi import openapi_document
from field_unit.web.routing import Routes
from field_unit.web.server import api_routes, application
from tests.background import LOOPBACK, PATIENCE_SECONDS, eventually, free_port
from tests.handhelds import Api
from tests.units import ROVER_MARK

KNOWN = b"""name,Y,X,ellipsoidal
N1,456053.832,4202066.143,1050
N2,456073.832,4202066.143,1050
N3,456073.832,4202086.143,1051
N4,456053.832,4202086.143,1052
"""
LOCAL = b"N1 1000 2000 10\nN2 1020 2000 10\nN3 1020.01 2020 11\nN4 1000 2020 12\n"


@pytest.fixture(scope="module")
def description():
    return json.loads(json.dumps(openapi_document(api_routes())))


def closed(schema):
    """The document lets replies gain keys. Here a key that it does not declare is a fault."""
    if isinstance(schema, list):
        return list(map(closed, schema))
    if not isinstance(schema, dict):
        return schema
    only_these = {"additionalProperties": False} if "properties" in schema else {}
    return {key: closed(value) for key, value in schema.items()} | only_these


class CheckedApi(Api):
    """Holds each request and reply against the description."""

    def __init__(self, port, description):
        super().__init__(port)
        self._description = closed(description)

    def call(self, method, path, body=None, status=200, **query):
        reply = self.request(method, f"/api/{path}?{urlencode(query)}", body)
        assert reply.status == status, reply.body
        operation = self.operation(method, f"/api/{path}")
        if status != 200:
            self.check(self._description["components"]["responses"]["Failure"], reply.json)
            return reply.json
        self.check(operation["responses"]["200"], reply.json)
        assert query.keys() <= {each.get("name", "lang") for each in operation["parameters"]}
        if body and isinstance(body, dict):
            self.check(operation["requestBody"], json.loads(json.dumps(body)))
        return reply.json

    def operation(self, method, path):
        (found,) = (
            operations[method.lower()]
            for template, operations in self._description["paths"].items()
            if re.fullmatch(re.sub(r"\{\w+\}", "[^/]+", template), path)
        )
        return found

    def check(self, described, value):
        (content,) = described["content"].values()
        schema = content["schema"] | {"components": self._description["components"]}
        Draft202012Validator(schema).validate(value)


@pytest.mark.slow
def test_it_is_valid_openapi(description):
    assert description["openapi"].startswith("3.1")
    OpenAPIV31SpecValidator(description).validate()


def test_it_lists_every_route_that_is_served(description, tmp_path):
    state = SimpleNamespace(unit=SimpleNamespace(paths=SimpleNamespace(state=tmp_path)))
    served = {
        (route.method, route.resource.canonical)
        for route in application(state).router.routes()
        if route.method != "HEAD" and route.resource.canonical.startswith("/api/")
    }
    summaries = {
        (method.upper(), path): operation["summary"]
        for path, operations in description["paths"].items()
        for method, operation in operations.items()
    }
    assert summaries.keys() == served
    assert len(set(summaries.values())) == len(served) > 50


def test_every_type_has_a_plain_name_and_says_what_it_is(description):
    for name, schema in description["components"]["schemas"].items():
        assert re.fullmatch("[A-Za-z]+", name)  # two of one name would be told apart by module
        assert "properties" not in schema or schema["description"], name


def test_a_handler_that_cannot_be_described_is_refused():
    async def raw() -> web.Response: ...

    async def stray(point: str) -> list[str]: ...

    with pytest.raises(TypeError, match="Media"):
        Routes().get("/api/raw", "Raw")(raw)
    with pytest.raises(TypeError, match="no value for point"):
        Routes().get("/api/{job}", "Stray")(stray)


@pytest.mark.slow
def test_describing_loads_no_scipy_into_the_unit():
    script = (
        "import sys; from field_unit.web import server; "
        "server.openapi_document(server.api_routes()); sys.exit('scipy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.mark.slow
def test_a_rovers_replies_are_as_described(rover, description, caster_port):
    api, rule = CheckedApi(rover.api.port, description), "detail-network-rtk"
    assert api.get("openapi.json") == description
    api.get("basics", lang="tr")
    api.call("POST", "jobs/site/import", KNOWN, name="k.csv", apply=True)
    api.put("stakeout", name="N1", end_name="N2", chainage=0)
    assert api.measure("1", rule=rule, stake=True)["point"]["staked"]
    api.call("DELETE", "stakeout")
    assert api.measure("N1", rule=rule)["difference"]
    api.post("stay/dismiss", seen=2)
    assert api.measure("P1", rule="traverse-network-rtk")["point"]["second_occupation_from"]
    api.post("stay/check", name="N1", epochs=20, seen=3)
    assert api.outcome()["kind"] == "check"
    assert api.get("jobs/site/checks")

    api.post("pole/code", code="bordur")
    api.post("jobs/site/lines", name="plot", points=["N1", "N2", "N3", "N4"], closed=True)
    api.post("jobs/site/line/edit", name="plot", on_arcs=["N2"])
    api.get("jobs/site/line", name="plot")
    assert api.get("jobs/site/map")["lines"]
    staking = api.put("stakeout", name="plot", is_line=True, corner=2, order="nearest")["staking"]
    assert api.post("jobs/site/stakes", staking=staking, near=[456053, 4202066])["done"] == 1
    api.put("jobs/site/tolerance", metres=0.03)
    api.call("DELETE", "stakeout")
    pole = {"name": "w1", "antenna_height": 2}
    assert api.post("stay/walk", seen=4, pole=pole, metres=5)["stay"]["walk"]
    api.post("stay/dismiss", seen=5)

    taping = {"method": "offset", "first": 5, "second": 2}
    api.post("jobs/site/hidden", name="H", parents=["N1", "N2"], taping=taping, apply=True)
    api.post("jobs/site/inverse", names=["N1", "N2"])
    api.post("jobs/site/area", names=["N1", "N2", "N3"])
    assert api.call("POST", "jobs/site/calibration", LOCAL, heights="plane")["heights"]
    assert api.post("jobs/site/point/edit", name="P1", new_name="7")["warnings"]
    api.post("jobs/site/point/delete", name="N4")
    changed = api.get("jobs/site/points", since=0)
    assert {len(row) for row in changed["rows"]} == {1, 7, 9}
    assert api.post("jobs/site/undo", entry=changed["entry"])
    assert api.post("jobs/site/redo", entry=changed["entry"]) == {}
    assert api.get("jobs/site/history")["redo"]
    assert api.get("jobs/site/point", name="H")["hidden"]
    api.post("jobs/site/point/add", name="T", geodetic=[37.95, 32.5], apply=True)
    lines = {"method": "lines", "parents": ["N1", "N3", "N2", "N4"]}
    assert api.post("jobs/site/point/compute", name="C", **lines)["computed"]
    assert api.call("POST", "jobs/site/point/photo", b"\xff\xd8\xff", name="T")["photos"]
    assert api.post("jobs/site/points/edit", first="H", last="T", note="wet")["names"] == ["H", "T"]
    api.post("jobs/site/points/delete", first="T", last="T")
    api.post("jobs/site/export", format="ncn")
    assert api.post("mounts", host=LOOPBACK, port=caster_port)
    assert api.get("settings")["ntrip"]
    api.refusal("GET", "jobs/site/point", name="none")

    with closing(HTTPConnection(LOOPBACK, api.port, timeout=PATIENCE_SECONDS)) as connection:
        connection.request("GET", "/api/events")
        event = json.loads(connection.getresponse().readline().removeprefix(b"data: "))
    api.check(api.operation("GET", "/api/events")["responses"]["200"], event)
    with pytest.raises(ValidationError, match="'surprise' was unexpected"):
        api.check(api.operation("GET", "/api/events")["responses"]["200"], event | {"surprise": 1})


@pytest.mark.slow
def test_a_bases_replies_are_as_described(served, description):
    own = served(f'[base]\noutputs = ["caster"]\n[caster]\nport = {free_port()}\n')
    api, slant = CheckedApi(own.api.port, description), {"radius": 0.1}
    api.post("jobs", name="site", crs="TM33")
    assert api.post("base", geodetic=ROVER_MARK, antenna_height=2, slant=slant)["base"]["outputs"]
    form = {"point": "P1", "rule": "traverse-static", "before": [1.5], "slant": slant}
    assert api.post("jobs/site/sessions", form=form, timing={"minutes": 60})["warnings"]
    api.when(lambda now: now["static"]["session"]["start"])
    assert api.post("jobs/site/sessions/1/edit", before=[1.6])["changes"]
    assert api.post("jobs/site/sessions/1/stop", after=[1.6])["files"]
    api.post("jobs/site/sessions/1/edit", before=[1.7])
    api.post("jobs/site/undo", entry=api.get("status")["open_job"]["entry"])
    undone = api.get("jobs/site/sessions/1")
    assert (undone["before"], bool(undone["files"])) == ([1.6], True)
    assert [each["ending"] for each in api.get("jobs/site/sessions")] == ["It was stopped by hand."]
    api.post("role", role="idle")
    api.put("settings/base", outputs=[])


def test_a_processings_replies_are_as_described(served, campaign, description):
    Path("jobs").mkdir()
    shutil.move("site", "jobs/site")
    api, path = CheckedApi(served().api.port, description), "jobs/site/processing"
    api.call("PUT", f"{path}/files", Path("control.csv").read_bytes(), name="control.csv")
    api.post(f"{path}/run", troposphere="model")
    ended = eventually(lambda: api.get(path), lambda now: not now["running"])
    assert ended["problem"] is None
    result = ended["result"]
    name, _ = api.post(f"{path}/accept", run=result["run"])["accepted"]
    assert api.get("jobs/site/point", name=name)["adjusted"]
