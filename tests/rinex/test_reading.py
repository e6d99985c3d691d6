"""The readers, against georinex and Hatanaka's own program."""

import gzip
from pathlib import Path

import georinex
import hatanaka
import numpy as np
import pytest

from drivers.epoch import System
from drivers.errors import InputError
from drivers.message import Face
from field_unit.language.speaker import Speaker
from field_unit.office.baseline.recording import Recording
from field_unit.rinex.reading.header import Header
from field_unit.rinex.reading.observations import ObservationFile
from tests.rinex.samples import ACOR, DELF, header_and_epochs, read, read_with_warnings, saved

TALLER = b"%-60bANTENNA: DELTA H/E/N" % b"        3.2460        0.0000        0.0000"


def with_event(content, before, record):
    return content.replace(before, b">%30b4  1\n%b\n%b" % (b"", record, before))


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", [ACOR, "rinex/formats/delf0010.21o"])
def test_values_equal_georinexs(data, name):
    theirs = georinex.load(data / name).to_dataframe().stack().dropna()
    origin = np.datetime64("1980-01-06")
    expected = {
        ((time.to_datetime64() - origin) / np.timedelta64(1, "s"), *rest): value
        for (time, *rest), value in theirs.reorder_levels(["time", "sv", None]).items()
    }
    assert len(expected) > 9000
    assert {key: value for key, (value, _) in read(data / name).items()} == expected


@pytest.mark.parametrize("name", ["ACOR*.crx", "KMS*.crx", "delf*.21d", "16dBatt*.obs.gz"])
def test_the_compact_form_reads_as_its_expansion(data, tmp_path, name):
    plain = hatanaka.decompress(next((data / "rinex/formats").glob(name)).read_bytes())
    plain = plain if len(plain) < 500_000 else plain[: plain.index(b"\n>", 300_000) + 1]
    (tmp_path / "plain").write_bytes(plain)
    (tmp_path / "compact").write_bytes(hatanaka.compress(plain))
    assert len(read(tmp_path / "plain")) > 5000
    assert read(tmp_path / "compact") == read(tmp_path / "plain")


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-le"),
        lambda text: text.replace("\n", "\r\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: (text.replace("ACOR      ", "Çamlıtepe ") + "\n\n\x1a").encode("cp1254"),
        lambda text: gzip.compress(
            text.replace("\n>", f"\n>{'':30}4  1\n{'':60}COMMENT\n>", 3).encode()
        ),
    ],
    ids=["Notepad", "UTF-16", "unmarked UTF-16", "converted twice", "old Mac", "Turkish", "events"],
)
def test_a_resaved_file_reads_the_same(data, tmp_path, resave):
    (tmp_path / "saved").write_bytes(resave((data / ACOR).read_text()))
    assert read(tmp_path / "saved") == read(data / ACOR)


@pytest.mark.parametrize(
    ("spoil", "saying"),
    [
        (lambda content: content[:80_000], "ends in the middle"),
        (lambda content: gzip.compress(content)[:25_000], "compression is damaged"),
        (
            lambda content: content.replace(b"> 2021 12 21 00 06", b"> 2021 13 21 00 06"),
            "not the start",
        ),
        (
            lambda c: c.replace(
                b"> 2021 12 21 00 06  0", b">%30b2  0\n> 2021 12 21 00 06  0" % b""
            ),
            "moved",
        ),
        (lambda c: with_event(c, b"> 2021 12 21 00 06  0", TALLER), "antenna height changes"),
    ],
)
def test_a_damaged_file_is_judged_on_its_sound_start(cli, data, spoil, saying):
    Path("bad.rnx").write_bytes(spoil((data / ACOR).read_bytes()))
    result = cli("qc bad.rnx --json")
    assert 5 < result.json["epochs"] < 15
    assert saying in result.err


def test_an_event_before_the_first_epoch_amends_the_header_and_may_be_repeated(data):
    content = (data / ACOR).read_bytes()
    for minute in (b"00", b"06"):
        content = with_event(content, b"> 2021 12 21 00 %b  0" % minute, TALLER)
    Path("told.rnx").write_bytes(content)
    recording = Recording.read(Path("told.rnx"))
    assert (recording.eccentricity.up, recording.warnings) == (3.246, [])


@pytest.mark.parametrize(
    ("arguments", "saying"),
    [
        (["raw/f9_75s_rawx_sfrbx.ubx"], "field-unit rinex"),
        (["rinex/f9p_pair_4h/base.nav"], "not an observation file"),
        ([ACOR, "--nav", ACOR], "not a navigation file"),
        (["missing"], "check the path"),
    ],
)
def test_the_wrong_file_is_named_as_such(cli, data, arguments, saying):
    result = cli("qc", *(each if each[0] == "-" else data / each for each in arguments))
    assert (result.code, saying in result.err) == (2, True)


