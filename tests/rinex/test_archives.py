"""Compressed files and archives, and their limits."""

import bz2
import gzip
import lzma
import os
import struct
from pathlib import Path
from threading import Thread
from types import SimpleNamespace
from zipfile import ZIP_BZIP2, ZIP_STORED

import hatanaka
import pytest

from drivers.errors import InputError
from field_unit.exchange.network_files import read_control
from field_unit.files.lines import read_lines
from field_unit.geodesy.antex import find_antenna
from field_unit.office.inputs import kind_of, sorted_by_kind
from field_unit.rinex.reading.kinds import InputKind, holds, unpack
from field_unit.rinex.reading.navigation import read_navigation
from field_unit.rinex.reading.observations import ObservationFile
from field_unit.rinex.reading.sp3 import read_sp3
from field_unit.rinex.reading.weather import read_weather
from tests.rinex.samples import (
    ACOR,
    DELF,
    header_and_epochs,
    lzw,
    read,
    read_with_warnings,
    saved,
    zipped,
)

DUTCH = "rinex/netherlands_5_stations"
PACKINGS = {
    "gz": gzip.compress,
    "Z": lzw,
    "bz2": bz2.compress,
    "zip": lambda content: zipped({"file": content}),
    "crx.gz in a zip": lambda content: zipped({"a.crx.gz": gzip.compress(content)}),
    "Z in a zip in a zip": lambda content: zipped({"a.ZIP": zipped({"a.Z": lzw(content)})}),
}
each_packing = pytest.mark.parametrize("pack", PACKINGS.values(), ids=PACKINGS)


@pytest.fixture(scope="module")
def halves(data):
    header, epochs = header_and_epochs((data / DELF).read_bytes())
    return [header + b"".join(epochs[at : at + 3]) for at in (0, 3)]


@pytest.fixture(scope="module")
def orbits(data):
    return gzip.decompress((data / "rinex/formats/cbw10010.21n.gz").read_bytes())


def refusal(reader, content):
    with pytest.raises(InputError) as refused:
        reader(saved(content))
    return refused.value


@pytest.mark.parametrize("name", ["NPAZ3550.zip", "npaz3550.21d.Z"])
def test_a_networks_download_reads_as_hatanakas_package_unpacks_it(data, name):
    path = data / "rinex/awkward" / name
    expected = read(saved(hatanaka.decompress(path.read_bytes())))
    assert len(expected) > 5000
    assert read_with_warnings(path) == (expected, "")


@each_packing
def test_every_reader_takes_every_packing(data, halves, orbits, pack):
    path = saved(pack(hatanaka.compress(halves[0], compression="none")), "packed")
    assert read_with_warnings(path) == (read(saved(halves[0])), "")
    assert (kind_of(path), holds(path, InputKind.OBSERVATIONS)) == (InputKind.OBSERVATIONS, True)
    path = saved(pack(orbits), "packed")
    assert read_navigation(path) == read_navigation(saved(orbits))
    assert (kind_of(path), holds(path, InputKind.OBSERVATIONS)) == (InputKind.NAVIGATION, False)
    assert list(read_lines(path)) == orbits.decode().splitlines()


@each_packing
def test_packed_antennas_are_read(data, pack):
    antennas, name = data / DUTCH / "antennas.atx.gz", "SEPCHOKE_B3E6 SPKE"
    packed = saved(pack(gzip.decompress(antennas.read_bytes())))
    (path,) = sorted_by_kind([packed], Path("out"))[InputKind.ANTEX]
    assert find_antenna(name, path) == find_antenna(name, antennas)


def test_packed_control_comes_out_plain(dutch):
    packed = saved(gzip.compress(dutch.control.read_bytes()))
    (path,) = sorted_by_kind([packed], Path("out"))[InputKind.CONTROL]
    assert read_control(path) == read_control(dutch.control)


def test_a_raw_capture_holds_no_observation_file(data):
    assert not holds(data / DUTCH / "rovn_session1.ubx", InputKind.OBSERVATIONS)


