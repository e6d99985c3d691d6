import asyncio
from contextlib import asynccontextmanager

import pytest

from field_unit.cli.unit.demo import run_demo
from field_unit.controller.tasks import stop
from field_unit.job.job import Job
from field_unit.job.lines import get_line, labels, place
from tests.background import free_port, when_listening
from tests.handhelds import Api


@asynccontextmanager
async def demo(folder, port):
    task = asyncio.create_task(run_demo(folder, port, opens_browser=False))
    yield
    await stop(task)


def test_the_page_comes_first_then_a_fix_by_radio_beside_a_parcel(background, clock, tmp_path, cli):
    port, began = free_port(), clock.time()
    background.start(demo(tmp_path / "demo", port))
    when_listening(port)
    assert clock.time() - began < 1

    api = Api(port)
    now = api.when(lambda now: now["epoch"]["fix"] == "fixed")
    assert clock.time() - began < 7
    assert (now["corrections"]["active"], now["pole"]["antenna_height"]) == ("radio", 2)

    folder = tmp_path / "demo/jobs/Konya"
    with Job.open(folder) as job:
        parcel = place(job, get_line(job, "1453/7")[1])
        assert "Lale Sokak" in [label.text for label in labels(job)]
        assert {point.cautions for point in job.points()} == {("SIMULATED",)}
    assert (parcel.line.code, round(parcel.polyline.area)) == ("PARSEL", 503)
    assert cli("audit", folder).code == 0

    corner, here = parcel.polyline.vertices[2], now["here"]
    api.post(
        "demo", east=corner.easting - here["easting"], north=corner.northing - here["northing"]
    )
    clock.sleep(0.1)
    here = api.get("status")["here"]
    assert (here["easting"], here["northing"]) == pytest.approx(corner.grid, abs=0.02)
