"""The commands for receivers, radios and casters, in Turkish."""

from pathlib import Path

import pytest

from field_unit.simulator.radios.e22 import EmulatedE22
from tests.casters import ScriptedCaster

TABLE = b"STR;Konya;Meram;RTCM 3.2;;2;GPS;;TUR;37.9;32.5;1;0;;;B;N;0;\r\nENDSOURCETABLE\r\n"


@pytest.fixture(autouse=True)
def _in_turkish(monkeypatch, _no_settings_of_the_user):
    monkeypatch.setenv("FIELD_UNIT_LANGUAGE", "tr")


def rows(result):
    return [" ".join(line.split()) for line in result.out.splitlines()]


def test_a_receiver_and_its_capture(cli, data):
    capture = data / "receiver/gpsd_ublox-zed-f9p-rtk.log"
    table = rows(cli("receiver", capture))
    assert table[:2] == ["Alıcı tanınmadı", "Ayar yalnızca dinleniyor"]
    assert table[4:] == ["Uydular GPS 6, GLONASS 5, Galileo 4, BeiDou 6", "Dilim EPSG:32633"]
    assert cli("receiver --json", capture).json["epoch"]["fix"] == "float"
    summary = cli("decode", data / "receiver/trimble_r2.nmea").err
    assert summary == "544 mesajdan 34 epok; 0 bayt atıldı, 0 sağlama hatası.\n"


def test_the_radios_tuning_is_whole_and_its_json_is_english(cli, background, wire_e22, tmp_path):
    m0, m1, _ = wire_e22(background.start(EmulatedE22([], tmp_path / "e22").powered()))
    Path("u.toml").write_text(
        '[radio]\nmodel = "e22-400t22"\nport = "e22"\nchannel = 24\nair_rate = 62500\n'
        f"baud = 115200\npins = {{ m0 = {m0}, m1 = {m1} }}\n"
    )
    tuning, _, _, airtime = rows(cli("radio --config u.toml"))
    assert tuning.startswith("Telsiz kanal 24, 434.125 MHz")
    assert all(each in tuning for each in ("62500", "dBm", "telsizden doğrulandı"))
    found = cli("radio --config u.toml --json").json
    assert airtime == f"Yayında sürenin en az %{100 * found['duty']:.0f} kadarı"
    assert " ".join(found) == (
        "baud capacity channel air_rate power band is_read_back messages bytes_per_second duty "
        "warning"
    )
    assert (found["channel"], found["band"]) == (24, [434.125, 434.125])


def test_a_casters_mount_points(cli, background):
    port = background.start(ScriptedCaster(b"SOURCETABLE 200 OK\r\n\r\n" + TABLE).listening())
    command = f"ntrip sources --host 127.0.0.1 --port {port}"
    result = cli(command)
    heading, mount = rows(result)
    assert heading == "Yayın noktası km Tür GGA Format Sistemler Açıklama"
    assert mount.endswith("evet RTCM 3.2 GPS Meram")
    assert result.err.startswith("Uyarı: Konum bilinmediğinden")
    assert cli(command, "--json").json == [{
        "name": "Konya", "description": "Meram", "format": "RTCM 3.2", "systems": "GPS",
        "latitude": 37.9, "longitude": 32.5, "needs_position": True, "service": "single",
        "distance": None,
    }]  # fmt: skip


@pytest.mark.parametrize(
    ("command", "sentence"),
    [
        ("decode u.toml", "u.toml içinde UBX, NMEA ya da RTCM mesajı yok; bir alıcı kaydı verin."),
        ("record u.toml", "u.toml zaten var ya da klasörü yok; başka bir ad seçin."),
        ("radio --config u.toml", "dosyasında telsiz tanımlı değil; "),
        ("ntrip sources", "hiç belirtilmemiş; sunucuyu bir kez belirtin"),
        ("ntrip record --seconds 0 --output a", "Bir kayıt en çok 604800 s sürer;"),
        ("ntrip record --seconds 1 --output u.toml", "u.toml bir yayın kaydı değil"),
        ("ntrip record --seconds 1 --output a --host 127.0.0.1", "Yayın noktası belirtilmedi;"),
        ("ntrip sources --host 127.0.0.1 --position=95,32", "'95,32' yeryüzünde bir yer değil;"),
    ],
)
def test_refusals(cli, command, sentence):
    Path("u.toml").write_text("# nothing is set\n")
    result = cli(command)
    assert result.code == 2
    assert sentence in result.err
