from pathlib import Path

from field_unit.job.job import Job


def test_an_archive_is_kept_and_a_damaged_one_is_refused(served, data):
    Path("jobs").mkdir()
    Job.create(Path("jobs/site"), "TM33")
    api, path = served().api, "jobs/site/processing"
    content = (data / "rinex/awkward/NPAZ3550.zip").read_bytes()
    assert "damaged" in api.refusal("PUT", f"{path}/files", content[:-30], name="cut.zip")
    api.call("PUT", f"{path}/files", content, name="npaz.zip")
    assert [each["name"] for each in api.get(path)["files"]] == ["npaz.zip"]
