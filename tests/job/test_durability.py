"""No confirmed point is lost, whatever happens to the process or the disk."""

import json
import os
import random
import subprocess
import sys
import time
from pathlib import Path

import pytest

from field_unit.api import audit_job, read_job
from field_unit.job.job import Job

ROOT = Path(__file__).parents[2]
STORE = [sys.executable, "-m", "tests.job.store_points"]
CAPTURED = {"cwd": ROOT, "text": True, "stdout": subprocess.PIPE}


@pytest.fixture
def site(tmp_path):
    Job.create(tmp_path / "site", "TM33")
    return tmp_path / "site"


def assert_holds(site, confirmed):
    assert confirmed
    assert set(confirmed) <= {point.name for point in read_job(site)}
    assert audit_job(site) == []


@pytest.mark.slow
def test_killed_at_random_moments(site):
    dice, confirmed = random.Random(2), []
    for life in range(15):
        with subprocess.Popen([*STORE, site, f"life{life}", "99999"], **CAPTURED) as process:
            confirmed.append(process.stdout.readline().strip())
            time.sleep(dice.uniform(0, 0.08))
            process.kill()
            confirmed += process.stdout.read().split()
    assert_holds(site, confirmed)


@pytest.mark.slow
def test_two_programs_store_at_once(site):
    processes = [subprocess.Popen([*STORE, site, name, "30"], **CAPTURED) for name in "ab"]
    confirmed = [name for process in processes for name in process.communicate()[0].split()]
    assert len(confirmed) == 60
    assert_holds(site, confirmed)


def full_disks():
    """How to leave a little room, then none. A real small disk needs user namespaces."""
    yield pytest.param([], "ulimit -S -f 300", "ulimit -S -f 0", id="file size limit")
    private = ["unshare", "--map-root-user", "--mount"]
    if subprocess.run(["env", *private, "true"], capture_output=True).returncode == 0:
        mount, fill = "mount -t tmpfs -o size=300k card card", "cat /dev/zero > card/photos"
        yield pytest.param(private, mount, fill, id="tmpfs")


@pytest.mark.parametrize(("prefix", "shrink", "fill"), list(full_disks()))
@pytest.mark.slow
def test_a_full_card_loses_no_point_and_still_lists_them(site, tmp_path, prefix, shrink, fill):
    script = f"""
        mkdir card && {shrink} && cp -r site card/site
        "$0" -m tests.job.store_points card/site p 999
        ({fill}; "$0" -m field_unit points list card/site --json)
        ulimit -S -f unlimited; cp -r card/site rescued
    """
    result = subprocess.run(
        [*prefix, "sh", "-c", script, sys.executable],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    *confirmed, listed = result.stdout.splitlines()
    assert "full or failing disk" in result.stderr
    assert [point["name"] for point in json.loads(listed)] == confirmed
    assert_holds(tmp_path / "rescued", confirmed)
