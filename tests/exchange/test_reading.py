import pytest

from drivers.errors import InputError
from drivers.message import Face
from field_unit.exchange import point_rows
from field_unit.exchange.contents import ReadOptions
from field_unit.exchange.heights import Surface
from field_unit.exchange.reading import read_points
from field_unit.geodesy.job_crs import JobCrs
from field_unit.geodesy.projection import Projection
from field_unit.language.speaker import Speaker

TM33 = JobCrs(Projection("TM33"))
EXPECTED = [("Ş.1", 458436.833, 4196369.751, 1012.495), ("007", 457653.992, 4198967.707, 998.167)]
ROWS = "Ş.1;458436.833;4196369.751;1012.495\n007;457653.992;4198967.707;998.167\n"
COMMAS = "Ş.1;458436,833;4196369,751;1012,495\n007;457653,992;4198967,707;998,167\n"


@pytest.fixture
def read(tmp_path):
    def read_text(text, **options):
        (tmp_path / "points.csv").write_text(text, "cp1254", newline="\r\n")
        return read_points(tmp_path / "points.csv", TM33, ReadOptions(**options))

    return read_text


def values(file):
    return [(p.name, *p.coordinates.grid, p.coordinates.orthometric_height) for p in file.points]


FORMS = {
    "no header": ROWS,
    "English": "name,easting,northing,elevation\n" + ROWS.replace(";", ","),
    "Turkish Excel": "Nokta No;Y;X;Z\n" + COMMAS,
    "Turkish words": "NOKTA ADI;SAĞA (m);YUKARI (m);KOT\n" + COMMAS,
    "titles": "Konya 1453 ada;;;\n;;;\nTarih: 14.03.2026\nNokta No;Y (Sağa);X (Yukarı);Z\n"
    + COMMAS,
    "long headings": "Nokta No;Sağa Değer (Y);X Koordinatı;Ortometrik Yükseklik (H)\n" + COMMAS,
    "two header rows": "Sıra;Nokta No;Koordinatlar;;Kot\n;;Y;X;\n"
    + "".join(f"{n};{row}\n" for n, row in enumerate(COMMAS.split())),
    "separator hint": "sep=;\nNokta;Y;X;Z\n" + ROWS,
    "blank rows": "\n\n" + ROWS.replace("\n", "\n;;;\n\n"),
    "units row": "Nokta;Y;X;Z\n;(m);(m);(m)\n" + ROWS,
    "indented table": "".join(f";{line};;\n" for line in ["No;Y;X;Z", *COMMAS.split()]),
    "exponents": ROWS.replace("458436.833", "4,58436833E+05"),
    "tabs": "Nokta No\tY\tX\tZ\n" + COMMAS.replace(";", "\t"),
    "NCN": ROWS.replace(";", "   "),
    "NCN with more": ROWS.replace(";", " ").replace("\n", ' 0 "" "" ""\n'),
    "blanks and commas": "Nokta No  Y  X  Z\n" + COMMAS.replace(";", " "),
    "quoted commas": "".join('"' + row.replace(";", '","') + '"\n' for row in COMMAS.split()),
    "thousands": "Ş.1;458.436,833;4.196.369,751;1.012,495\n007;457.653,992;4.198.967,707;998,167",
    "X first": "X;Y;Kot;Nokta\n4196369.751;458436.833;1012.495;Ş.1\n"
    "4198967.707;457653.992;998.167;007",
}


