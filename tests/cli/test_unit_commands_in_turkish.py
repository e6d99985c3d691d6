"""The status rows, and the commands that run the unit or speak to it, in Turkish."""

import socket
from pathlib import Path

import pytest

from drivers.message import Message
from drivers.radios.settings import Tuning
from field_unit.cli.unit.status import print_status
from field_unit.controller.base.station import Phase
from field_unit.controller.doctor.finding import Finding, Health
from field_unit.controller.unit.assignment import Role
from field_unit.documents.encoding import from_wire, to_wire
from field_unit.documents.unit_status import LinkState, ReceiverState
from field_unit.language.speaker import Speaker

TURKISH = Speaker("tr")
TUNING = Tuning(9600, 800, 23, 62500, 10, (433.125, 433.125)).message
MARK = {"latitude": 37.95, "longitude": 32.5, "ellipsoidal_height": 1050.0}
ANTENNA = [4247000.0, 2705000.0, 3902000.0]
RECEIVER = {
    "source": "usb", "state": "connected", "identity": None, "configured": False,
    "refused": ["raw observations"], "bad_checksums": 3,
}  # fmt: skip
SOURCE = {
    "name": "radio", "state": "working", "age": 0.4, "bytes_per_second": 612, "crc_failures": 2,
    "radio": TUNING, "systems": ["GPS"], "intervals": {1005: 10.0, 1033: None},
}  # fmt: skip
OUTPUT = {
    "name": "radio", "state": "working", "bytes_sent": 12_300, "epochs_dropped": 4,
    "radio": TUNING, "read_back": True, "messages": "MSM4", "load": 0.42,
}  # fmt: skip
BASE = {
    "phase": "surveying in", "seconds": 12, "seconds_needed": 60, "origin": "survey-in",
    "name": "N0", "resumed": False, "mark": MARK, "antenna": "2.000 m", "broadcast_xyz": ANTENNA,
    "outputs": [OUTPUT],
}  # fmt: skip
NOTHING = dict.fromkeys(
    ("job", "epoch", "corrections", "reference", "base", "static", "position_out", "receiver",
     "modem", "power", "storage")
)  # fmt: skip


@pytest.fixture(autouse=True)
def _in_turkish(monkeypatch, _no_settings_of_the_user):
    monkeypatch.setenv("FIELD_UNIT_LANGUAGE", "tr")


@pytest.fixture
def shown(capsys):
    """A status with these parts, as it is printed after crossing the socket, with single blanks."""

    def show(**parts):
        state = NOTHING | {"role": "idle", "alarms": []} | parts
        print_status(from_wire(to_wire(state)), as_json=False)
        return [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]

    return show


def test_a_rovers_rows_keep_every_value(shown):
    note = {"name": "N0", "origin": "typed", "antenna_height": 1.8}
    rows = shown(
        epoch=MARK | {
            "fix": "none", "sigma_horizontal": 0.014, "sigma_vertical": 0.02, "correction_age": 1.5,
            "simulated": True, "satellites_used": {"GPS": 9},
        },
        corrections={"active": "radio", "sources": [SOURCE]},
        reference={
            "station": {"id": 7, "antenna_reference_point": ANTENNA}, "distance": 1204.0,
            "service": "single", "physical_station": None, "antenna": None, "note": note,
        },
    )  # fmt: skip
    assert rows[1].endswith(
        ", yatay ±0.014 m, düşey ±0.020 m, düzeltme gecikmesi 1.5 s, SİMÜLASYON"
    )
    assert "none" not in rows[1]
    assert rows[4] == "Düzeltmeler radio: kullanımda, son veri 0.4 s önce, 612 B/s, 2 CRC hatası"
    assert all(each in rows[5] for each in ("kanal 23", "433.125 MHz", "62500", "10 dBm"))
    assert rows[6:8] == ["GPS: 1005(10 s) 1033", "Referans istasyon 7, 1204 m uzakta, tek sabit"]
    assert rows[9].endswith("anten yüksekliği 1.800 m")
    assert "typed" not in rows[9]


