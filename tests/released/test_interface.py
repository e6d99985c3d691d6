"""The first promise: a program written against a release keeps working."""

import re
from types import SimpleNamespace

from field_unit import api
from field_unit.web.server import application


def test_every_command_has_all_its_options(interface, cli):
    for command, options in interface["commands"].items():
        result = cli(f"{command} --help")
        assert result.code == 0, command
        for unlisted in set(options) - set(re.findall(r"--[a-z0-9-]+", result.out)):
            assert cli(f"{command} {unlisted} --help --help").code == 0, (command, unlisted)
    assert cli("decode --never-offered --help --help").code == 2


def test_every_route_is_served(interface, tmp_path):
    def without_patterns(route):
        return re.sub(r"\{(\w+):(?:[^{}]|\{[^{}]*\})*\}", r"{\1}", route)

    def spelt_out(route):
        """`{step:undo|redo}` stands for two routes."""
        choice = re.search(r"\{\w+:(\w+(?:\|\w+)+)\}", route)
        return [route.replace(choice[0], w) for w in choice[1].split("|")] if choice else [route]

    site = SimpleNamespace(unit=SimpleNamespace(paths=SimpleNamespace(state=tmp_path)))
    served = [
        (route.method, re.compile(re.sub(r"\{\w+\}", "[^/]+", route.resource.canonical)))
        for route in application(site).router.routes()
    ]
    for route in (each for offered in interface["routes"] for each in spelt_out(offered)):
        method, path = without_patterns(route).split()
        assert any(method == own and pattern.fullmatch(path) for own, pattern in served), route


def test_every_python_name_is_there(interface):
    names = interface["python"]
    assert set(names["field_unit.api"]) <= set(api.__all__) <= set(dir(api))
    assert set(names["Epoch"]) <= set(dir(api.Epoch))
    assert set(names["Point"]) <= set(dir(api.Point))