@pytest.mark.parametrize("text", FORMS.values(), ids=FORMS)
def test_every_form_reads_like_the_clean_one(read, text):
    assert values(read(text)) == EXPECTED


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("9;4196369.751;458436.833;1000", "look swapped"),
        ("9;458436.833;419636.975;1000", "far outside"),
        ("9;458436.833;41963O9.751;1000", "not a number"),
        ("9;458436.833;nan;1000", "not a number"),
        ("9;458436.833;4.19637E+06;1000", "lost its centimetres"),
        ("#YOK;#YOK;#YOK", "not a number"),
        ("9;458436.833", "lacks Y or X"),
        ("9;458436.833;4196369.751;101249.5", "implausible"),
        ("9;458436.833;4196369.751;1,012", "decimals or thousands"),
        (";458436.833;4196369.751;1000", "no name"),
        ("007;458436.833;4196369.751;1000", "also on line 3"),
        ("9;458436.833;4196369.751;1000;x", "more cells"),
        ('"9;458436.833;4196369.751;1000\n10;1;2;3', "close its quotes"),
    ],
)
def test_a_bad_row_names_its_line(read, row, problem):
    with pytest.raises(InputError, match=rf"points.csv, line 5: .*{problem}"):
        read(f"Nokta;Y;X;Z\n{ROWS}\n{row}\n")


@pytest.mark.parametrize(
    "row",
    [
        "1;458436.8x3;4196369.751;1000",
        "1;########;########;9",
        "1;;;912.4",
        "#YOK;#YOK",
        "Ad;Abs;Ord",
    ],
)
def test_a_damaged_first_row_or_an_unknown_header_is_not_taken_for_a_title(read, row):
    with pytest.raises(InputError, match="line 1"):
        read(f"{row}\n{ROWS}")


@pytest.mark.parametrize(
    "text", ["No Y X Z Kod\n1 458436.833 4196369.751   12", "1,458436.833,4196369.751,912,495"]
)
def test_a_shifted_cell_does_not_become_a_height(read, text):
    with pytest.raises(InputError, match="may not be the whole Z"):
        read(text)


def test_a_file_with_y_north_is_read_only_when_the_user_says_so(read):
    text = "name,X,Y\n1,458436.833,4196369.751"
    with pytest.raises(InputError, match="--swap-yx"):
        read(text)
    assert values(read(text, swap=True)) == [("1", 458436.833, 4196369.751, None)]


def test_a_bad_row_keeps_its_code_and_the_pages_remedy_in_turkish(read):
    with pytest.raises(InputError) as caught:
        read("name,X,Y\n1,458436.833,4196369.751")
    said = Speaker("tr", Face.PAGE).say(caught.value.message)
    assert caught.value.code == "outside_zone"
    assert said.startswith("points.csv, 2. satır: Y (sağa) 4196369.751 ile X (yukarı) 458436.833")
    assert said.endswith("alınmadı; satırı, dilimi ve Y ile X'in sırasını kontrol edin.")


def test_each_height_goes_to_its_own_surface(read):
    def heights(text, **options):
        at = read(text, **options).points[0].coordinates
        return at.ellipsoidal_height, at.orthometric_height

    assert heights("No;Y;X;h;H\n1;458436.8;4196369.7;1048.2;1012.4") == (1048.2, 1012.4)
    assert heights(ROWS, z=Surface.ELLIPSOIDAL) == (1012.495, None)
    for heading in ("Yükseklik (h)", "Elipsoit Yüksekliği (h)", "Kot\n;(m);(m);Elipsoit"):
        assert heights(f"No;Y;X;{heading}\n{ROWS}") == (1012.495, None)
    with pytest.raises(InputError, match="--z ellipsoidal"):
        heights(f"Elipsoit kotlarıyla\n{ROWS}")


def test_what_was_not_read_or_lies_outside_is_said(read):
    unread, outside = read("No;Y;X;Malik\n1;700000.0;4196369.7;Ali").warnings
    assert "'Malik'" in str(unread)
    assert "outside the zone" in str(outside)


@pytest.mark.parametrize("text", ["", "Nokta;Y;X;Z\n", "just some words\n"])
def test_a_file_without_points(read, text):
    with pytest.raises(InputError, match="no points"):
        read(text)


def test_size_limits(read, monkeypatch):
    with pytest.raises(InputError, match="line 3: it has over 2000"):
        read(ROWS + "9" * 2001)
    monkeypatch.setattr(point_rows, "MAX_POINTS", 1)
    with pytest.raises(InputError, match="more than 1 points"):
        read(ROWS)
