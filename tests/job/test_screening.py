import subprocess
import sys
from dataclasses import replace

from field_unit.job.auditing import screening
from field_unit.job.history import Action, event
from tests.surveying import measure

# In a process of its own, since a test's has threads, and so never forks.
SHARED_OUT = """
import os, sys
from pathlib import Path
from field_unit.job.auditing import screening
from field_unit.job.audit import audit_folder
screening._BATCH, screening._LEAST_TO_SHARE, os.sched_getaffinity = 2, 2, lambda _: {0, 1}
def screen(job, ids, real=screening._screen):
    Path(f"screened-by-{os.getppid()}").touch()
    return os._exit(1) if 5 in ids and sys.argv[1] == "dies" else real(job, ids)
screening._screen = screen
print(os.getpid(), *audit_folder(Path("site")).problems, sep="\\n")
"""


def test_workers_clear_only_what_recomputes_and_the_audit_outlives_one_that_dies(job, tmp_path):
    for name in range(1, 8):
        point = measure(job, str(name)).point
        if name in (2, 6):
            nudged = replace(point, coordinates=replace(point.coordinates, northing=1))
            job.record(Action.EDIT, event("renamed", name=point.name), {name: nudged})
    for fate in ("lives", "dies"):
        said = subprocess.check_output([sys.executable, "-c", SHARED_OUT, fate], text=True)
        parent, *problems = said.splitlines()
        assert [each.partition(":")[0] for each in problems] == ["Point 2", "Point 6"]
        assert (tmp_path / f"screened-by-{parent}").exists()


def test_a_worker_clears_nothing_in_a_job_that_has_changed(job):
    measure(job, "101")
    fingerprint = job.fingerprint
    assert screening._screen_afresh(job.folder, fingerprint, [1]).cleared == [1]
    measure(job, "102")
    assert screening._screen_afresh(job.folder, fingerprint, [1]).cleared == []


def test_an_audit_and_a_report_show_their_progress(job, cli, every_step_shown):
    measure(job)
    assert "Auditing: 100%" in cli("audit site").err
    assert "100%" in cli("points export site report.html").err
