"""Workbooks, Netcad's reports and Leica's GSI; and telling a file by its content."""

import gzip
import os
from datetime import date
from threading import Thread
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import pytest

from drivers.errors import InputError
from field_unit.exchange.contents import ReadOptions
from field_unit.exchange.readers import xlsx
from field_unit.exchange.reading import read_file, read_points
from field_unit.geodesy.job_crs import JobCrs
from field_unit.geodesy.projection import Projection

TM33 = JobCrs(Projection("TM33"))
Y, X, H = 458436.833, 4196369.751, 1012.495
HEADER = ["Nokta No", "Y", "X", "H"]
REPORT = """\
Köşe koordinatları
┌───────┬──────────┬───────────┬───────┬──────────┬───────────┐
│NoktaNo│    Y     │     X     │NoktaNo│    Y     │     X     │
├───────┼──────────┼───────────┼───────┼──────────┼───────────┤
│1      │ 458400.00│ 4196300.00│2      │ 458430.00│ 4196300.00│
│3      │ 458430.00│ 4196320.00│Ş4     │ 458400.00│ 4196320.00│
└───────┴──────────┴───────────┴───────┴──────────┴───────────┘

┌──────────┬─────────┬─────────┐
│Ada/Parsel│ Noktalar│HesapAlan│
├──────────┼─────────┼─────────┤
│1453/7    │1,2,     │   600.00│
│          │3,Ş4     │         │
│1453/8    │1,2,3    │   340.00│
│1453/9    │1,2,9    │   300.00│
├──────────┼─────────┼─────────┤
│          │  TOPLAM │  1240.00│
│Tapu Alanı│  1240.00│         │
└──────────┴─────────┴─────────┘
"""


def rows(path, crs=TM33, **options):
    points = read_points(path, crs, ReadOptions(**options)).points
    return [(p.name, *p.coordinates.grid, p.coordinates.orthometric_height) for p in points]


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, lines in sheets.items():
        sheet = book.create_sheet(name)
        for cells in lines:
            sheet.append(cells)
    book.save(path)
    return path


def rezipped(path, change):
    with ZipFile(path) as old:
        members = {name: old.read(name) for name in old.namelist()}
    with ZipFile(path, "w", ZIP_DEFLATED) as new:
        for name, content in members.items():
            new.writestr(name, change(content) if "sheet1" in name else content)
    return path


def test_a_workbook_as_an_office_lays_it_out(tmp_path):
    lines = [
        [None, "1453 ADA KOORDİNAT ÖZETİ"],
        [],
        [None, *HEADER],
        [None, 1, Y, X, H],
        [None, "007", 458440, X, None],
        [],
        [None, "Hazırlayan", None, "Kontrol eden"],
    ]
    path = workbook(
        tmp_path / "list.dat",
        Kapak=[["Konya Belediyesi"]],
        Liste=lines,
        Hakediş=[["Kazı", 125000.5], ["Toplam", 125000.5]],
    )
    assert "left out: Hakediş" in str(read_points(path, TM33).warnings)
    assert rows(path) == [("1", Y, X, H), ("007", 458440, X, None)]


def test_sheets_are_layers_and_a_bad_one_is_named(tmp_path):
    sheets = {"Poligon": [HEADER, ["P1", Y, X, H]], "Detay": [HEADER, [1, Y, "yok", H]]}
    path = workbook(tmp_path / "a.xlsx", **sheets)
    with pytest.raises(InputError, match="line 2: on the sheet Detay, 'yok' is not a number"):
        rows(path)
    assert rows(path, layers=("poligon",)) == [("P1", Y, X, H)]


def test_a_hidden_sheet_is_not_read_and_that_is_told(tmp_path):
    path = workbook(tmp_path / "a.xlsx", Yeni=[HEADER, [1, Y, X]], Eski=[HEADER, [2, Y, X]])
    book = openpyxl.load_workbook(path)
    book["Eski"].sheet_state = "hidden"
    book.save(path)
    read = read_points(path, TM33)
    assert [point.name for point in read.points] == ["1"]
    assert "These hidden sheets were not read: Eski." in map(str, read.warnings)


def test_a_sheets_name_can_name_its_system_and_a_name_made_a_date_is_told(tmp_path):
    sheets = {"ITRF": [HEADER, [date(2026, 2, 1), Y, X]], "ED50": [HEADER, [1, Y + 9, X + 180]]}
    path = workbook(tmp_path / "a.xlsx", **sheets)
    with pytest.raises(InputError, match="is in ED50"):
        rows(path)
    assert "is a date" in str(read_points(path, TM33, ReadOptions(layers=("ITRF",))).warnings)


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        (lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml, "not a workbook as Excel"),
        (lambda xml: xml[:-40], "not a workbook as Excel"),
        (lambda xml: xml + b" " * 200_000, "over the limit of 0.1 MB"),
        (lambda xml: xml.replace(b'<row r="2"', b'<row r="9"'), "more than"),
    ],
)
def test_a_workbooks_limits(tmp_path, monkeypatch, change, problem):
    monkeypatch.setattr(xlsx, "MAX_UNPACKED_BYTES", 100_000)
    monkeypatch.setattr(xlsx, "MAX_ROWS", 8)
    with pytest.raises(InputError, match=problem):
        rows(rezipped(workbook(tmp_path / "a.xlsx", Liste=[HEADER, [1, Y, X, H]]), change))


