"""A simulated control survey near Konya, logged as real sessions."""

import shutil
from datetime import UTC, datetime, timedelta
from pathlib import Path

from pyubx2 import UBXMessage

from drivers.ellipsoid import Geodetic
from field_unit.cli.main import run
from field_unit.rules.book import RuleBook
from field_unit.simulator.makes.ublox.receiver import VirtualF9P
from field_unit.simulator.nmea_output import SENTENCES
from field_unit.simulator.scenario import Scenario
from tests.sharing import made_once

MORNING = datetime(2026, 4, 13, 7, 59, 42, tzinfo=UTC)  # 08:00 in GPS time
EPOCH = 2026.2805
VELOCITY = -0.011, 0.004, 0.013
# Where the marks are on that day.
MARKS = {
    "N1": Geodetic(37.950, 32.500, 1050),
    "N2": Geodetic(37.972, 32.531, 1092),
    "P1": Geodetic(37.969, 32.504, 1071),
    "P2": Geodetic(37.953, 32.527, 1044),
}


def in_2005(mark):
    return [
        axis - (EPOCH - 2005) * rate for axis, rate in zip(mark.to_ecef(), VELOCITY, strict=True)
    ]


def control_csv(marks):
    rows = (
        ",".join(map(str, [name, *in_2005(mark), *VELOCITY, "tusaga"]))
        for name, mark in marks.items()
    )
    return "name,x,y,z,vx,vy,vz,kind\n" + "\n".join(rows)


def capture(path, mark, height, start, seconds, period=1):
    """Simulated only once, however many tests ask for the same."""

    def simulate(folder):
        scenario = {
            "steps": [{"mark": mark}],
            "antenna_height": height,
            "seed": round(1000 * height),
        }
        receiver = VirtualF9P(Scenario.model_validate(scenario), start)
        receiver.receive(raw_only(period))
        epochs = (receiver.next_epoch() for _ in range(seconds // period))
        (folder / "raw.ubx").write_bytes(b"".join(epochs))

    name = "_".join(map(str, ["capture", *mark, round(height, 4), start, seconds, period]))
    shutil.copy(made_once(name, simulate) / "raw.ubx", path)
    return path


def raw_only(period):
    """NAV-SAT is slow to make, and only a session, which is logged at 1 Hz, needs it."""
    rates = {f"NMEA_ID_{name}": 0 for name in SENTENCES} | {"UBX_NAV_SAT": int(period == 1)}
    rates |= dict.fromkeys(["UBX_RXM_RAWX", "UBX_RXM_SFRBX", "UBX_NAV_PVT"], 1)
    keys = [(f"CFG_MSGOUT_{name}_UART1", rate) for name, rate in rates.items()]
    return UBXMessage.config_set(1, 0, [*keys, ("CFG_RATE_MEAS", 1000 * period)]).serialize()


def log_session(job, name, mark, height, hours, *more, is_known):
    raw = capture(job.parent / "raw.ubx", mark, height, MORNING + timedelta(hours=hours), 650)
    form = f"--rule traverse-static --baseline-km 4 --before {height:.3f} --antenna SIM"
    form += " --known" * is_known
    assert (
        run(["static", "start", str(job), name, "--receiver", str(raw), *form.split(), *more]) == 0
    )


def observe(folder):
    """Two sessions of all four stations, at other heights in the second: sessions 1 to 8."""
    job = folder / "site"
    run(["job", "new", str(job), "--crs", "TM33"])
    for hours in (0, 1):
        for at, (name, mark) in enumerate(MARKS.items()):
            height = 1.4 + 0.05 * at + 0.21 * hours
            log_session(job, name, mark, height, hours, is_known=name[0] == "N")
    (folder / "control.csv").write_text(control_csv({name: MARKS[name] for name in ("N1", "N2")}))


def solve(folder):
    """Processes the campaign, which leaves its baselines in the job's cache."""
    shutil.copytree(made_once("campaign", observe), folder, dirs_exist_ok=True)
    assert run(["process", str(folder / "site"), str(folder / "control.csv")]) == 0


def short_rule_for(point_class):
    """A book in which the campaign's ten minutes give a point of this class; of any, if None."""
    before, rule, after = RuleBook.load().text.partition("[static.traverse-static]")
    line = f'point_class = "{point_class}"' if point_class else ""
    text = before + rule + after.replace('point_class = "traverse"', line, 1)
    (path := Path("short.toml")).write_text(text, "utf-8")
    return path


def by_name(result):
    return {point["name"]: point for point in result.json["points"]}


def missed(point):
    return [check["id"] for check in point["checks"] if check["status"] != "pass"]
