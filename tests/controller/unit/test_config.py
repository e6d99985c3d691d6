"""The settings file and the passwords, through `serve --check` and `ntrip password`."""

import io
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from field_unit.controller.unit import editing
from field_unit.controller.unit.config import Config
from field_unit.controller.unit.passwords import find_password, read_passwords
from field_unit.controller.unit.paths import UnitPaths
from field_unit.rules.book import RuleBook
from tests.units import PASSWORD, profile


@pytest.fixture
def check(cli):
    def run(text):
        Path("unit.toml").write_bytes(text if isinstance(text, bytes) else text.encode())
        return cli("serve --check --config unit.toml")

    return run


def test_the_example_is_sound_and_names_no_host_to_contact(cli, check):
    example = cli("serve --example").out
    assert check(example).code == 0
    config = Config.load(Path("unit.toml"))
    assert (config.ntrip, config.rover.corrections, config.position_out) == ({}, (), None)


def test_every_line_of_the_example_works_once_it_is_switched_on(cli, check):
    switched_on, lines = re.subn(r"(?m)^# (?=\[|\w+ = )", "", cli("serve --example").out)
    assert lines > 30
    Path("mine.toml").write_text(RuleBook.load().text)
    assert check(switched_on).code == 0


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ('role = "boss"', "role"),
        ("[receiver]\nrate = 3", "receiver.rate"),
        ('role = "base"', "base.outputs"),
        ('[receiver]\nsource = "tcp://me:hunter2@a:1"', "receiver.source"),
        ("[receiver]\nmask = 10", "receiver.mask"),
        ('[rover]\ncorrections = ["cors"]', "rover.corrections"),
        ('[rover]\ncorrections = ["radio"]', "add [radio]"),
        ('[ntrip.cors]\nhost = "a"\nport = 70000', "ntrip.cors.port"),
        ('[ntrip.cors]\nhost = "http://me:hunter2@a"', "ntrip.cors"),
        ('[ntrip.cors]\nhost = "a"\npassword = "hunter2"', "ntrip password"),
        ('[radio]\nmodel = "sik"\nport = "x"\nair_rate = 9600', "air_rate"),
        ("[base.mark]\nantenna_height = 2.0", "base.mark"),
        ("[base]\nmsm = 4\nmsm = 7", "line 3"),
    ],
)
def test_an_error_names_its_key(check, text, key):
    result = check(text)
    assert (result.code, result.err.count("\n")) == (2, 1)
    assert key in result.err
    assert "hunter2" not in result.err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1254"])
def test_it_reads_as_notepad_saves_it(check, encoding):
    assert check('job = "İş"\r\n'.encode(encoding)).code == 0
    assert Config.load(Path("unit.toml").resolve()).assignment.job == Path("İş").resolve()


def test_a_password_is_kept_privately_and_whole(cli, check, monkeypatch):
    check(profile("cors", 2101, "M", "u"))
    monkeypatch.setattr("sys.stdin", io.StringIO(f"{PASSWORD}\n"))
    assert cli("ntrip password cors --config unit.toml").code == 0
    secrets = Path("secrets.toml")
    assert (secrets.stat().st_mode & 0o777, find_password(secrets, "cors")) == (0o600, PASSWORD)
    secrets.chmod(0o640)
    assert "chmod 600" in cli("serve --check --config unit.toml").err


def test_changes_made_at_once_are_all_kept(check):
    check("")
    paths, names = UnitPaths.of(Path("unit.toml")), [f"cors{number}" for number in range(8)]

    def add(name):
        caster = {"host": "127.0.0.1", "mount": "M", "user": "u"}
        editing.change(paths, {("ntrip", name): caster}, {name: PASSWORD})

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(add, names))
    assert sorted(Config.load(paths.config).ntrip) == names
    assert sorted(read_passwords(paths.secrets)) == names


def test_a_damaged_file_of_passwords_is_never_quoted(check):
    Path("secrets.toml").touch(0o600)
    Path("secrets.toml").write_text("cors = hunter2")
    result = check("")
    assert result.code == 2
    assert "secrets.toml line 1" in result.err
    assert "hunter2" not in result.err


def test_an_unnamed_password_never_goes_to_one_of_several_hosts(tmp_path, monkeypatch):
    monkeypatch.setenv("FIELD_UNIT_NTRIP_PASSWORD", "any")
    monkeypatch.setenv("FIELD_UNIT_NTRIP_PASSWORD_TUSAGA_AKTIF", "own")
    found = [find_password(tmp_path / "none", name) for name in ("tusaga-aktif", "other")]
    assert found == ["own", ""]