def test_why_a_file_was_cut_short_is_said_in_turkish_too(data, tmp_path):
    content = (data / ACOR).read_bytes()
    path = tmp_path / "cut.rnx"
    path.write_bytes(content[: content.rindex(b"\n>") + 200])
    (warning,) = Recording.read(path).warnings
    assert [Speaker(language).say(warning) for language in ("en", "tr")] == [
        "cut.rnx: Only the start of the file was read, because it ends in the middle of an epoch.",
        "cut.rnx: Dosyanın yalnızca başı okundu, çünkü bir epoğun ortasında bitiyor.",
    ]


def test_the_page_is_not_told_to_run_a_command(tmp_path):
    (tmp_path / "notes.txt").write_text("not RINEX\n")
    with pytest.raises(InputError, match="`field-unit rinex`") as refused:
        ObservationFile(tmp_path / "notes.txt")
    assert refused.value.code == "not_rinex"
    assert Speaker(face=Face.PAGE).say(refused.value.message).endswith("; give a RINEX file.")


def arrays(path):
    tables = [
        (batch.times, each)
        for batch in ObservationFile(path).batches()
        for each in batch.tables.values()
    ]
    return [
        (
            times[t.epochs],
            t.numbers,
            t.values,
            *(f & ~np.isnan(t.values) for f in (t.lost_lock, t.half_cycle)),
        )
        for times, t in tables
    ]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["delf", "eijs", "rovn", "wsra", "zegv", "ESBC*MO"])
def test_a_whole_day_in_the_compact_form_reads_as_its_expansion(data, name):
    path = next(data.glob(f"rinex/[ne]*/{name}*[dx].gz"))
    ours, theirs = arrays(path), arrays(saved(hatanaka.decompress(path.read_bytes())))
    assert sum(len(times) for times, *_ in ours) > 50_000
    for one, other in zip(ours, theirs, strict=True):
        assert all(np.array_equal(*pair, equal_nan=True) for pair in zip(one, other, strict=True))


def test_the_compact_form_is_followed_across_batches_and_fresh_starts(data, monkeypatch):
    expected = read(data / DELF)
    monkeypatch.setattr("field_unit.rinex.reading.observations._BATCH_RECORDS", 50)
    compact = hatanaka.compress((data / DELF).read_bytes(), reinit_every_nth=7)
    assert read(saved(compact)) == expected


def test_a_loss_of_lock_does_not_outlive_a_gap_in_the_old_compact_form(data):
    header, epochs = header_and_epochs((data / DELF).read_bytes())
    lines = [each.splitlines(keepends=True) for each in epochs[:4]]
    lines[1][2] = lines[1][2][:14] + b"1" + lines[1][2][15:]
    lines[2][2] = b" " * 16 + lines[2][2][16:]
    plain = header + b"".join(line for each in lines for line in each)
    assert read(saved(hatanaka.compress(plain), "compact")) == read(saved(plain))


@pytest.mark.parametrize(
    ("spoil", "saying"),
    [
        (lambda lines: [*lines[:-1], lines[-1][:3]], "ends in the middle"),
        (lambda lines: [*lines[:-1], b"12x4 5\n"], "compact form is damaged"),
        (lambda lines: [*lines[:-1], b"9&1 5\n"], "compact form is damaged"),
    ],
)
def test_a_damaged_compact_epoch_gives_no_values(data, spoil, saying):
    lines = (data / "rinex/formats/delf0010.21d").read_bytes().splitlines(keepends=True)
    whole = read(data / DELF)
    found, warnings = read_with_warnings(saved(b"".join(spoil(lines))))
    last = max(whole)[0]
    assert found == {key: value for key, value in whole.items() if key[0] < last}
    assert saying in warnings


def test_a_marker_saved_by_turkish_windows_keeps_its_letters(data):
    text = (data / ACOR).read_text().replace("ACOR      ", "Çamlıtepe ")
    assert ObservationFile(saved(text.encode("cp1254"))).header.text("MARKER NAME") == "Çamlıtepe"


def test_beidou_in_band_1_pairs_with_beidou_in_band_2(data):
    base, rover = (
        Recording.read(data / "rinex/awkward" / name)
        for name in ("bds_302_1I_base.obs.gz", "bds_2I_rover.obs.gz")
    )
    signals = [{s for s in each.tracks if s.system is System.BEIDOU} for each in (base, rover)]
    assert signals[0] == signals[1]
    assert len(signals[0]) == 3


@pytest.mark.parametrize(
    ("version", "listed", "meant"),
    [
        ("3.01", "C2I L2I", "C2I L2I"),
        ("3.02", "C1I L1Q S1X C7I", "C2I L2Q S2X C7I"),
        ("3.03", "C1X L1X", "C2X L2X"),
        ("3.03", "C1X C2I", "C1X C2I"),
        ("3.02", "C1I C2I", "C1I C2I"),
        ("3.04", "C1X L1P C1D", "C1X L1P C1D"),
        ("3.04", "C1I L1X", "C2I L1X"),
    ],
)
def test_b1i_is_in_band_2_and_b1c_stays_in_band_1(version, listed, meant):
    records = {
        "RINEX VERSION / TYPE": [version],
        "SYS / # / OBS TYPES": [f"C    4 {listed}", "E    1 C1X"],
    }
    assert Header(records).types == {System.BEIDOU: meant.split(), System.GALILEO: ["C1X"]}
