"""RINEX to import: simulated, and then edited as other makers and their users would have it."""

import re
import shutil
from datetime import timedelta
from pathlib import Path

from field_unit.cli.main import run
from tests.campaigns import MARKS, MORNING, capture
from tests.sharing import made_once

OBS, NAV = Path("p1.obs"), Path("p1.nav")


def simulated(name="p1", mark=MARKS["P1"], height=1.5, hours=0, seconds=700, period=10):
    """Writes NAME.obs and NAME.nav, whose header has that height."""

    def convert(folder):
        start = MORNING + timedelta(hours=hours)
        raw = capture(folder / "raw.ubx", mark, height, start, seconds, period)
        options = f"--marker P1 --antenna-height {height} --antenna SIM --observer Gozlemci"
        assert run(["rinex", str(raw), "--output", str(folder), *options.split()]) == 0

    made = made_once("_".join(map(str, ["rinex", *mark, height, hours, seconds, period])), convert)
    for pattern, suffix in {"*O.rnx": "obs", "*N.rnx": "nav"}.items():
        shutil.copy(next(made.glob(pattern)), f"{name}.{suffix}")
    return Path(f"{name}.obs"), Path(f"{name}.nav")


def rewrite(path, label, content):
    """Replaces the header's lines of that label; with None, removes them."""
    line = "" if content is None else f"{content:<60}{label}\n"
    path.write_text(re.sub(rf"(?m)^.{{60}}{re.escape(label)} *\n", line, path.read_text()))
    return path


def with_eccentricity(path, up, east=0, north=0):
    return rewrite(path, "ANTENNA: DELTA H/E/N", f"{up:14.4f}{east:14.4f}{north:14.4f}")


def excerpt(path, name, start, stop=None):
    """A file of those epochs, under the same header."""
    header, *epochs = re.split(r"(?m)^(?=> )", path.read_text())
    Path(name).write_text(header + "".join(epochs[start:stop]))
    return Path(name)
