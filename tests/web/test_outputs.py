"""Exports, frontages and the library of codes, on the page."""

import ezdxf
import pytest

from field_unit.job.job import Job
from tests.drawn_sites import add_point, draw_line, measure_stake


@pytest.fixture
def site(rover, tmp_path):

    with Job.open(next(tmp_path.rglob("site/*.sqlite")).parent) as job:
        add_point(job, "A", 0, 0, 1000, "agac")
        draw_line(job, "1453/7", "PARSEL", [(0, 0), (0, 30), (40, 30)], is_closed=True)
        measure_stake(job, "S", 1.55, reason="a wall")
    return rover


@pytest.mark.slow
def test_every_format_that_is_listed_can_be_made(site):
    listed = [each["format"] for each in site.api.get("export-formats")]
    listed.remove("photos")
    names = [site.api.post("jobs/site/export", format=each)["name"] for each in listed]
    assert {"site.dxf", "site-stakeout.html", "site-coordinates.csv", "site.zip"} < {*names}
    assert len({*names}) == len(listed)


@pytest.mark.parametrize("language", ["en", "tr"])
def test_a_drawing_a_frontage_and_a_library_from_the_phone(site, phone, tmp_path, language):
    held = phone(site, language)

    def saved(name):
        url = held.control("export.save", name=name).get_attribute("href")
        (path := tmp_path / name).write_bytes(site.api.request("GET", url).body)
        return path

    held.open("export")
    held.choose(format="dxf")
    held.tap("export.make")
    assert {"en": "TREE", "tr": "AGAC"}[language] in ezdxf.readfile(saved("site.dxf")).layers
    held.look("export-dxf")

    held.open("frontage?first=A&second=1453%2F7%3A2")
    held.type(taped="30,25")
    held.tap("frontage.check")
    held.sees("frontage.fail", first="A", second="1453/7:2")
    held.control("frontage.remove")
    held.look("frontage")
    held.tap("frontage.remove")
    held.until(lambda: site.api.get("jobs/site/frontages") == [])

    held.open("codes")
    held.tap("library.download")
    sheet = saved("site-codes.csv")
    held.look("codes")
    sheet.write_text("\n".join(sheet.read_text().splitlines()[:3]))
    held.field("code_sheet").set_input_files(sheet)
    held.tap("library.upload")
    held.sees("library.own", count=2)
    held.look("codes-own")
    held.tap("library.reset")
    held.until(lambda: not site.api.get("jobs/site/codes")["own"])
