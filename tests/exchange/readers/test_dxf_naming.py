"""Which texts name points and parcels, and which stay texts."""

from random import Random

import pytest

from tests.drawings import PARCEL, Sheet, at, bare_dxf, near, read


@pytest.fixture
def sheet(tmp_path):
    return Sheet(tmp_path)


def names(contents):
    return [point.name for point in contents.points]


def left(contents):
    return [text.text for text in contents.texts]


def test_crowded_points_get_their_own_labels_though_a_neighbours_are_nearer(sheet):
    uniform = Random(1).uniform
    for number in range(60):
        east, north, z = uniform(0, 8), uniform(0, 8), uniform(1000, 1010)
        sheet.point(east, north, z)
        sheet.text(str(1000 + number), east + 1, north + 0.5, 1)
        sheet.text(f"{z:.2f}", east + 1, north - 0.5, 1)
        sheet.text("AGAC", east + 1, north - 1.5, 1)
    contents = sheet.read()
    assert names(contents) == [str(1000 + number) for number in range(60)]
    assert ({point.code for point in contents.points}, left(contents)) == ({"AGAC"}, [])


@pytest.mark.parametrize(("right", "up"), [(0.8, 0.1), (-1.2, 1.2), (2.2, -0.9)])
def test_points_on_a_grid_are_not_given_the_next_ones_labels(tmp_path, right, up):
    numbers = sorted(range(400), key=lambda number: Random(number).random())
    entities = (
        "POINT|10|{}|20|{}".format(*at(*divmod(number, 20)))
        + "|0|TEXT|10|{}|20|{}".format(*at(number // 20 + right, number % 20 + up))
        + f"|40|0.5|1|K{number}"
        for number in numbers
    )
    assert names(read(bare_dxf(tmp_path, *entities))) == [f"K{number}" for number in numbers]


@pytest.mark.parametrize(
    "label", ["1012.00", "1012,0", "+1012.00", "H=1012.00", "h 1012.0", "1012"]
)
def test_a_height_label_is_not_a_name(sheet, label):
    sheet.point(0, 0, 1012)
    sheet.text(label, 0.3, 0.3)
    contents = sheet.read()
    assert (names(contents), left(contents)) == ([None], [])


def test_a_height_that_the_point_lacks_stays_a_text(sheet):
    sheet.point(0, 0)
    sheet.text("1012.35", 0.2, 0.2)
    sheet.text("P.7", 0.5, -0.9)
    contents = sheet.read()
    assert (names(contents), left(contents), contents.points[0].z) == (["P.7"], ["1012.35"], 0)


def test_one_label_may_hold_the_name_and_the_height(sheet):
    sheet.point(0, 0, 1012.35)
    sheet.space.add_mtext(r"101\P1012.35", {"insert": at(0.5, 0.5), "char_height": 0.5})
    assert names(sheet.read()) == ["101"]


def test_a_text_between_two_points_or_far_from_any_names_none(sheet):
    for east in (0, 2, 50):
        sheet.point(east, 0)
    sheet.text("7", 0.9, 0.3)
    sheet.text("8", 60, 0)
    sheet.text("Atatürk Caddesi", 50.5, 0)
    contents = sheet.read()
    assert (names(contents), left(contents)) == ([None] * 3, ["7", "8", "Atatürk Caddesi"])


def test_names_on_a_layer_that_is_off_still_name_their_points(sheet):
    sheet.drawing.layers.add("NOKTA_ADI").off()
    sheet.point(0, 0)
    sheet.text("12.1", 0.3, 0.3, layer="NOKTA_ADI")
    assert names(sheet.read()) == ["12.1"]


def test_a_parcel_is_named_among_its_corners_labels_its_area_and_its_building(sheet):
    sheet.ring([(-5, -5), (99, -5), (99, 99), (-5, 99)], "ADA")
    sheet.ring()
    sheet.ring([(10, 8), (20, 8), (20, 16), (10, 16)], "BINA")
    for number, (east, north) in enumerate(PARCEL, start=1):
        sheet.point(east, north)
        sheet.text(f"1453/{number}", east + 0.4, north + 0.4)
    sheet.text("1453/7", 15, 12, 2)
    sheet.text("720.00 m²", 15, 5)
    sheet.text("3 KAT", 12, 14)
    sheet.text("1453", 5, 20, 3, "ADA_NO")
    contents = sheet.read()
    assert [line.name for line in contents.lines] == ["1453", "1453/7", "3 KAT"]
    assert names(contents) == ["1453/1", "1453/2", "1453/3", "1453/4"]
    assert left(contents) == ["720.00 m²"]


def test_small_parcels_numbers_do_not_go_to_their_corners(sheet):
    for number in range(3):
        sheet.ring([(8 * number + x, y) for x, y in ((0, 0), (8, 0), (8, 8), (0, 8))])
        sheet.point(8 * number, 0)
        sheet.text(str(number + 1), 8 * number + 3, 3, 2.5)
    contents = sheet.read()
    assert ([line.name for line in contents.lines], names(contents)) == ([*"123"], [None] * 3)


def test_a_ring_with_two_numbers_or_only_a_corners_label_is_not_named(sheet):
    sheet.ring()
    sheet.text("1453/7", 8, 12)
    sheet.text("1453/8", 22, 12)
    sheet.ring([(x + 100, y) for x, y in PARCEL])
    sheet.text("4", 100.5, 0.5)
    contents = sheet.read()
    assert [line.name for line in contents.lines] == [None, None]
    assert [near(text) for text in contents.texts] == [(8, 12), (22, 12), (100.5, 0.5)]
