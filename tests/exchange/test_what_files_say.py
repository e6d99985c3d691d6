"""A file's own words are heeded, weak ones only warn, and an honest file is not refused."""

import json

import ezdxf
import openpyxl
import pytest

from drivers.errors import InputError
from field_unit.exchange.contents import ReadOptions
from field_unit.exchange.heights import Surface
from field_unit.exchange.reading import read_file
from field_unit.geodesy.job_crs import JobCrs
from field_unit.geodesy.projection import Projection

TM33 = JobCrs(Projection("TM33"))
Y, X, Z = 458436.833, 4196369.751, 1012.495
HEAD, ROW = "No;Y;X;Z", f"1;{Y};{X};{Z}"
LIST = f"{HEAD}\n{ROW}\n"
BOX = f"┌───┬───┬───┬───┐\n│No │Y │X │Z │\n├───┼───┼───┼───┤\n│1 │{Y}│{X}│{Z}│\n└───┴───┴───┴───┘\n"
LANDXML = (
    '<LandXML><CoordinateSystem name="TUREF TM33" {}/><CgPoints>'
    f'<CgPoint name="1" {{}}>{X} {Y} {Z}</CgPoint></CgPoints></LandXML>'
)
OUTLINE = [[32.52739001, 37.89914], [32.52767, 37.89921], [32.52757, 37.89946], [32.5272, 37.8994]]
HOLE = [[32.52745, 37.89925], [32.52755, 37.89925], [32.5275, 37.89935]]


@pytest.fixture
def read(tmp_path):
    """A file's text, a workbook's sheets, or a drawing."""

    def placed(given, job=TM33, **options):
        path = tmp_path / "file"
        if isinstance(given, str):
            path.write_text(given)
        elif isinstance(given, dict):
            book = openpyxl.Workbook()
            for name, rows in given.items():
                sheet = book.create_sheet(name)
                for cells in rows:
                    sheet.append(cells)
            book.save(path)
        else:
            given.saveas(path)
        options = ReadOptions(**options)
        return read_file(path, options).placed(job, options)

    return placed


def said(placed):
    return " ".join(map(str, placed.warnings))


def heights(placed):
    return [point.coordinates.heights for point in placed.incoming.points]


def drawing(text="", layer="0", *, on_paper=False):
    made = ezdxf.new("R2010", units=6)
    made.modelspace().add_point((Y, X, Z), dxfattribs={"layer": layer})
    (made.layout() if on_paper else made.modelspace()).add_text(text).set_placement((Y + 90, X))
    return made


def feature(kind, coordinates, **properties):
    geometry = {"type": kind, "coordinates": coordinates}
    return json.dumps({"type": "Feature", "geometry": geometry, "properties": properties})


@pytest.mark.parametrize(
    "title",
    [
        "ITRF96 30. dilim", "ITRF96 30° dilimi", "Dilim Numarası: 30", "Merkezi Meridyen: 30",
        "TUREF 3 derece 30", "ITRF-96 3° 30", "ITRF 30 DERECE", "ITRF96 2005.0 30-3",
        "3 Derece 10. Dilim", "UTM DOM 30", "Zone 30",
    ],
)  # fmt: skip
def test_a_title_names_another_zone(read, title):
    with pytest.raises(InputError, match="--crs TM30 to convert"):
        read(f"{title}\n{LIST}")


@pytest.mark.parametrize(
    "title",
    [
        "ITRF96 30 nokta", "ITRF96 36 ada 5 parsel", "ITRF96 30.06.2026", "TUREF 36/12 parsel",
        "Mevzi imar planı", "Datum: ITRF96 Elipsoid: GRS80 DOM: 33", "Öğretmenler Lokali",
        "UTM DOM 33 Ölçek faktörü: 1.0",
    ],
)  # fmt: skip
def test_an_honest_title_raises_no_doubt(read, title):
    placed = read(f"{title}\n{LIST}")
    assert (heights(placed), len(placed.warnings)) == ([(None, Z)], 1)


@pytest.mark.parametrize("title", ["Lokal koordinat", "İmar koordinatları (mevzi)"])
def test_a_local_list_is_not_taken_for_the_grid(read, title):
    with pytest.raises(InputError, match=r"--local.*--crs TM33"):
        read(f"{title}\n{LIST}")
    assert heights(read(f"{title}\n{LIST}", crs="TM33")) == [(None, Z)]


