import re
from dataclasses import replace

from field_unit.job.history import Action, event
from field_unit.reports.compliance import compliance_report
from tests.surveying import measure
from tests.wire import outputs


def text_of(job):
    return " ".join(re.sub(r"<[^>]+>", " ", compliance_report(job).decode()).split())


def test_every_check_is_shown_with_its_limit_and_article(job):
    point = measure(job).point
    text = text_of(job)
    assert compliance_report(job).count(b'<tr class="pass">') == len(point.checks)
    assert "Distance to the base 1000 m (declared) ≤ 5000 m art. 46, 47(1) pass" in text
    assert "amended on 4 October 2025" in text
    assert job.fingerprint in text


def test_an_override_shows_its_failure_and_reason(job):
    measure(job, run=outputs(3, quality=5), override="under a roof", replayed=True)
    text = text_of(job)
    assert "101: REPLAYED NON-COMPLIANT" in text
    assert "Solution float fixed house limit fail" in text
    assert "Override under a roof" in text


def test_users_text_stays_text(job):
    attack = "<script>{{7*7}}</script>"
    measure(job, attack, outputs(3, quality=5), code=attack, override=attack)
    page = compliance_report(job).decode()
    assert "<script" not in page
    assert page.count("&lt;script&gt;{{7*7}}") == 4


def test_a_report_never_vouches_for_an_altered_job(job):
    point = measure(job).point
    job.record(
        Action.EDIT,
        event("edited", name="101", changes=[]),
        {1: replace(point, coordinates=replace(point.coordinates, easting=1))},
    )
    assert "FAILS its audit" in text_of(job)


def test_it_can_be_had_in_turkish(job, cli, tmp_path):
    measure(job, "pass", outputs(3, quality=5), override="under a roof")
    cli("points export site rapor.html --language tr")
    text = " ".join(re.sub(r"<[^>]+>", " ", (tmp_path / "rapor.html").read_text()).split())
    assert "pass: UYGUN DEĞİL" in text
    assert "Baz uzunluğu 1000 m (beyan) ≤ 5000 m md. 46, 47(1) uygun" in text
    assert not re.search(
        r"\b(the|and|is|of)\b",
        text.partition("Uygunluk raporu: site")[2].partition("Uygunluk raporu")[2],
    )
