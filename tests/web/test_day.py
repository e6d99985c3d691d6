"""A field day in Chromium, with no terminal."""

import io
import zipfile

import pytest

from field_unit.simulator.vrs_caster import USER
from tests.background import LOOPBACK
from tests.clock import current_clock
from tests.units import PASSWORD, change_step, walk_to

# ROVER_MARK in TM33, by PROJ.
EASTING, NORTHING = 456053.832, 4202066.143
DESIGN = "Nokta No;Y;X;Elipsoit;Kod\n" + "".join(
    f"{name};{EASTING + east:.3f};{NORTHING + north:.3f};{height:.3f};{code}\n".replace(".", ",")
    for name, east, north, height, code in (
        ("N1", 0, 0, 1050, "nirengi"),
        ("A1", 8, 6, 1049.6, "çit1"),
        ("A2", 38, 6, 1050.2, "çit1"),
        ("A3", 38, 46, 1050.9, "çit1"),
        ("A4", 8, 46, 1050.3, "çit1"),
    )
)


@pytest.mark.longest
@pytest.mark.parametrize("language", ["tr", "en"])
def test_a_whole_day(served, caster_port, phone, egm96, language):
    own = served()
    held = phone(own, language)
    create_a_job(held, egm96)
    connect(held, caster_port)
    measure(held)
    be_refused(held, own)
    stake_out(held, own)
    run_a_static_session(held, own)
    export(held)


def create_a_job(held, geoid):
    held.open("jobs")
    held.sees("jobs.suggested", zone="TM33")
    held.type(job_name="Meram 12")
    held.tap("jobs.create")
    held.reads("Meram 12 · TUREF / TM33")
    held.open("jobs")
    held.tap("jobs.set_geoid")
    held.field("geoid").set_input_files(geoid)
    held.tap("jobs.upload")
    held.finds("dd:text-is('egm96_15.gtx')")
    held.look("jobs")

    held.open("import")
    file = {"name": "proje.csv", "mimeType": "text/csv", "buffer": DESIGN.encode("cp1254")}
    held.field("file").set_input_files(file)
    held.sees("import.points", added=5, in_file=5)
    held.look("import")
    held.tap("import.apply")
    held.until(lambda: held.page.url.endswith("#map"))


def connect(held, port):
    held.open("setup")
    held.tap("setup.new_caster")
    held.type(profile_name="tusaga", host=LOOPBACK, port=str(port), user=USER, password=PASSWORD)
    held.tap("setup.list_mounts")
    mount = held.button("VRS")
    held.look("setup-ntrip")
    mount.tap()
    held.tap("common.save")
    held.reads("NTRIP: tusaga")
    held.choose(first_source="tusaga")
    held.tap("setup.take_role")
    held.finds(".bar .fix.fixed")
    held.look("setup")


def measure(held):
    held.open("map")
    held.tap("measure.button")
    held.sees("common.required", label=held.words("measure.pole"))
    held.tap("codes.all")
    held.type(code="dut ağacı")
    held.look("pick")
    held.button(held.words("codes.use", code="dut ağacı")).tap()
    held.type(name="101", antenna_height="2,00")
    held.finds(".chip:not(.bad) summary").tap()
    held.sees("measure.in_force", rule=held.words("rule.detail-network-rtk"))
    held.finds("[data-check=technique].pass")
    held.finds(".chip summary").tap()
    held.look("measure")
    held.tap("measure.button")
    held.sees("stay.stored", name="101")
    held.look("stored")
    assert held.field("name").input_value() == "102"


def be_refused(held, own):
    change_step(own.receiver, satellites=4)
    held.finds("[data-check=satellites].fail")
    held.sees("remedy.satellites")
    held.tap("measure.button")
    held.sees("stay.epochs", good=0, wanted=3)
    current_clock().sleep(6)
    held.look("measuring")
    held.tap("stay.stop")
    held.sees("stay.refused", name="102")
    held.look("refused")
    assert "102" not in own.api.names("Meram%2012")
    held.type(reason="under the only tree")
    held.tap("stay.override")
    held.sees("verdict.non-compliant")
    change_step(own.receiver, satellites=None)


def stake_out(held, own):
    held.open("stakeout")
    held.sees("stakeout.done", done=0, count=5)
    held.look("stakeout")
    held.button("A1 10 m").tap()
    held.finds(".arrow")
    held.sees("way.east")
    held.look("arrow")
    walk_to(own, 7.8, 6.3)
    held.finds(".bulls-eye")
    held.sees("way.south")
    held.sees("stakeout.cut")
    held.look("bulls-eye")
    held.tap("stakeout.store")
    held.sees("stay.refused", name="A1-S1")
    held.look("outside")
    held.type(reason="a wall stands on it")
    held.tap("stakeout.keep")
    held.sees("stay.stored", name="A1-S1")
    held.sees("stakeout.outside")
    held.look("staked")
    left = own.api.get("jobs/Meram%2012/point", name="A1-S1")["staked"]["to_go"]
    found = left["easting"], left["northing"], left["fill"]
    assert found == pytest.approx((0.2, -0.3, -0.4), abs=0.04)


def run_a_static_session(held, own):
    held.open("static")
    held.type(point="P1", baseline="2,5", before_1="1,652")
    held.field("is_known").check()
    held.look("static")
    held.tap("static.start")
    held.sees("session.to_go")
    own.receiver.scenario = own.receiver.scenario.model_copy(update={"speed": 40})
    held.finds("[data-check=duration]")
    held.look("countdown")
    held.control("file.zip")
    own.receiver.scenario = own.receiver.scenario.model_copy(update={"speed": 1})
    held.sees("verdict.compliant")
    held.type(after_1="1,653")
    held.tap("common.save")
    held.finds("[data-check=height_disagreement].pass")
    held.look("session")
    with zipfile.ZipFile(io.BytesIO(held.saved("file.zip"))) as office:
        assert any("_MO.rnx" in name for name in office.namelist())


def export(held):
    held.open("export")
    held.choose(format="csv")
    held.tap("export.make")
    rows = held.saved("export.save", name="Meram 12.csv").decode().splitlines()
    held.look("export")
    by_name = {row.split(",")[0]: row for row in rows}
    place = [float(cell) for cell in by_name["101"].split(",")[1:3]]
    assert place == pytest.approx([EASTING, NORTHING], abs=0.04)
    assert "non-compliant" in by_name["102"]
    assert "OUT-OF-TOLERANCE" in by_name["A1-S1"]
