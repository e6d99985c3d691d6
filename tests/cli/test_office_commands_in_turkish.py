"""Static sessions and the office's commands, in Turkish."""

from pathlib import Path

import pytest

from tests.campaigns import MARKS, MORNING, capture

ENGLISH = {"pass", "FAIL", "UNKNOWN", "ended", "ended:", "the", "and", "with", "from", "of"}


@pytest.fixture(autouse=True)
def _in_turkish(monkeypatch, _no_settings_of_the_user):
    monkeypatch.setenv("FIELD_UNIT_LANGUAGE", "tr")


@pytest.fixture
def raw():
    return capture("raw.ubx", MARKS["P1"], 1.5, MORNING, 31)


def rows(result):
    assert not ENGLISH & {*result.out.split(), *result.err.split()}
    return [" ".join(line.split()) for line in result.out.splitlines()]


@pytest.mark.usefixtures("job")
def test_a_session_and_the_list(cli, raw):
    table = rows(cli("static start site P1 --rule c3-static --before 1.5 --receiver", raw))
    assert table[0].startswith("Oturum 1, P1 noktasında, bitti: ")
    assert table[1].startswith("Kayıt süresi 0:00:30, başlangıç 2026-04-13 07:59:4")
    assert "Yükseklik 1.5000 m düşey, anten tabanına (ARP)" in table
    heading, session = rows(cli("static list site"))
    assert heading == "Oturum Nokta Kural Başlangıç (UTC) Süre Durum Sonuç"
    assert "UYGUN DEĞİL" in session
    assert cli("static list site --json").json[0]["verdict"] == "non-compliant"
    assert "Sürdürülecek bir şey yok." in cli("static resume site --receiver", raw).err


def test_a_capture_is_converted_and_checked(cli, raw):
    assert rows(cli("rinex --output out", raw))[0].endswith("_MO.rnx: 31 epok")
    (observations,) = Path("out").glob("*_MO.rnx")
    result = cli("qc --rule c3-static --report qc.html", observations)
    epochs = rows(result)[2]
    assert all(each in epochs for each in ("Epoklar", "31 epok", "1 s aralıkla", "tamlık %100.0"))
    assert "Uyarı: Bu veriler SİMÜLASYON verisidir." in result.err
    assert "Kalite raporu" in Path("qc.html").read_text()
    (*_, warning) = cli("qc --before 1.5 --json", observations).json["warnings"]
    assert warning == "The header's antenna height is zero; give it to the processing."


def test_an_adjustment_and_its_reports_language(cli, data):
    examples = data.parent / "examples"
    files = examples / "baselines.csv", "--control", examples / "control.csv"
    table = rows(cli("adjust --report net.html", *files))
    assert "Serbest, A sabit 15 1.3957 29.22 30.58 geçti" in table
    assert "Dayalı ağ 18 11.6599 2447.15 34.81 GEÇMEDİ" in table
    assert "Ağ dengelemesi" in Path("net.html").read_text()
    cli("adjust --report net.html --language en", *files)
    assert "Network adjustment" in Path("net.html").read_text()
    unknown = cli("adjust --free Z", *files).err
    assert unknown == "'Z' adında bir baz ya da dayanak noktası yok; adı kontrol edin.\n"


@pytest.mark.usefixtures("job")
@pytest.mark.parametrize(
    ("command", "sentence"),
    [
        ("static status site", "İşte oturum yok; `field-unit static start` ile başlatın."),
        ("static start site P1 --at yarın", "'yarın' zaman olarak okunamıyor; 08:30 ya da"),
        ("rinex raw.ubx --output out --from dün", "'dün' zaman olarak okunamıyor;"),
        ("qc a.obs --report a.obs", "Rapor bir web sayfasıdır; sonu .html olan bir ad verin."),
        ("process site --override acele", "komuta --accept ekleyin."),
    ],
)
def test_refusals(cli, command, sentence):
    result = cli(command)
    assert result.code == 2
    assert sentence in result.err
