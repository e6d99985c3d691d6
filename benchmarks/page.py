"""Whether the map keeps up with a finger, on a processor slowed to a cheap phone's."""

import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import mean

from playwright.sync_api import Error, Page, sync_playwright

from benchmarks.drawings import drawing_of
from benchmarks.importing import job_from, point_file
from benchmarks.ratio import Ratio

_SLOWDOWN, _FRAMES = 4, 240
# The time between frames, while each one zooms the whole job a little. The map never rests, so
# the time holds all its repainting.
_ZOOMING = """async (frames) => {
  const canvas = document.querySelector(".map canvas"), times = [];
  for (let frame = 0; frame <= frames; frame++) {
    canvas.dispatchEvent(new WheelEvent("wheel", { deltaY: frame % 20 < 10 ? 9 : -9 }));
    times.push(await new Promise(requestAnimationFrame));
  }
  return times.slice(1).map((time, at) => time - times[at]);
}"""


def ratios(_data: Path, scratch: Path) -> Iterator[Ratio]:
    many, few = (_frame_milliseconds(point_file(scratch, count)) for count in (20_000, 20))
    yield Ratio("a frame of the map with 20 000 points over 20", many, few, "ms", at_most=2.1)
    for kind, sides in (("LINEs", 1), ("polylines of 10", 10)):
        many, few = (_frame_milliseconds(drawing_of(scratch, n, sides)) for n in (50_000, 20))
        yield Ratio(f"a frame with 50 000 segments as {kind} over 20", many, few, "ms", at_most=2)


def _frame_milliseconds(file: Path) -> float:
    """The mean, so that one long frame among many short ones counts in full."""
    with socket.create_server(("127.0.0.1", 0)) as trial:
        port = trial.getsockname()[1]
    settings, job = file.with_suffix(".toml"), job_from(file)
    settings.write_text(f'job = "{job}"\n[receiver]\nsource = "sim"\n[page]\nport = {port}\n')
    command = [sys.executable, "-m", "field_unit", "serve", "--config", str(settings)]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as unit, sync_playwright() as driver:
        try:
            browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
            page = browser.new_page(viewport={"width": 360, "height": 740}, device_scale_factor=2)
            _open(page, f"http://127.0.0.1:{port}/")
            page.get_by_role("button", name="Kerb").wait_for()  # it comes with the job
            page.get_by_label("Show all").click()
            page.locator(".map[aria-busy=false]").wait_for()
            slowing = page.context.new_cdp_session(page)
            slowing.send("Emulation.setCPUThrottlingRate", {"rate": _SLOWDOWN})
            return float(mean(page.evaluate(_ZOOMING, _FRAMES)))
        finally:
            unit.terminate()


def _open(page: Page, url: str) -> None:
    for _ in range(100):
        try:
            page.goto(url)
        except Error:
            time.sleep(0.2)
        else:
            return