@pytest.mark.parametrize(
    "given",
    [
        f"{HEAD};System\n{ROW};ED50 / TM33 (EPSG:2321)\n",
        f"{HEAD};Sistem\n{ROW};ED50\n",
        f"{HEAD};;Datum: ED50\n{ROW}\n",
        f"┌───┬───┐\n│Datum│ED50│\n│DOM│30│\n└───┴───┘\n\n{BOX}",
        {"Liste": [HEAD.split(";"), [1, Y, X, Z]], "Bilgi": [["Datum", "ED50"]]},
    ],
)
def test_a_statement_beside_the_table_is_heeded(read, given):
    with pytest.raises(InputError, match="is in ED50"):
        read(given)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (drawing("KOORDİNAT SİSTEMİ: ED50 DOM 30"), "ED50 DOM 30"),
        (drawing("ITRF96 TM30", on_paper=True), "ITRF96 TM30"),
        (drawing(layer="PARSEL_ED50"), "PARSEL_ED50"),
        (feature("Point", OUTLINE[0], Datum="ED50"), "Datum: ED50"),
        (
            "<kml><Document><name>Pafta ED50</name><Placemark><Point><coordinates>32.52739001,37.9"
            "</coordinates></Point></Placemark></Document></kml>",
            "Pafta ED50",
        ),
        (f"{HEAD};Açıklama\n{ROW};eski ED50 taşı\n", "eski ED50 taşı"),
        (f"Zone 35 parking\n{LIST}", "Zone 35 parking"),
        ({"A": [HEAD.split(";"), [1, Y, X, Z]], "B": [["Eski pafta", "ED50"]]}, "pafta: ED50"),
    ],
)
def test_weak_words_warn(read, given, words):
    assert f"{words}', which suggest another system" in said(read(given))
    assert "suggest" not in said(read(given, crs="TM33"))


def test_words_that_agree_with_the_job_do_not_warn(read):
    assert "suggest" not in said(read(drawing("ITRF96 3° DOM 33", "PARSEL_ITRF")))


def test_utm_may_be_a_zone_of_three_degrees(read):
    placed = read(f"Projeksiyon: UTM Dilim: 33 Datum: ITRF96\n{LIST}")
    assert placed.incoming.points[0].coordinates.grid == (Y, X)
    assert "says UTM" in said(placed)
    assert "says UTM" in said(read(f"UTM Dilim: 36\n{LIST}", JobCrs(Projection("TM36"))))
    with pytest.raises(InputError, match=r"--crs TM27 if .* --crs EPSG:32635"):
        read(f"UTM DOM 27\n{LIST}")
    for title in ("UTM 6° DOM 33", "UTM DOM 33 k=0.9996", "UTM Dilim: 36", "UTM 36N"):
        with pytest.raises(InputError, match="--crs EPSG:32636"):
            read(f"{title}\n{LIST}")


@pytest.mark.parametrize(
    "given",
    [
        LANDXML.format('verticalDatum="Ellipsoid"', ""),
        LANDXML.format("", f'ellipsoidHeight="{Z}"'),
        f"No;Y;X;Z_elips\n{ROW}\n",
        drawing("Kotlar elipsoidaldir"),
    ],
)
def test_a_stated_ellipsoidal_height_is_h_only(read, given):
    assert heights(read(given)) == [(Z, None)]


@pytest.mark.parametrize("text", ["Elipsoit kotu 1048.26", "Kotlar elipsoidal değildir"])
def test_a_mere_mention_of_the_ellipsoid_warns(read, text):
    placed = read(drawing(text))
    assert (heights(placed), text in said(placed)) == ([(None, Z)], True)


def test_each_row_may_say_what_its_height_is(read):
    rows = f"{HEAD};Yükseklik Türü\n{ROW};Elipsoidal\n2;{Y + 1};{X};{Z};Ortometrik\n"
    assert heights(read(rows)) == [(Z, None), (None, Z)]


@pytest.mark.parametrize(
    "given",
    [
        f"No;Y;X;WGS84 Height\n{ROW}\n",
        f"WGS84 yükseklikleri\n{LIST}",
        {"Liste": [HEAD.split(";"), [1, Y, X, Z]], "Bilgi": [["Kotlar elipsoidaldir"]]},
    ],
)
def test_a_table_that_speaks_of_the_ellipsoid_asks(read, given):
    with pytest.raises(InputError, match="--z ellipsoidal"):
        read(given)
    assert heights(read(given, z=Surface.ELLIPSOIDAL)) == [(Z, None)]


