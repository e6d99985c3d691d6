"""Control from real RINEX files, wholly through the page."""

from pathlib import Path

import pytest

from tests.dutch import NEW, REFERENCES

PROCESSING = "jobs/site/processing"
ZEROS = {f"{when}_{side}": "0" for when in ("before", "after") for side in (1, 2, 3)}


def import_session(held, dutch, name):
    held.open("static")
    held.tap("static.import")
    held.field("rinex").set_input_files(dutch.two_hours(name))
    held.type(point=name, **ZEROS)
    held.choose(rule="tusaga-static")
    held.field("on_pillar").check()
    held.tap("static.make")
    held.sees("session.add_orbits")


def process(held):
    held.tap("processing.run")
    held.sees("processing.running")
    held.sees("processing.result")


def opened(held, link, name):
    with held.page.context.expect_page() as opening:
        link.tap()
    with opening.value as report:
        report.wait_for_load_state()
        held.keep_picture(name, report)
        return report.locator("body").inner_text(), report.locator("svg").count()


@pytest.mark.parametrize("language", ["tr", "en"])
def test_two_points_from_their_rinex_to_the_export(served, phone, cli, dutch, language):
    office = served()
    office.api.post("jobs", name="site", crs="EPSG:25832")
    held = phone(office, language)
    for name in NEW:
        import_session(held, dutch, name)
    held.open("rejudge")
    held.field("rule_book").set_input_files(dutch.book)
    held.tap("rejudge.look")
    held.tap("rejudge.apply")
    held.sees("rejudge.applied")

    held.open("processing")
    files = [dutch.control, *dutch.products, *map(dutch.two_hours, REFERENCES)]
    held.field("references").set_input_files(files)
    held.tap("jobs.upload")
    held.sees("processing.files", count=len(files))
    held.sees("processing.stations")
    held.look("dutch-files")
    held.tap("processing.troposphere")
    held.choose(troposphere_model="saastamoinen")
    held.type(temperature="3,5", pressure="1005", humidity="90")
    held.tap("measure.more")
    held.type(free="ZEGV", without_satellites="G07")
    process(held)
    held.sees("processing.holds")
    held.tap("processing.baselines", count=10)
    held.look("dutch-result")

    result = office.api.get(PROCESSING)["result"]
    for name in NEW:
        observed = result["adjustment"]["points"][name]["observed_xyz"]
        assert dutch.error_in_plan(name, observed) < 0.025
    words, plots = opened(held, held.finds("a.item:has-text('DELF → ZEGV')"), "dutch-line")
    assert (plots > 0, "saastamoinen" in words.lower(), "G07" in words) == (True, True, False)
    words, _ = opened(held, held.control("export.view"), "dutch-report")
    assert {"en": "strained", "tr": "zorlanmış"}[language] in words
    assert "--velocity" not in words

    held.tap("processing.accept", count=2)
    held.sees("processing.accepted", names="ROVN, ZEGV")
    held.open("export")
    held.choose(format="csv")
    held.tap("export.make")
    with held.page.expect_download() as saving:
        held.finds("a[download]").tap()
    assert Path(saving.value.path()).read_text().count("compliant") == 2
    assert cli("audit jobs/site").code == 0
