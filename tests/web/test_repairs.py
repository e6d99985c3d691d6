"""Repairing slips on the page: ranges, typed and computed points, notes and photographs."""

from io import BytesIO
from pathlib import Path
from urllib.parse import urlencode

import pytest
from PIL import Image

from field_unit.api import audit_job, read_job
from field_unit.job.job import Job
from field_unit.survey.stakeout import Target
from tests.surveying import measure_at

Y, X = 456053.832, 4202066.143
HEIC = b"\0\0\0\x18ftypheic\0\0\0\0mif1heic" + bytes(20)
TRIANGLE = {"A": (0, 0), "B": (30, 0), "C": (0, 40)}


@pytest.fixture
def own(served):
    """A unit with the job `site` open, and the job `other` beside it."""
    unit = served()
    for name in ("other", "site"):
        unit.api.post("jobs", name=name, crs="TM33")
    return unit


def folder_of(name):
    return next(Path().rglob(f"{name}/job.sqlite")).parent


def survey(count, pole):
    with Job.open(folder_of("site")) as job:
        for number in range(1, count + 1):
            measure_at(job, str(number), east=3 * number, code="kot", pole=pole(number))


def poles():
    points = read_job(folder_of("site"))
    return [point.occupations[0].setup.antenna.measured_height for point in points]


def picture(kind="JPEG"):
    Image.radial_gradient("L").resize((1200, 900)).save(content := BytesIO(), kind)
    return content.getvalue()


def tick(held, name):
    held.shown(held.page.get_by_label(held.words("range.tick", name=name), exact=True)).tap()


def test_a_photograph_is_served_as_what_it_is(own):
    api, name = own.api, "1453/7 <b>"
    api.post("jobs/site/point/add", name=name, grid=[Y, X], apply=True)

    def fetched(digest, **more):
        query = urlencode({"name": name, "digest": digest, **more})
        return api.request("GET", f"/api/jobs/site/point/photo?{query}")

    for content, kind, small in ((picture("PNG"), "png", "jpeg"), (HEIC, "heic", "heic")):
        added = api.call("POST", "jobs/site/point/photo", content, name=name, file="x.html")
        whole = fetched(digest := added["photos"][-1]["digest"])
        assert (whole.headers["Content-Type"], whole.body) == (f"image/{kind}", content)
        assert fetched(digest, small=True).headers["Content-Type"] == f"image/{small}"
    assert "not a JPEG" in api.refusal("POST", "jobs/site/point/photo", b"<html>", name=name)
    announced = {"Content-Length": "10000001"}
    large = api.request("POST", "/api/jobs/site/point/photo?name=1", b"", **announced)
    assert large.json["code"] == "too_large"
    api.post("jobs/site/point/photo/remove", name=name, digest=digest)
    assert fetched(digest).json["code"] == "no_such_photograph"


def test_25_pole_heights_are_corrected_in_8_taps(own, phone):
    survey(30, lambda number: 0.2 if 4 <= number <= 28 else 2)
    own.api.put("pole", antenna_height=0.2)
    held = phone(own)
    held.open("")
    held.finds("nav a[href='#points']").tap()
    tick(held, "28")
    tick(held, "4")
    held.sees("range.chosen", count=25, first="4", last="28")
    held.field("antenna_height").tap()
    held.page.keyboard.type(keys := "1.8")
    held.tap("range.apply")
    held.sees("range.corrected", count=25)
    held.sees("range.pole_in_use", height="0.200")
    assert (taps := held.effort[0]) == 5
    assert taps + len(keys) <= 8
    assert poles() == [2] * 3 + [1.8] * 25 + [2] * 2
    held.button("25 points").tap()  # the one undo
    held.until(poles, lambda now: now.count(0.2) == 25)