@pytest.mark.parametrize("end", ["1012.", "4196369", "1012.495│\n"])
def test_a_report_that_is_cut_short_is_refused(read, end):
    with pytest.raises(InputError, match="line 4: the report is cut short"):
        read(BOX[: BOX.index(end) + len(end)])


def test_a_code_in_the_place_of_a_blank_height_is_refused(read):
    with pytest.raises(InputError, match="line 2: 12 may not"):
        read(f"1 {Y} {X} {Z}\n2 {Y + 1} {X}          12\n")
    assert heights(read(f"1 {Y} {X} {Z}\n2 {Y + 1} {X} 998\n"))[1] == (None, 998)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (f"{HEAD}\n1;{Y};{X};-999\n", (None, None)),
        (f"{HEAD}\n1;{Y};{X};-9999.000\n", (None, None)),
        (f"No;Y;X;h;H\n1;{Y};{X};36.0;0.000\n", (36, 0)),
        (f"No;Y;X;h;H\n1;{Y};{X};1048.2;0.000\n", (1048.2, None)),
        (f"1,{Y},{X},{Z},bina,20260314,120000\n", (None, Z)),
        (f"{HEAD};Enlem;Boylam\n{ROW};0;0\n", (None, Z)),
        (f"{HEAD};Enlem;Boylam\n{ROW};37.535565;32.313878\n", (None, Z)),
        (f"{LIST}Alan;731,40\nÇevre (m);12108,20\n", (None, Z)),
    ],
)
def test_one_point_is_read_with_its_heights(read, given, expected):
    assert heights(read(given)) == [expected]


@pytest.mark.parametrize(
    ("labels", "first", "warning"),
    [(("P.101", "P.102"), ("P.101", ""), "row's number"), (("bina", "yol"), ("1", "bina"), "code")],
)
def test_a_row_number_is_told_from_a_name(read, labels, first, warning):
    placed = read("".join(f"{n} {each} {Y + n} {X} {Z}\n" for n, each in enumerate(labels, 1)))
    point = placed.incoming.points[0]
    assert ((point.name, point.code), warning in said(placed)) == (first, True)


def test_a_hole_is_no_parcel(read):
    placed = read(feature("MultiPolygon", [[OUTLINE, HOLE], [HOLE]], Ada="1453", ParselNo="7"))
    assert [(line.name, line.code) for line in placed.incoming.lines] == [
        ("1453/7", "parsel"), ("1453/7 (hole 1)", "hole"), ("1453/7 (2)", "parsel"),
    ]  # fmt: skip
    assert "1453/7 (hole 1). The area of the outline around it includes it" in said(placed)


def test_a_hatch_has_holes_too(read):
    made = drawing()
    paths = made.modelspace().add_hatch(dxfattribs={"layer": "PARSEL"}).paths
    for east, size in ((0, 30), (10, 5), (40, 5)):
        corners = ((0, 0), (size, 0), (size, size), (0, size))
        paths.add_polyline_path([(Y + east + e, X + east + n) for e, n in corners])
    assert [line.code for line in read(made).incoming.lines] == ["PARSEL", "PARSEL", "hole"]


def test_a_formula_with_no_value_is_named(read):
    assert "read as empty: D2" in said(read({"A": [HEAD.split(";"), [1, Y, X, "=1048-36"]]}))
    with pytest.raises(InputError, match="no saved value"):
        read({"A": [HEAD.split(";"), [1, f"={Y}", X, Z]]})


def test_an_attribute_gives_its_height_or_is_named(read):
    made = ezdxf.new("R2010", units=6)
    made.blocks.new("N").add_circle((0, 0), 0.2)
    for at, kot in enumerate(("1.012,45", "h=1048.20")):
        symbol = made.modelspace().add_blockref("N", (Y + 9 * at, X))
        symbol.add_attrib("NOKTA_NO", f"P{at}")
        symbol.add_attrib("KOT", kot)
    placed = read(made)
    assert heights(placed) == [(None, 1012.45), (None, None)]
    assert "KOT=h=1048.20" in said(placed)


@pytest.mark.parametrize(
    "start", ["\x01\0TNL GRID FILE\0", "A model\nbegin_of_head ==\n32.34 33.4"]
)
def test_a_geoid_is_sent_to_the_job(read, start):
    with pytest.raises(InputError, match="job set --geoid"):
        read(start)
