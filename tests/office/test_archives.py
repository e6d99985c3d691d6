"""A processing whose files come in one archive."""

from pathlib import Path

import pytest

from drivers.ellipsoid import Geodetic
from tests.campaigns import MARKS, MORNING, capture, control_csv
from tests.rinex.samples import lzw, saved, zipped

KNYA = Geodetic(37.955, 32.515, 1040)


@pytest.mark.slow
def test_an_archive_gives_what_its_files_give(cli, solved_campaign):
    control = saved(control_csv({"KNYA": KNYA, "N1": MARKS["N1"]}).encode(), "control.csv")
    command = "rinex --json --output ref --marker KNYA --antenna SIM --antenna-height 0.1"
    reference = Path(cli(command, capture("k.ubx", KNYA, 0.1, MORNING, 650)).json["observation"])
    inner = zipped({f"{reference.name}.Z": lzw(reference.read_bytes())})
    archive = saved(zipped({"2026/KNYA.zip": inner, "control.csv": control.read_bytes()}), "a.zip")
    without = [f"--without={each}" for each in "245678"]
    packed, loose = (
        cli("process site --json", *files, *without).json["baselines"]
        for files in ([archive], [control, reference])
    )
    assert packed == loose
    assert "3-KNYA.1" in [each["id"] for each in packed if each["use"] == "used"]