def test_one_stations_files_read_as_one_among_litter(cli, halves, orbits):
    members = {
        "day/": b"",
        "day/a.21o": halves[1],
        "day\\b.21o.gz": gzip.compress(halves[0]),
        "day/a.21n": orbits,
        "__MACOSX/day/._a.21o": b"\0\5\x16\7",
        "notes.docx": zipped({"word/document.xml": b""}),
        "readme": b"Thank you.",
    }
    path = saved(zipped(members), "day.zip")
    assert read_with_warnings(path) == (read(saved(b"".join(halves))), "")
    assert cli("qc day.zip --json").json == cli("qc saved --nav day.zip --json").json
    assert "no navigation file" not in cli("qc day.zip").err


def test_several_stations_are_named_and_not_chosen_from(data, halves):
    error = refusal(
        ObservationFile, zipped({"d.21o": halves[0], "a.rnx": (data / ACOR).read_bytes()})
    )
    assert (error.code, "d.21o, a.rnx" in str(error)) == ("several_stations", True)


def test_an_archive_is_sorted_into_plain_files_that_stay_in_their_folder(
    data, halves, orbits, tmp_path
):
    control = (data / DUTCH / "control.csv").read_bytes()
    members = {
        "../../delf0010.21o.Z": lzw(halves[0]),
        f"{tmp_path}/delf0010.21o": halves[1],
        "..": orbits,
        "copy.21n": orbits,
        "empty.21g": orbits[: orbits.index(b"END OF HEADER") + 14],
        "igs.sp3.gz": (data / DUTCH / "igs21385.sp3.gz").read_bytes(),
        "nirengi ş.csv": control,
        "log.csv": b"when,what\n1,2\n",
        "delf.T02": b"\0\1",
        "record.html": b"<p>",
        "SHA256SUMS": b"0",
    }
    archive, notes = saved(zipped(members), "all.zip"), []
    sorted_by_kind([archive], Path("out"))
    found = sorted_by_kind([archive], Path("out"), notes.append)
    assert {kind: [path.name for path in paths] for kind, paths in found.items() if paths} == {
        InputKind.OBSERVATIONS: ["delf0010.21o", "delf0010.21o"],
        InputKind.NAVIGATION: ["_"],
        InputKind.SP3: ["igs.sp3"],
        InputKind.CONTROL: ["nirengi ş.csv"],
    }
    assert [path.read_bytes() for path in found[InputKind.OBSERVATIONS]] == halves
    assert sorted(map(str, Path().iterdir())) == ["all.zip", "out"]
    assert len(list(Path("out").rglob("*.21o"))) == 2
    unknown, empty, log = map(str, notes)
    assert unknown.endswith("are not used: delf.T02.")
    assert (empty.split()[0], log.split()[0]) == ("empty.21g", "log.csv")


def test_a_name_from_turkish_windows_keeps_its_letters(halves):
    content = zipped({"XXXX.21o": halves[0]}).replace(b"XXXX", "ŞİLE".encode("cp857"))
    assert unpack(saved(content), Path("out"))[InputKind.OBSERVATIONS][0].name == "ŞİLE.21o"


def test_a_member_that_is_cut_short_is_told(data):
    content, notes = gzip.compress((data / DELF).read_bytes())[:-9000], []
    unpack(saved(zipped({"a.gz": content})), Path("out"), notes.append)
    assert str(*notes).startswith("a: Only the start")


def test_unpacking_leaves_room_on_the_disk(halves, monkeypatch):
    usage = SimpleNamespace(free=100_001_000)
    monkeypatch.setattr("field_unit.rinex.reading.kinds.disk_usage", lambda _: usage)
    assert refusal(lambda p: unpack(p, Path("out")), zipped({"a": halves[0]})).code == "no_room"
    assert not list(Path("out").glob("*/*"))


def in_directory(content, offset, form, value):
    content = bytearray(content)
    struct.pack_into(form, content, content.index(b"PK\1\2") + offset, value)
    return bytes(content)


