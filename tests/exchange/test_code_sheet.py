"""The library of codes as a spreadsheet."""

import ezdxf
import openpyxl
import pytest

from field_unit.files.text import fold
from field_unit.job.job import Job
from field_unit.operations.codes import carry_over
from field_unit.survey.codes import Code, shipped_library
from tests.drawn_sites import add_point

BIN = Code("çöp", "Çöp kutusu", "Çöp kutusu", "point", "ÇÖP", "ÇÖP", "green", "square", False)
ROWS = [
    ["Kod", "Açıklama", "Tür", "Renk", "Sembol"],
    ["çöp", "Çöp kutusu", "NOKTA", "YEŞİL", "Kare"],
]


@pytest.fixture
def load(cli, job, tmp_path):
    def import_(content):
        (path := tmp_path / "own.csv").write_bytes(content)
        return cli("codes import", job.folder, path)

    return import_


def text(rows=ROWS, separator=";"):
    return "".join(separator.join(row) + "\r\n" for row in rows)


def test_every_name_of_a_shipped_code_finds_that_code_and_none_is_red():
    library = shipped_library()
    assert len({fold(each.code) for each in library.codes}) == len(library.codes)
    for each in library.codes:
        names = each.code, each.label_tr, each.label_en, each.layer_tr, each.layer_en
        assert {library.find(name) for name in names} == {each}
        assert each.colour != "red"  # which marks what is doubtful


@pytest.mark.parametrize("language", ["tr", "en"])
def test_what_is_exported_is_imported_unchanged(cli, job, load, tmp_path, language):
    cli("codes export", job.folder, path := tmp_path / "a.csv", "--language", language)
    assert path.read_bytes().startswith(
        b"\xef\xbb\xbf" + (b"Kod;" if language == "tr" else b"Code;")
    )
    assert (load(path.read_bytes()).err, job.codes) == ("", shipped_library())


@pytest.mark.parametrize(
    "content",
    [
        text().encode("cp1254"),
        text(separator="\t").encode("utf-16"),
        text(separator=",").encode("utf-8-sig"),
        text([["sep="], ["Kod"], [""] * 5, *ROWS, [""] * 5, ["# son"]]).encode(),
        text([["", *row[::-1], ""] for row in ROWS]).encode(),
        "CODE,Label,Colour,Symbol\nçöp,Çöp kutusu,Green,square".encode(),
    ],
)
def test_a_sheet_reads_the_same_however_it_was_saved(job, load, content):
    assert (load(content).err, job.codes.codes) == ("", (BIN,))


@pytest.mark.slow
def test_a_workbook_is_read_from_the_sheet_that_has_the_codes(job, cli, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notlar"])
    sheet = book.create_sheet()
    for row in (*ROWS, [101, None, "alan"]):
        sheet.append(row)
    book.save(tmp_path / "own.xlsx")
    assert cli("codes import", job.folder, tmp_path / "own.xlsx").code == 0
    assert job.codes.codes == (BIN, Code(*["101"] * 3, "line", "101", "101", "black", "dot", False))


def test_what_a_row_leaves_out_of_a_shipped_code_stays_as_shipped(job, load):
    assert "not read: Fiyat" in load(b"Kod;Tabaka;Fiyat\nBORDUR;B_01;5").err
    (kerb,) = job.codes.codes
    assert (kerb.feature, kerb.label_en, kerb.layer_en) == ("line", "Kerb", "B_01")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (
            "Kod;Renk\na;mavi\nb;sarı",
            "row 3: 'sarı' is not known in the column Colour; choose from",
        ),
        ("Kod;Renk\nağaç;\n\nAGAC;", "row 4: AGAC is the same code as ağaç in row 2"),
        ("Kod;Katman\na;A/B", "row 2: CAD takes no / in the layer"),
        ("Kod;Ad\n;Duvar", "row 2: its Code is empty"),
        ("Kod;Ad\na;#BAŞV!", "a spreadsheet's error"),
        ("Kod;Ad\na;b;c", "more cells than the header"),
        ("Kod;Renk;Color\na;;", "two columns are headed Colour"),
        ("Ad;Renk\na;mavi", "no column headed Code"),
        ("Kod\n" + "\n".join(map(str, range(1001))), "1 to 1000 rows"),
        ("Kod\n" + "a" * 10**6, "over the limit of 1 MB"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_sheet_is_refused_whole_with_its_cause(job, load, content, cause):
    refused = load(content.encode())
    assert (refused.code, job.settings.codes) == (2, None)
    assert cause in refused.err


def test_text_stays_text_in_the_spreadsheet(job, load, cli, tmp_path):
    load(b"Code,Name\n1-2,=SUM(A1)")
    cli("codes export", job.folder, path := tmp_path / "a.csv")
    assert "'1-2;'=SUM(A1);" in path.read_text()
    before = job.codes
    load(path.read_bytes())
    assert job.codes == before


def test_a_library_draws_the_dxf_is_inherited_and_can_be_undone(job, load, cli, tmp_path):
    add_point(job, "1", 0, 0, code="COP")
    add_point(job, "2", 9, 0, code="agac")
    assert "no longer in its library, and are now drawn plainly: agac" in load(text().encode()).err
    cli("points export", job.folder, tmp_path / "a.dxf")
    points = ezdxf.readfile(tmp_path / "a.dxf").modelspace().query("POINT")
    assert [each.dxf.layer for each in points] == ["ÇÖP", "agac"]
    Job.create(tmp_path / "next", "TM30")
    with Job.open(tmp_path / "next") as later:
        carry_over(job, later)
        assert later.codes.codes == (BIN,)
    assert cli("codes reset", job.folder, "--json").json["own"] is False
    cli("undo", job.folder)
    assert [each["code"] for each in cli("codes list", job.folder, "--json").json] == ["çöp"]
    assert cli("audit", job.folder).code == 0
    cli("undo", job.folder)
    assert job.codes == shipped_library()
