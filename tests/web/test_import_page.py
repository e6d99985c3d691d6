"""Choosing a file's columns and layers on the page, and answering what it asks."""

from io import StringIO

import ezdxf
import pytest

Y, X = 456053.832, 4202066.143
LIST = f"Elipsoit kotlu liste\nAbs;Ord;Ad;Yük\n{Y};{X};K1;1083.5\n{Y + 30};{X + 20};K2;1084.1\n"


def drawing():
    document = ezdxf.new()
    space = document.modelspace()
    for layer, (west, size) in {"PARSEL": (0, 30), "BINA": (8, 12)}.items():
        corners = [(0, 0), (size, 0), (size, size), (0, size)]
        places = [(Y + west + east, X + west + north) for east, north in corners]
        space.add_lwpolyline(places, close=True, dxfattribs={"layer": layer})
    space.add_line((0, 0), (297, 0), dxfattribs={"layer": "ANTET"})
    document.write(text := StringIO())
    return text.getvalue()


def give(held, name, text):
    held.open("import")
    held.field("file").set_input_files({"name": name, "mimeType": "", "buffer": text.encode()})


def add(held):
    held.tap("import.apply")
    held.until(lambda: held.page.url.endswith("#map"))


@pytest.mark.parametrize("language", ["en", "tr"])
def test_columns_layers_and_a_zone_are_chosen_before_one_tap_adds_the_file(rover, phone, language):
    held = phone(rover, language)
    give(held, "liste.csv", LIST)
    held.sees("import.refused")
    held.look("import-columns")
    held.choose(column_3="name")
    held.sees("import.points", added=2, in_file=2)
    held.choose(column_4="Z")
    held.sees("import.refused")
    held.look("import-question")
    held.choose(z="ellipsoidal")
    held.sees("import.points", added=2, in_file=2)
    held.finds("main canvas")
    held.look("import-list")
    assert rover.api.names() == []
    add(held)
    point = rover.api.get("jobs/site/point", name="K2")
    assert (point["easting"], point["ellipsoidal_height"]) == (Y + 30, 1084.1)

    give(held, "ada.dxf", drawing())
    held.sees("import.lines", lines=2)
    held.reads("ANTET")
    held.look("import-layers")
    held.page.get_by_label("BINA").tap()
    held.sees("import.lines", lines=1)
    add(held)
    assert [line[1] for line in rover.api.get("jobs/site/map")["lines"]] == ["PARSEL-1"]

    give(held, "dom30.ncn", "ITRF96 DOM 30\n7 719714.000 4205000.000\n")
    held.control("import.convert", crs="TM30")
    held.look("import-zone")
    held.tap("import.convert", crs="TM30")
    add(held)
    assert rover.api.get("jobs/site/point", name="7")["easting"] == pytest.approx(Y, abs=2000)