@pytest.mark.parametrize(
    ("pack", "code"),
    [
        (lambda c: zipped({"a": c})[:-30], "damaged_file"),
        (
            lambda c: zipped({"a": c}, ZIP_STORED).replace(b"126298057", b"126298058"),
            "damaged_file",
        ),
        (lambda c: gzip.compress(c, 0).replace(b"126298057", b"126298058"), "damaged_file"),
        (lambda c: in_directory(zipped({"a": c}), 24, "<I", 3000), "damaged_file"),
        (lambda c: b"\x1f\x9d\x90" + b"\xff" * 99, "damaged_file"),
        (lambda c: in_directory(zipped({"a": c}), 8, "<H", 1), "encrypted_archive"),
        (lambda c: zipped({"a": c}, ZIP_BZIP2), "packed_file"),
        (lzma.compress, "packed_file"),
        (lambda c: b"Rar!\x1a\7" + c, "packed_file"),
        (lambda c: zipped({}), "not_observations"),
        (lambda c: zipped({"a.zip": zipped({"b.zip": zipped({"c": c})})}), "not_observations"),
        (lambda c: zipped({str(n): b"" for n in range(1001)}), "too_many_members"),
        (
            lambda c: zipped({f"{a}.zip": zipped({str(n): b"" for n in range(600)}) for a in "ab"}),
            "too_many_members",
        ),
        (lambda c: in_directory(zipped({"a": c}), 24, "<I", 2**31), "too_large"),
    ],
)
def test_what_cannot_be_unpacked_is_refused(halves, pack, code):
    assert refusal(ObservationFile, pack(halves[0])).code == code


def test_an_archive_of_nothing_useful_is_refused():
    assert refusal(kind_of, zipped({"xl/workbook.xml": b"<a/>"})).code == "nothing_in_archive"


@each_packing
def test_a_file_that_swells_is_stopped(halves, pack, monkeypatch):
    monkeypatch.setattr("field_unit.files.packing.SMALL_BYTES", 1000)
    assert refusal(ObservationFile, pack(halves[0] + b"x" * 3_000_000)).code == "too_large"


def test_the_limit_is_for_all_members_together(data, monkeypatch):
    monkeypatch.setattr("field_unit.files.packing.MAX_UNPACKED_BYTES", 600_000)
    member = gzip.compress((data / DELF).read_bytes())
    assert read(saved(zipped(dict.fromkeys("ab", member))))
    assert refusal(ObservationFile, zipped(dict.fromkeys("abc", member))).code == "too_large"


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lzw])
@pytest.mark.parametrize("blank", [b"\n", b"  \r\n", b"\r"])
def test_endless_blank_lines_are_refused(halves, orbits, pack, blank):
    blanks = blank * 200_000
    readers = ObservationFile, read_navigation, read_weather, kind_of, lambda p: read_sp3([p])
    for reader in readers:
        assert refusal(reader, pack(blanks + halves[0])).code == "blank_lines"
    assert refusal(ObservationFile, pack(halves[0] + blanks)).code == "blank_lines"
    assert refusal(read_navigation, pack(orbits + blanks)).code == "blank_lines"


def test_a_pipe_reads_as_a_file(halves):
    os.mkfifo("pipe")
    Thread(target=saved, args=(halves[0], "pipe"), daemon=True).start()
    assert read("pipe") == read(saved(halves[0]))


@pytest.mark.slow
def test_our_own_zip_for_the_office_is_checked_and_sorted_without_remark(cli, campaign):
    archive, notes = sorted(Path("site").rglob("*.zip"))[0], []
    found = sorted_by_kind([archive], Path("out"), notes.append)
    (observations,), (orbits,) = found[InputKind.OBSERVATIONS], found[InputKind.NAVIGATION]
    assert (sum(map(len, found.values())), notes) == (2, [])
    assert cli("qc --json", archive).json == cli("qc --json", observations, "--nav", orbits).json
