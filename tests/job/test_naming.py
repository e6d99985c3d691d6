from dataclasses import replace
from pathlib import Path

from field_unit.job.history import Action, event
from field_unit.survey.stakeout import Target
from tests.surveying import measure


def import_names(cli, job, *names):
    rows = (f"{name},{456053 + at},4202066\n" for at, name in enumerate(names))
    Path("office.csv").write_text("name,Y,X\n" + "".join(rows))
    assert cli("points import", job.folder, "office.csv").code == 0


def following(cli, job, *options):
    return cli("points next-name", job.folder, *options).out.strip()


def test_the_surveyors_series_goes_on_past_designs_and_stakes(cli, job):
    measure(job, "44")
    import_names(cli, job, "1453/1", "5001", "P17")
    measure(job, "1453/1-S1")
    measure(job, "9000")
    subject, stake = job.get("9000")
    staked = replace(stake, target=Target("5001", stake.coordinates))
    job.record(Action.EDIT, event("measured", name="9000"), {subject: staked})
    assert following(cli, job) == "45"
    assert following(cli, job, "--class", "traverse") == "P18"
    import_names(cli, job, "45", "46")
    assert following(cli, job) == "47"


def test_with_none_of_ones_own_it_follows_the_jobs_plain_numbers(cli, job):
    import_names(cli, job, "44", "1453/1")
    assert following(cli, job) == "45"