@pytest.mark.parametrize("language", ["tr", "en"])
def test_the_list_and_its_ranges(own, phone, language):
    survey(64, lambda _: 2)
    held = phone(own, language)
    held.open("points")
    held.sees("points.count", shown=60, count=64)
    held.reads("h 1050.000")
    held.look("list")
    held.tap("points.more")
    held.sees("points.count", shown=64, count=64)
    for name in ("1", "9", "3"):  # the third tick moves the second
        tick(held, name)
    held.look("range")
    held.choose(range_change="move", other_job="other")
    held.look("range-move")
    held.tap("range.apply")
    held.sees("range.moved", count=3, other="other")
    held.sees("points.count", shown=61, count=61)
    held.look("range-moved")
    assert (own.api.names("other"), audit_job(folder_of("other"))) == (["1", "2", "3"], [])

    held.type(search="4")
    tick(held, "4")
    tick(held, "14")
    held.sees("range.not_listed", count=9)
    held.choose(range_change="delete")
    held.tap("range.apply")
    held.sees("range.deleted", count=11)
    assert own.api.names()[0] == "15"


def test_the_list_marks_a_bad_stake_and_a_point_that_is_out_of_date(own, phone, cli):
    site = folder_of("site")
    with Job.open(site) as job:
        a, b, c = (measure_at(job, name, *at).point.coordinates for name, at in TRIANGLE.items())
        measure_at(job, "A-S1", 1, target=Target("A", a, tolerance=0.05), override="rock")
    rows = (
        f"{n} {at.easting - Y:.3f} {at.northing - X:.3f}\n"
        for n, at in zip("ABC", (a, b, c), strict=True)
    )
    Path("local.txt").write_text("".join(rows))
    Path("design.txt").write_text("L 5.000 5.000\n")
    assert cli(f"calibrate {site} local.txt --apply").code == 0
    assert cli(f"points import {site} design.txt --local").code == 0
    cli(f"points delete {site} C")
    held = phone(own)
    held.open("points")
    for name, mark in (("A-S1", "stakeout.outside"), ("L", "points.out_of_date")):
        held.finds(f".item:has(b:text-is('{name}')):has-text('{held.words(mark)}')")
    held.look("marks")


@pytest.mark.parametrize("language", ["tr", "en"])
def test_points_are_typed_computed_and_photographed(own, phone, language):
    survey(2, lambda _: 2)
    held = phone(own, language)

    def store(name, look):
        held.type(name=name)
        held.look(f"{look}-form")
        held.tap("compute.preview")
        held.finds(".card .drawing")
        assert name not in own.api.names()
        held.look(look)
        held.tap("hidden.store")
        held.sees("stay.stored", name=name)
        point = own.api.get("jobs/site/point", name=name)
        return point["easting"] - Y, point["northing"] - X

    held.open("compute")
    held.type(name="A", easting=str(X), northing=str(Y), typed_height="1014,5")
    held.tap("compute.preview")
    held.finds(".notice.bad")
    held.type(easting=str(Y), northing=str(X + 10))
    assert store("A", "typed") == pytest.approx((0, 10))
    held.tap("compute.details")
    held.sees("given.typed")
    held.tap("point.compute_from")
    held.choose(angles="degrees")
    held.type(first_bearing="45", polar_length="14,1421")
    assert store("B", "polar") == pytest.approx((10, 20), abs=1e-3)
    held.choose(construction="offset")
    held.type(second="B", chainage="0", offset="-14.1421")
    assert store("C", "offset") == pytest.approx((-10, 20), abs=1e-3)
    held.choose(construction="lines")
    held.type(third="1", fourth="2")
    assert store("D", "lines") == pytest.approx((-10, 0), abs=0.1)

    held.open("point?name=D")
    held.sees("given.computed")
    held.tap("point.edit")
    held.type(note="<i>Çeşmenin</i> yanı")
    held.tap("common.save")
    held.finds("p:has-text('<i>Çeşmenin</i> yanı')")
    for key, content in (("photos.take", picture()), ("photos.choose", HEIC)):
        with held.page.expect_file_chooser() as chooser:
            held.tap(key)
        chooser.value.set_files({"name": "a.jpg", "mimeType": "image/jpeg", "buffer": content})
        held.finds(".photos")
    held.sees("photos.number", number=2)  # Chromium cannot show it
    held.until(lambda: held.finds(".photos img").evaluate("(img) => img.naturalWidth == 480"))
    held.look("point-photos")
    held.tap("photos.remove")
    held.until(lambda: len(own.api.get("jobs/site/point", name="D")["photos"]) == 1)
    assert audit_job(folder_of("site")) == []