def test_a_bases_rows_keep_every_value(shown):
    rows = shown(base=BASE)
    assert rows[1].startswith(f"Sabit {TURKISH.say(Phase.SURVEYING)} (12/60 s), N0, konum: ")
    assert rows[5].endswith("12.3 kB gönderildi, 4 epok atlandı")
    assert rows[6] == f"{TURKISH.say(TUNING)}, telsizden doğrulandı"
    assert rows[7] == "MSM4, bağlantı doluluğu %42"


def test_the_rows_of_the_box(shown):
    modem = {"state": "no SIM", "registration": "roaming", "operator": "Turkcell"}
    rows = shown(
        alarms=[{"id": "storage", "message": Message("Shutting down.")}],
        static={"session": None, "planned": [{}, {}]},
        receiver=RECEIVER,
        modem=modem | {"technology": "lte", "signal": 71, "bytes_used": 2_500_000},
        power={"percent": 80.2, "charging": True, "seconds_left": 5400},
        storage={"free_bytes": 3.2e9},
    )
    assert rows[1:3] == ["ALARM Kapatılıyor.", "Oturum açık oturum yok, 2 oturum planlandı"]
    assert "yalnızca dinleniyor, 3 sağlama hatası" in rows[3]
    assert rows[4:] == [
        "Modem SIM yok, dolaşımda, Turkcell, lte, sinyal %71, 2.5 MB kullanıldı",
        "Pil 80%, şarj oluyor, yaklaşık 1.5 saat kaldı",
        "Depolama 3.2 GB boş",
    ]


@pytest.mark.parametrize("term", [*Role, *Phase, *LinkState, *ReceiverState])
def test_a_term_that_is_looked_up_by_name_is_said_as_the_term_is(shown, term):
    parts = {
        Role: {"role": term},
        Phase: {"base": BASE | {"phase": term}},
        LinkState: {
            "base": BASE | {"outputs": [OUTPUT | {"state": term}]},
            "corrections": {"active": "other", "sources": [SOURCE | {"state": term}]},
        },
        ReceiverState: {"receiver": RECEIVER | {"state": term}},
    }[type(term)]
    assert TURKISH.say(term) != term.value
    assert sum(TURKISH.say(term) in row for row in shown(**parts)) == len(parts)


def test_the_doctors_table_is_turkish_and_its_json_is_not(cli, monkeypatch):
    async def examine(*_, **__):
        reason = Message("None is in sight.")
        return [Finding("sky", Health.FAILED, reason), Finding("caster:net", Health.OK, reason)]

    monkeypatch.setattr("field_unit.cli.unit.doctor._examine_here", examine)
    Path("u.toml").touch()
    result = cli("doctor --config u.toml")
    sky, caster = result.out.splitlines()
    assert (result.code, result.err) == (3, "Kontrol ediliyor; bir dakika sürebilir.\n")
    assert sky.startswith(TURKISH.shout(Health.FAILED))
    assert ("gökyüzü" in sky, "sunucu:net  Menzilde aygıt yok." in caster) == (True, True)
    checks = cli("doctor --config u.toml --json").json["checks"]
    assert checks[0] == {"id": "sky", "status": "failed", "message": "None is in sight."}


def test_checking_the_settings_and_pairing(cli):
    Path("u.toml").touch()
    assert cli("serve --check --config u.toml").out.endswith("u.toml dosyasında sorun yok.\n")
    assert "yalnızca bu bilgisayar erişebilir; telefon için" in cli("pair --config u.toml").out
    Path("u.toml").write_text('[page]\naddress = "0.0.0.0"\n')
    pin = cli("pair --config u.toml --json").json["pin"]
    assert cli("pair --config u.toml").out.endswith(f"şu PIN'i yazın: {pin}.\n")


@pytest.mark.parametrize(
    ("command", "sentence"),
    [
        ("role base --corrections radio", "Düzeltmeleri yalnızca gezici alır; komuttan"),
        ("simulate --field here --pty gnss", "Arazi simülasyonu portlarını kendisi adlandırır;"),
    ],
)
def test_options_that_do_not_go_together(cli, command, sentence):
    result = cli(command)
    assert (result.code, result.err[: len(sentence)]) == (2, sentence)


def test_the_demos_port_is_taken(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = cli("demo --no-browser --folder demo --port", port)
    assert (result.code, f"{port} portu kullanımda; " in result.err) == (3, True)
