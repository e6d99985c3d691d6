"""A running unit with a real correction stream: its delay against str2str, and what it costs."""

import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import cycle, islice
from pathlib import Path
from random import Random
from statistics import median, quantiles
from threading import Event, Thread
from time import perf_counter, sleep

from benchmarks.importing import job_from, point_file
from benchmarks.ratio import Ratio
from benchmarks.rig import RATE_HZ, Rig
from drivers.framing.framer import Framer
from drivers.framing.frames import Frame, RtcmFrame, joined
from drivers.rtcm.observations import read_header
from field_unit.controller.unit.client import ask_status
from field_unit.controller.unit.paths import UnitPaths

_FIELD_UNIT = sys.executable, "-m", "field_unit"
_SAMPLES = 400
_COST_SECONDS = 30


def ratios(data: Path, scratch: Path) -> Iterator[Ratio]:
    epochs, ours, theirs = _real_epochs(data), Rig(), Rig()
    source = f"ntrip://127.0.0.1:{theirs.port}/BASE"
    port = f"serial://{theirs.device.removeprefix('/dev/')}:115200"
    job = job_from(point_file(scratch, 20_000))
    export = *_FIELD_UNIT, "points", "export", job, scratch / "all.dxf"

    def solve() -> None:
        ours.output(next(solutions))
        sleep(1 / RATE_HZ)

    # With its timeout, str2str hangs up while it waits for the unit's cost to be measured.
    peer = "str2str", "-s", "0", "-in", source, "-out", port
    with _unit(ours, scratch) as pid, _running(*peer):
        theirs.connected.wait()
        solutions = ours.solutions()
        with _repeating(solve):
            yield from _cost(ours, pid, epochs)
            yield from _delays("", epochs[:_SAMPLES], ours, theirs)
            with _repeating(lambda: subprocess.run(export, check=True, capture_output=True)):
                yield from _delays(" during an export", epochs[-_SAMPLES:], ours, theirs)


def ratios_of_a_day(data: Path, scratch: Path) -> Iterator[Ratio]:
    """As fast as the unit takes it."""
    corrections, rig, resident = cycle(map(joined, _real_epochs(data))), Rig(), []
    with _unit(rig, scratch) as pid:
        rig.is_timing, solutions = False, rig.solutions()
        for _hour in range(24):
            for _second in range(3600):
                rig.cast(next(corrections))
                rig.output(b"".join(islice(solutions, RATE_HZ)))
            status = ask_status(UnitPaths.of(scratch / "unit.toml"))
            assert status["epoch"]["fix"] == "fixed", status
            resident.append(_megabytes(pid, "VmRSS"))
    yield Ratio("memory after a day over after an hour", resident[-1], resident[0], "MB", 0, 1.02)


def _cost(rig: Rig, pid: int, epochs: list[list[Frame]]) -> Iterator[Ratio]:
    def processor_seconds() -> float:
        threads = Path(f"/proc/{pid}/task").glob("*/schedstat")
        return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9

    before, start = processor_seconds(), perf_counter()
    for epoch in epochs[_SAMPLES : _SAMPLES + _COST_SECONDS]:
        rig.cast(joined(epoch))
        sleep(1)
    used, elapsed = processor_seconds() - before, perf_counter() - start
    yield Ratio("processor time over elapsed time at 10 Hz", used, elapsed, "s", at_most=0.03)
    yield Ratio("peak memory over its limit", _megabytes(pid, "VmHWM"), 100, "MB", at_most=1)


def _delays(when: str, epochs: list[list[Frame]], *rigs: Rig) -> Iterator[Ratio]:
    """To an epoch's last byte. The pauses are random, so that no polling falls into step."""
    delays: list[list[float]] = [[] for _ in rigs]
    pause = Random(1).uniform
    for epoch in epochs:
        for rig, measured in zip(rigs, delays, strict=True):
            data, last = joined(epoch), epoch[-1].raw
            rig.arrivals.clear()
            sent = perf_counter()
            rig.cast(data)
            while last not in rig.arrivals:
                assert perf_counter() - sent < 10, "a correction never arrived"
                sleep(pause(0.015, 0.035))
            measured.append(1000 * (rig.arrivals[last] - sent))
    medians, worst = map(median, delays), (quantiles(each, n=100)[-1] for each in delays)
    for name, (ours, theirs) in (("median", medians), ("p99", worst)):
        yield Ratio(f"{name} delay over str2str's{when}", ours, theirs, "ms", at_most=1)


def _real_epochs(data: Path) -> list[list[Frame]]:
    epochs: list[list[Frame]] = [[]]
    for frame in Framer().feed((data / "rtcm3/netr9_santodomingo_msm7_14min.rtcm3").read_bytes()):
        epochs[-1].append(frame)
        if isinstance(frame, RtcmFrame) and (of := read_header(frame)) and not of.more_follow:
            epochs.append([])
    return epochs[:-1]


@contextmanager
def _unit(rig: Rig, folder: Path) -> Iterator[int]:
    settings = folder / "unit.toml"
    settings.write_text(
        f'[receiver]\nsource = "{rig.device}"\nbaud = 115200\nrate = {RATE_HZ}\n'
        '[rover]\ncorrections = ["bench"]\n'
        f'[ntrip.bench]\nhost = "127.0.0.1"\nport = {rig.port}\nmount = "BASE"\n'
    )
    with _running(*_FIELD_UNIT, "serve", "--config", str(settings)) as pid:
        rig.connected.wait()
        while not ask_status(UnitPaths.of(settings))["receiver"]["configured"]:
            sleep(0.1)
        yield pid


@contextmanager
def _running(*command: str) -> Iterator[int]:
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        try:
            yield process.pid
        finally:
            process.kill()


@contextmanager
def _repeating(work: Callable[[], object]) -> Iterator[None]:
    def repeat() -> None:
        while not done.is_set():
            work()

    done, thread = Event(), Thread(target=repeat)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def _megabytes(pid: int, field: str) -> float:
    return int(Path(f"/proc/{pid}/status").read_text().split(f"{field}:")[1].split()[0]) / 1000
