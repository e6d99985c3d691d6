"""Messages cross the control socket whole, so that the terminal chooses their language."""

import asyncio
import json
import logging
import socket
import subprocess
import sys
import threading
from contextlib import contextmanager, suppress

import pytest

from drivers.errors import DeviceError, FieldUnitError, InputError, LinkError, StorageError
from drivers.message import Face, Message, Remedy
from drivers.ntrip.errors import LoginError
from field_unit.controller.unit import alarms
from field_unit.controller.unit.client import ask, ask_status
from field_unit.controller.unit.paths import UnitPaths
from field_unit.controller.unit.protocol import Occupied, Progress
from field_unit.documents.encoding import from_wire
from field_unit.language.speaker import Speaker
from tests.background import LOOPBACK

TURKISH = Speaker("tr")
IDLE = 'role = "idle"\n'


@pytest.fixture
def in_turkish(monkeypatch):
    monkeypatch.setenv("FIELD_UNIT_LANGUAGE", "tr")


@contextmanager
def released_unit(paths, *replies):
    """Answers one command with lines as release 10066a2 wrote them."""

    def answer():
        connection, _ = server.accept()
        with connection, connection.makefile("rb") as lines:
            lines.readline()
            connection.sendall("".join(f"{json.dumps(each)}\n" for each in replies).encode())

    paths.state.mkdir()
    with socket.socket(socket.AF_UNIX) as server, paths.socket_address() as address:
        server.bind(address)
        server.listen()
        threading.Thread(target=answer).start()
        yield


def test_a_turkish_terminal_is_refused_in_turkish(unit, in_turkish):
    running = unit("rover", IDLE).start()
    refused = running("role rover --corrections road-to-farm")
    assert refused.code == 2
    assert refused.err == (
        "Düzeltme kaynakları listesi içinde geçen 'road-to-farm' tanımlı değil; "
        "[ntrip.road-to-farm] bölümünü ekleyin.\n"
    )


def test_a_script_gets_the_refusals_code_and_english(unit, job, in_turkish):
    refused = unit("rover", IDLE).start().measure()
    assert refused.json["code"] == "not_a_rover"
    assert refused.json["error"] == "The unit's role is idle; run `field-unit role rover`."


def test_a_turkish_terminal_gets_an_alarm_in_turkish_with_every_value(unit, in_turkish):
    with socket.create_server((LOOPBACK, 0)) as taken:
        port = taken.getsockname()[1]
        running = unit("rover", f"{IDLE}[position_out]\nport = {port}\n").start()
        running.alarm("position_out")
        shown = " ".join(running("status").out.split())
        for_scripts = running("status --json").json["alarms"]
    assert f"{LOOPBACK} adresinde {port} portu açılamıyor (" in shown
    assert "already in use" not in shown
    english = f"Cannot listen on {LOOPBACK} port {port} (address already in use); choose another."
    assert {"id": "position_out", "message": english} in for_scripts


def test_the_doctors_findings_arrive_as_messages(unit):
    running = unit("rover", IDLE).start()
    checks = ask(running.paths, '{"command": "doctor"}', seconds=300)["checks"]
    said = {id: TURKISH.say(message) for id, _, message in checks}
    assert said["radio"] == "Ayarlarda tanımlı değil."
    assert "rover-gnss" in said["port"]
    assert said["port"].endswith("açık ve geçerli mesajlar veriyor.")


@pytest.mark.parametrize(
    ("raised", "arrives_as"),
    [
        (InputError, InputError),
        (LoginError, LinkError),
        (StorageError, StorageError),
        (DeviceError, DeviceError),
        (FieldUnitError, DeviceError),
    ],
)
def test_an_error_keeps_its_kind_its_code_and_both_remedies(unit, monkeypatch, raised, arrives_as):
    message = Message("{free} MB", free=7, remedy=Remedy(cli="Type.", page="Tap."))

    async def fail(*_):
        raise raised(message, code="example")

    running = unit("rover", IDLE).start()
    monkeypatch.setattr("field_unit.controller.unit.server.carry_out", fail)
    with pytest.raises(FieldUnitError) as caught:
        ask_status(running.paths)
    assert (type(caught.value), caught.value.code) == (arrives_as, "example")
    assert [caught.value.message.words(face=face) for face in Face] == ["7 MB; type.", "7 MB; tap."]


def test_a_warning_during_an_occupation_keeps_the_error_inside_it():
    lost = LinkError(Message("{source} sent nothing.", source="/dev/ttyACM0"))
    sent = Progress(warning=Message("{problem} Trying again.", problem=lost))
    warning = Progress.from_reply(from_wire(sent.model_dump_json())).warning
    assert TURKISH.say(warning) == "/dev/ttyACM0 hiçbir veri göndermedi. Yeniden deneniyor."


@pytest.mark.parametrize(("key", "exit_code"), [("refused", 2), ("failed", 3)])
def test_a_released_units_error_is_shown_as_it_came(cli, in_turkish, key, exit_code):
    sentence = "The {card} is full; make room."
    with released_unit(UnitPaths.of("old.toml"), {key: sentence}):
        result = cli("role idle --config old.toml")
    assert (result.code, result.err) == (exit_code, f"{sentence}\n")


def test_a_released_units_warning_and_alarm_are_shown_as_they_came():
    paths, progress = UnitPaths.of("old.toml"), []
    warning = {"progress": {"reduction": None, "warning": "Lost {it}. Trying again."}}
    status = {"result": {"alarms": [{"id": "storage", "message": "Make room."}]}}
    with released_unit(paths, warning, status):
        result = ask(paths, '{"command": "status"}', progress.append)
    assert TURKISH.say(Progress.from_reply(progress[0]).warning) == "Lost {it}. Trying again."
    assert TURKISH.say(result["alarms"][0]["message"]) == "Make room."


def test_a_released_units_occupation_is_read():
    evidence = {"raw": "JEdOR0dB", "outputs": 5}
    sent = {"evidence": evidence, "source": "sim", "receiver": None, "replayed": False}
    finished = Occupied.from_reply({"observation": sent | {"traffic": None}}).finished
    assert (finished.evidence.raw, finished.evidence.outputs) == (b"$GNGGA", 5)


def test_an_alarm_is_logged_again_for_a_new_cause_but_not_for_a_new_figure(monkeypatch, caplog):
    def unsaved(reason):
        return {"memory": Message("Not saved. {reason}", reason=reason)}

    full, fuller = (Message("{free} MB free.", free=free) for free in (9, 8))
    reviews = [unsaved(full), unsaved(fuller), unsaved(Message("No card.")), {}]
    monkeypatch.setattr(alarms, "alarms", lambda _: reviews.pop(0))
    with caplog.at_level(logging.INFO), suppress(IndexError):
        asyncio.run(alarms.log_alarms(None))
    assert [record.msg.words() for record in caplog.records] == [
        "Not saved. 9 MB free.",
        "Not saved. No card.",
        "The memory alarm has ended.",
    ]


def test_the_client_imports_nothing_heavy():
    script = "import sys, field_unit.controller.unit.client; print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert not {"pydantic", "numpy", "asyncio"} & set(done.stdout.decode().split())
