"""Files that were spliced, or joined end to end."""

import gzip
from functools import partial
from itertools import takewhile

import hatanaka
import pytest

from drivers.errors import InputError
from field_unit.rinex.reading.navigation import read_navigation
from field_unit.rinex.reading.observations import ObservationFile
from tests.rinex.samples import ACOR, DELF, KMS, header_and_epochs, read, read_with_warnings, saved

compact = partial(hatanaka.compress, compression="none")
either_form = pytest.mark.parametrize("form", [bytes, compact], ids=["plain", "compact"])


class Cutter:
    """A real file, of which any epochs make a file."""

    def __init__(self, content):
        self.header, self.epochs = header_and_epochs(content)
        self.is_old = not self.epochs[0].startswith(b">")

    def __call__(self, start, end):
        return self.header + b"".join(self.epochs[start:end])

    def event(self, lines):
        start = b" " * 28 if self.is_old else b">".ljust(31)
        return start + b"4%3d\n" % len(lines) + b"".join(lines)

    def with_label(self, label):
        return [line for line in self.header.splitlines(keepends=True) if label in line[60:]]


@pytest.fixture(scope="module", params=[DELF, ACOR, KMS], ids=["2", "3", "4"])
def cut(data, request):
    return Cutter(hatanaka.decompress((data / request.param).read_bytes()))


@pytest.mark.parametrize(
    ("name", "epochs"),
    [
        ("two_files_concatenated", 105),
        ("splice_repeats_types", 105),
        ("last_blank_line_trimmed", 6),
    ],
)
def test_awkward_files_read_whole(cli, data, name, epochs):
    result = cli("qc --json", data / f"rinex/awkward/{name}.21o.gz")
    assert (result.json["epochs"], "Only the start" in result.err) == (epochs, False)


@either_form
@pytest.mark.parametrize(
    "join",
    [
        lambda a, b, c: a + b + c,
        lambda a, b, c: c + a + b,
        lambda a, b, c: a + b"\x1a" + b"\xef\xbb\xbf" + b + b"\r\n\n" + c,
        lambda *files: b"".join(map(gzip.compress, files)),
    ],
    ids=["in order", "out of order", "by Windows", "gzipped each"],
)
def test_joined_files_read_as_the_whole(cut, form, join):
    joined = join(form(cut(0, 2)), form(cut(2, 4)), form(cut(4, 6)))
    assert read_with_warnings(saved(joined)) == (read(saved(cut(0, 6))), "")


def test_a_file_without_its_last_line_break_may_be_joined_to_a_compact_one(cut):
    joined = cut(0, 2).rstrip(b"\n") + compact(cut(2, 4))
    assert read_with_warnings(saved(joined)) == (read(saved(cut(0, 4))), "")


@either_form
def test_an_overlap_counts_once_and_is_told(cut, form):
    found, warnings = read_with_warnings(saved(form(cut(2, 6)) + form(cut(0, 4))))
    assert found == read(saved(cut(0, 6)))
    assert warnings.startswith("Part 1 of saved: 2 epochs are repeated")


@either_form
def test_damage_in_one_file_does_not_cost_the_next(cut, form):
    found, warnings = read_with_warnings(saved(form(cut(0, 3))[:-400] + form(cut(3, 5))))
    assert found == read(saved(cut(0, 2))) | read(saved(cut(3, 5)))
    assert warnings.startswith("Part 1 of saved: Only the start")


@pytest.mark.parametrize(
    ("label", "column", "text"),
    [
        (b"MARKER NAME", 0, b"ELSE"),
        (b"ANT # / TYPE", 20, b"OTHER"),
        (b"ANTENNA: DELTA H/E/N", 8, b"9"),
        (b"REC # / TYPE / VERS", 0, b"ZZ"),
        (b"APPROX POSITION XYZ", 6, b"9"),
    ],
)
def test_another_set_up_is_left_out_and_told(cut, label, column, text):
    (line,) = cut.with_label(label)
    other = cut(0, 2).replace(line, line[:column] + text + line[column + len(text) :])
    found, warnings = read_with_warnings(saved(cut(2, 4) + other))
    assert found == read(saved(cut(2, 4)))
    assert "Part 2 of saved" in warnings
    assert "another marker, place, receiver, antenna or antenna height" in warnings