def as_netcad(text):
    return b"".join(each.encode("cp437" if each >= "─" else "cp1254") for each in text)


@pytest.mark.parametrize(
    "saved",
    [
        as_netcad,
        str.encode,
        lambda text: text.encode("cp857"),
        lambda text: as_netcad(text).decode("cp1254").encode("utf-16"),
    ],
)
def test_a_netcad_report_gives_its_points_and_its_parcels(tmp_path, saved):
    (path := tmp_path / "ifraz.txt").write_bytes(saved(REPORT))
    _, kind, contents = read_file(path, ReadOptions())
    assert kind == "Netcad CKS"
    assert contents.points[3][:3] == ("Ş4", 458400, 4196320)
    corners = {line.name: line.corners for line in contents.lines}
    assert corners == {"1453/7": ["1", "2", "3", "Ş4"], "1453/8": ["1", "2", "3"]}
    area, missing = map(str, contents.warnings)
    assert "1453/8 do not give its stated area of 340.00" in area
    assert "1453/9 was left out, since the file has no point 9" in missing


def test_a_real_gsi_list(data):
    found = rows(data / "exchange/leica_coordinates.gsi", JobCrs(Projection("EPSG:23700")))
    assert len(found) == 48
    assert found[0] == ("9001", 698460.332, 173419.641, -0.092)
    assert found[3:5] == [("9003", 698434.705, 173455.362, None), ("w1", 698423.487, 173444.525, 0)]


def test_a_gsi_of_observations_says_so(data):
    with pytest.raises(InputError, match="angles and distances, but no coordinates"):
        rows(data / "exchange/leica_network.gsi")


@pytest.mark.parametrize(
    "block",
    [
        "*110001+00000000000000P1 81..10+0000000458436833 82..10+0000004196369751 "
        "83..10+0000000001012495 71....+00000000000000ED",
        "110001+00000000000000P1 84..16+0000004584368330 85..16+0000041963697510 "
        "86..18+0000000101249500 71....+00000000000000ED",
        "*110001+00000000000000P1 81..17+0000015040578510 82..17+0000137676172933 "
        "83..11+0000000003321834 71....+00000000000000ED",
    ],
)
def test_gsi_words_give_their_own_units(tmp_path, block):
    (path := tmp_path / "a.txt").write_text(f"{block} \r\n")
    (point,) = read_points(path, TM33).points
    assert (point.name, point.code) == ("P1", "ED")
    at = point.coordinates
    assert (*at.grid, at.orthometric_height) == pytest.approx((Y, X, H), abs=0.001)


def test_gsi_8_and_a_block_that_was_cut_short(tmp_path):
    text = "110001+00000A10 81..00+00515836 82..00-00525871\n110002+00000002 21.322+02179330\n"
    (path := tmp_path / "a.gsi").write_text(text)
    assert rows(path, local=True) == [("A10", 515.836, -525.871, None)]
    assert "1 observation has no coordinates" in str(read_file(path, ReadOptions()).contents)
    path.write_text(text + "110003+00000003 81..00+00515836 82..00+00525")
    with pytest.raises(InputError, match=r"line 3: '82..00.00525' is not a whole GSI word"):
        rows(path, local=True)


def test_a_pipe_is_read_once(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    content = workbook(tmp_path / "a.xlsx", Liste=[HEADER, [1, Y, X, H]]).read_bytes()
    Thread(target=pipe.write_bytes, args=[content], daemon=True).start()
    assert rows(pipe) == [("1", Y, X, H)]


def test_a_packed_file_is_opened(tmp_path):
    text = f"1 {Y} {X} {H}\n".encode()
    (tmp_path / "a.dxf").write_bytes(gzip.compress(text))
    with ZipFile(tmp_path / "b.zip", "w") as archive:
        archive.writestr("ada/noktalar.ncn", text)
        archive.writestr("oku.txt", "Selamlar")
    with ZipFile(tmp_path / "c.zip", "w") as archive:
        archive.write(workbook(tmp_path / "a.xlsx", Liste=[HEADER, [1, Y, X, H]]), "a.xlsx")
    for name in ("a.dxf", "b.zip", "c.zip"):
        assert rows(tmp_path / name) == [("1", Y, X, H)]
    with ZipFile(tmp_path / "b.zip", "a") as archive:
        archive.writestr("eski.ncn", text)
    with pytest.raises(InputError, match="2 files with coordinates"):
        rows(tmp_path / "b.zip")
