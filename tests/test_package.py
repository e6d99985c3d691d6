import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.background import PATIENCE_SECONDS, free_port, when_listening
from tests.handhelds import Api

ROOT = Path(__file__).parents[1]


@pytest.mark.longest
def test_the_wheel_runs_the_demo_outside_the_checkout(tmp_path, spawn):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "installed")
    # Ahead of the checkout, which an editable install puts at the end of the path.
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "installed")}

    def python(*arguments):
        command = [sys.executable, *arguments]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)

    assert str(tmp_path) in python("-c", "import drivers; print(drivers.__file__)")
    port = free_port()
    demo = ["-m", "field_unit", "demo", "--folder", "demo", "--port", port, "--no-browser"]
    process = spawn(sys.executable, *demo, cwd=tmp_path, env=environment)
    when_listening(port)
    api = Api(port)
    assert api.request("GET", "/page/screens/map.js").status == 200
    api.when(lambda now: now["epoch"]["fix"] == "fixed" and now["corrections"]["active"] == "radio")

    point = api.measure("101")["point"]
    assert (point["verdict"], point["origin"]) == ("compliant", "simulated")
    api.put("stakeout", name="P2")
    to_go = api.when(lambda now: now["stakeout"]["to_go"])["stakeout"]["to_go"]
    api.post("demo", east=to_go["easting"], north=to_go["northing"])
    api.when(lambda now: now["stakeout"]["to_go"]["distance"] < 0.1)
    api.post("demo", faults={"trees": True})
    api.when(lambda now: now["epoch"]["fix"] == "float")
    process.terminate()
    assert process.wait(PATIENCE_SECONDS) == 0