def test_a_joined_file_of_another_kind_is_told(cut, data):
    orbits = data / "rinex/f9p_pair_4h/base.nav"
    path = saved(cut(0, 2) + orbits.read_bytes() + cut(2, 4))
    found, warnings = read_with_warnings(path)
    assert found == read(saved(cut(0, 4), "whole"))
    assert "Part 2 of saved is not an observation file" in warnings
    assert read_navigation(path) == read_navigation(orbits)


@either_form
@pytest.mark.parametrize("label", [b"TYPES", b""], ids=["types", "whole header"])
def test_a_splice_may_repeat_the_header(cut, form, label):
    spliced = cut(0, 2) + cut.event(cut.with_label(label)) + b"".join(cut.epochs[2:4])
    assert read_with_warnings(saved(form(spliced))) == (read(saved(cut(0, 4))), "")


@either_form
@pytest.mark.parametrize("in_event", [True, False], ids=["event", "second header"])
def test_types_may_change(cut, form, in_event):
    """GPS's first two columns exchange their names, and its third gets a new one."""
    first = next(e for e in cut.with_label(b"TYPES") if cut.is_old or e.startswith(b"G"))
    a, b, c = first[6:60].decode().split()[:3]
    names = {a: b, b: a, c: "D8" if cut.is_old else "D8X"}
    width = 6 if cut.is_old else 4
    line = (
        first[:6]
        + "".join(n.rjust(width) for n in names.values()).encode()
        + first[6 + 3 * width :]
    )
    if in_event:
        listing = cut.with_label(b"TYPES")
        rest = takewhile(lambda e: e.startswith(b" " * 6), listing[listing.index(first) + 1 :])
        changed = form(cut(0, 2) + cut.event([line, *rest]) + b"".join(cut.epochs[2:4]))
    else:
        changed = form(cut(0, 2)) + form(cut(2, 4).replace(first, line))
    expected = read(saved(cut(0, 2))) | {
        (time, name, names.get(kind, kind) if cut.is_old or name[0] == "G" else kind): value
        for (time, name, kind), value in read(saved(cut(2, 4))).items()
    }
    assert read_with_warnings(saved(changed)) == (expected, "")


def test_a_system_that_only_the_second_file_has_is_checked(cli, data):
    cut = Cutter((data / ACOR).read_bytes())
    galileo = next(line for line in cut.with_label(b"TYPES") if line.startswith(b"E"))
    saved(cut(0, 2).replace(galileo, b"J" + galileo[1:]) + cut(2, 4))
    assert "Galileo" in cli("qc saved").out


def test_a_simulated_part_makes_the_whole_simulated(cut):
    (end,) = cut.with_label(b"END OF HEADER")
    simulated = cut(2, 4).replace(end, b"%-60bCOMMENT\n" % b"SIMULATED" + end)
    assert ObservationFile(saved(cut(0, 2) + simulated)).header.is_simulated


def test_too_many_joined_files_are_refused(data):
    with pytest.raises(InputError, match="over 1000 files"):
        ObservationFile(saved(Cutter((data / DELF).read_bytes())(0, 0) * 1001))


def test_navigation_files_of_any_versions_may_be_joined(data):
    paths = [
        next((data / "rinex/formats").glob(name)) for name in ("16d*.nav.gz", "cbw*", "KMS*MN*")
    ]
    joined = b"".join(gzip.decompress(path.read_bytes()).rstrip() for path in paths)
    assert read_navigation(saved(joined)) == [e for path in paths for e in read_navigation(path)]


def test_an_ephemeris_that_is_cut_in_a_number_is_left_out(data):
    content = gzip.decompress((data / "rinex/formats/cbw10010.21n.gz").read_bytes())
    whole = read_navigation(saved(content))
    lines = content.splitlines(keepends=True)
    assert read_navigation(saved(b"".join(lines[:-2]) + lines[-2][:30])) == whole[:-1]
