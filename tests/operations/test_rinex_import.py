"""Sessions from anyone's RINEX."""

import gzip
import shutil
import zipfile
from pathlib import Path

import pytest

from drivers.errors import StorageError
from field_unit.job.sessions import Sessions
from field_unit.office.occupations import StationOccupation, session_occupations
from field_unit.operations.static import rinex_files
from field_unit.operations.static.amending import share_orbits
from field_unit.operations.transfer import back_up
from field_unit.rules.book import RuleBook
from tests import campaigns
from tests.campaigns import MARKS, by_name, missed
from tests.rinex_sessions import NAV, OBS, excerpt, rewrite, simulated, with_eccentricity
from tests.sharing import made_once
from tests.wire import moved

TRAVERSE = "--rule traverse-static"


@pytest.fixture(autouse=True)
def _files_and_job(job):
    simulated()


@pytest.fixture
def imports(cli):
    return lambda words, point="P1": cli(f"static import site {words} --point {point} --json")


def occupations(without=()):
    found = list(session_occupations(Sessions(Path("site")), without))
    kept = [each for each in found if isinstance(each, StationOccupation)]
    return kept, " ".join(str(each) for each in found if each not in kept)


def page(session, kind):
    return Path(session["files"][kind]).read_text()


def by_id(document):
    return {each["id"]: (each["status"], each["measured"]) for each in document["checks"]}


def test_it_is_judged_as_qc_judges_and_keeps_the_users_files(imports, cli):
    form = f"{TRAVERSE} --before 1.501 --after 1.499"
    session = imports(f"p1.nav p1.obs {form}").json
    assert (session["verdict"], session["origin"]) == ("compliant", "simulated")
    assert (
        by_id(session).items() >= by_id(cli(f"qc p1.obs --nav p1.nav {form} --json").json).items()
    )
    assert by_id(session)["duration"] == ("pass", 690)
    assert (session["antenna"], session["observer"]) == ("SIM NONE", "Gozlemci")
    assert [Path(each).read_bytes() for each in session["raw"]] == [
        OBS.read_bytes(),
        NAV.read_bytes(),
    ]
    with zipfile.ZipFile(session["files"]["zip"]) as zipped:
        assert zipped.read("p1.obs") == OBS.read_bytes()
        assert len(zipped.namelist()) == len(set(zipped.namelist())) == 7
    assert "SIMULATED" in page(session, "record")
    assert "ended: it was imported from RINEX" in cli("history site").out
    assert cli("audit site").code == 0


def test_another_makers_header_fills_in_what_the_form_leaves_out(imports, data):
    files = " ".join(map(str, (data / "rinex/formats").glob("KMS3*")))
    result = imports(f"{files} --observer Ayşe --antenna TRM57971.00", "P7")
    session = result.json
    assert (result.code, session["verdict"], session["origin"]) == (0, "unchecked", "measured")
    assert (session["observer"], session["antenna"]) == ("Ayşe", "TRM57971.00")
    assert (session["interval"], session["imported"]["receiver"]) == (30, "SEPT POLARX5")
    assert "names the antenna ASH701945E_M NONE" in result.err
    assert "names the marker 'KMS3'" in result.err
    assert "SEPT POLARX5" in page(session, "record")


def test_a_file_that_misses_its_rule_is_kept_as_non_compliant(imports):
    result = imports("p1.obs p1.nav --rule c3-static --baseline-km 4 --before 1.5 --after 1.5")
    assert (result.code, missed(result.json)) == (1, ["duration"])


def test_orbits_can_come_later_and_be_taken_back(imports, cli):
    session = imports(f"p1.obs {TRAVERSE}").json
    assert (session["verdict"], missed(session)) == ("incomplete", ["satellites", "duration"])
    assert "static edit JOB 1 --nav" in session["problem"]
    assert "static edit JOB 1 --nav" in occupations()[1]
    _, late = simulated("late", hours=12, seconds=60)
    assert "no orbits for the session's time" in cli(f"static edit site --nav {late}").err

    session = cli("static edit site --nav p1.nav --json").json
    assert (session["verdict"], session["problem"]) == ("compliant", None)
    assert cli("audit site").code == 0
    for step, verdict in {"undo": "incomplete", "redo": "compliant"}.items():
        cli(f"{step} site")
        session = cli("static status site --json").json
        assert (session["verdict"], session["verdict"].upper() in page(session, "record")) == (
            verdict,
            True,
        )
        assert cli("audit site").code == 0


def test_a_processings_navigation_files_go_to_the_sessions_that_lack_orbits(imports, cli):
    imports(f"p1.obs {TRAVERSE}")
    inputs = [NAV, simulated("late", hours=12, seconds=60)[1], OBS]
    (note,) = share_orbits(Path("site"), inputs)
    assert "given p1.nav and judged again" in str(note)
    assert occupations()[0][0].session.verdict == "compliant"
    assert share_orbits(Path("site"), inputs) == []


def test_a_rule_can_come_later_but_other_rinex_cannot(imports, cli):
    assert imports("p1.obs --nav p1.nav").json["verdict"] == "unchecked"
    assert cli("static edit site --rule none --observer X").code == 2
    assert cli("static edit site --rinex-version 2.11").code == 2
    session = cli(f"static edit site {TRAVERSE} --json").json
    assert (session["verdict"], session["observer"]) == ("compliant", "Gozlemci")
    assert cli("audit site").code == 0


@pytest.mark.parametrize("name", ["-Unknown-", "NONE", "ADVNULLANTENNA"])
def test_a_placeholder_in_the_header_or_the_form_is_no_antenna(imports, cli, name):
    rewrite(OBS, "ANT # / TYPE", f"{'':20}{name}")
    result = imports("p1.obs p1.nav")
    assert (result.json["antenna"], "No antenna model" in result.err) == ("", True)
    assert cli("static", "edit", "site", f"--antenna={name}", "--json").json["antenna"] == name
    assert occupations()[0][0].recording.antenna == ""


def test_the_headers_height_is_used_but_is_no_reading(imports, cli):
    with_eccentricity(OBS, 1.5, east=0.02, north=-0.03)
    session = imports("p1.obs p1.nav --rule c3-static").json
    assert session["antenna_height"] == 1.5
    assert {"heights_before", "heights_after"} < set(missed(session))
    assert "the header’s</dd>" in page(session, "record")
    assert "+0.0200 m, -0.0300 m" in page(session, "record")
    assert occupations()[0][0].recording.eccentricity == (0.02, -0.03, 1.5)

    session = cli("static edit site --before 1.502 --json").json
    assert "the header’s</dd>" not in page(session, "record")
    assert occupations()[0][0].recording.eccentricity == (0.02, -0.03, 1.502)


@pytest.mark.parametrize(("rule", "failed"), [(TRAVERSE, ["header_height"]), ("", [])])
def test_readings_that_disagree_with_the_header_are_told(imports, rule, failed):
    result = imports(f"p1.obs p1.nav {rule} --before 1.7")
    assert "1.7000 m, and its RINEX header says 1.5000 m" in result.err
    assert "header says 1.5000 m" in result.json["problem"]
    assert missed(result.json) == failed
    assert "header says 1.5000 m" in str(occupations()[0][0].fault)


def test_a_height_of_zero_is_used_with_a_warning_until_there_are_readings(imports, cli):
    with_eccentricity(OBS, 0)
    result = imports(f"p1.obs p1.nav {TRAVERSE}")
    assert missed(result.json) == ["heights"]
    assert "height of zero" in result.err
    assert "height of zero" in occupations()[1]
    assert cli("static edit site --before 1.5 --json").json["verdict"] == "compliant"
    assert occupations()[1] == ""


@pytest.mark.parametrize(
    "comment", [None, "The antenna height was not given, and is written as zero"]
)
def test_a_file_with_no_height_is_not_processed(imports, comment):
    if comment:
        rewrite(with_eccentricity(OBS, 0), "COMMENT", comment)
    else:
        rewrite(OBS, "ANTENNA: DELTA H/E/N", None)
    assert imports("p1.obs p1.nav").json["antenna_height"] is None
    assert occupations() == (
        [],
        "Session 1 is left out, since it lacks its point's name or antenna height.",
    )


def test_hourly_files_in_any_order_are_one_session(imports, cli):
    excerpt(OBS, "b.obs", 0, 31)  # which ends with the next one's first epoch
    Path("a.obs").write_bytes(gzip.compress(excerpt(OBS, "a.obs", 30).read_bytes()))
    session = imports(f"a.obs p1.nav b.obs {TRAVERSE}").json
    assert session["imported"]["observations"] == ["b.obs", "a.obs"]
    assert (session["verdict"], by_id(session)["duration"][1]) == ("compliant", 690)
    assert "70 at 10 s, 100.0% of those due" in page(session, "quality")
    assert len(occupations()[0][0].recording.times) == 70
    assert cli("audit site").code == 0


def test_the_longest_break_between_files_is_also_one_that_processing_joins(imports):
    excerpt(OBS, "a.obs", 0, 5)
    excerpt(OBS, "b.obs", 65)
    assert "10 minutes are missing" in imports("a.obs b.obs").err
    excerpt(OBS, "b.obs", 64)
    assert len(imports("a.obs b.obs").json["gaps"]) == 1
    assert len(occupations()[0][0].recording.times) == 11


def test_an_antenna_that_was_moved_between_two_files_fails(imports):
    other, _ = simulated("other", moved(MARKS["P1"], east=40))
    header = OBS.read_text().partition("> ")[0]
    later = excerpt(other, "b.obs", 35)
    later.write_text(header + "> " + later.read_text().partition("> ")[2])
    session = imports(f"{excerpt(OBS, 'a.obs', 0, 35)} b.obs p1.nav {TRAVERSE}").json
    assert missed(session) == ["movement"]


@pytest.mark.parametrize(
    ("label", "content", "told"),
    [
        ("MARKER NAME", "P2", "differ in the marker: P1 and P2"),
        ("ANT # / TYPE", f"{'':20}TRM57971.00     NONE", "differ in the antenna:"),
        ("ANTENNA: DELTA H/E/N", "1.6 0 0", "height: 1.5000 m and 1.6000 m"),
        ("ANTENNA: DELTA H/E/N", "1.5 0.1 0", "differ in the eccentricity"),
        ("REC # / TYPE / VERS", f"{'7':20}LEICA GR50", "differ in the receiver"),
        ("COMMENT", None, "origin: simulated and measured"),
        ("APPROX POSITION XYZ", "4247330.3 2705847.8 3902608.6", " m apart"),
        ("END OF HEADER", None, "no whole RINEX header"),
    ],
)
def test_files_of_two_set_ups_are_refused_and_leave_nothing(imports, label, content, told):
    excerpt(OBS, "a.obs", 0, 5)
    rewrite(excerpt(OBS, "b.obs", 5, 10), label, content)
    result = imports("a.obs b.obs")
    assert (result.code, told in result.err) == (2, True), result.err
    assert not Path("site/sessions").exists()


def test_what_makes_no_session_is_refused(imports, monkeypatch):
    excerpt(OBS, "empty.obs", 0, 0)
    excerpt(OBS, "part.obs", 10, 20)
    with_eccentricity(excerpt(OBS, "tall.obs", 0), 1500)
    Path("codes.obs").write_text(
        OBS.read_text().replace(" L1", " X1").replace(" L2", " X2").replace(" L7", " X7")
    )
    Path("notes.txt").write_text("P1 1.5")
    Path("void.obs").touch()
    for files, told in {
        "p1.nav": "None of the files holds observations",
        "empty.obs": "holds no observations",
        "codes.obs": "both code and carrier phase",
        "p1.obs part.obs": "cover the same time",
        "tall.obs": "antenna height of 1500 m",
        "notes.txt": "is not RINEX",
        "void.obs": "no whole RINEX header",
        "p1.obs --nav absent.nav": "Cannot read absent.nav",
        "p1.obs " * 101: "at most 100 files",
    }.items():
        assert told in imports(files).err
    assert not Path("site/sessions").exists()

    monkeypatch.setattr(
        rinex_files, "copyfileobj", lambda source, copy: copy.write(source.read(99))
    )
    assert "changed while it was being read" in imports("p1.obs").err
    assert list(Path("site/sessions").iterdir()) == []


def test_the_same_observations_come_in_again_only_when_asked(imports):
    imports("p1.obs p1.nav")
    Path("packed.gz").write_bytes(gzip.compress(OBS.read_bytes()))
    excerpt(OBS, "part.obs", 10)
    for files, point in [("p1.obs", "P2"), ("packed.gz", "P2"), ("part.obs", "P1")]:
        assert imports(files, point).json["code"] == "already_imported"
    assert imports(f"{simulated('p2', MARKS['P2'])[0]} p1.nav", "P2").code == 0

    assert "takes the place of session 1" in imports("part.obs p1.nav --again").err
    kept, notes = occupations()
    assert [each.id for each in kept] == ["2", "3"]
    assert "imported again as session 3" in notes
    assert [each.id for each in occupations({"3"})[0]] == ["1", "2"]


@pytest.mark.parametrize("name", ["session.json", "record.html", ".gizli", "job.sqlite", "Ş 1:a"])
def test_a_file_of_any_name_is_kept_and_backed_up(cli, name):
    shutil.copy(OBS, name)
    assert cli("static import site --point P1", name).code == 0
    cli("static edit site --point P2")
    back_up(Path("site"), Path("backup.zip"))
    shutil.unpack_archive("backup.zip", "restored")
    assert cli("audit restored/site").code == 0


def test_a_changed_byte_is_noticed_and_never_processed(imports, cli):
    kept = Path(imports(f"p1.obs p1.nav {TRAVERSE}").json["raw"][0])
    kept.write_text(kept.read_text().replace("Gozlemci", "Gozlemce"))
    assert cli("audit site --json").json["problems"] == ["Session 1: p1.obs is missing or altered."]
    with pytest.raises(StorageError, match="missing or altered"):
        occupations()
    for change in ("--rule c3-static", "--notes x"):
        assert "p1.obs is missing or altered" in cli(f"static edit site {change}").err
    shutil.copy(OBS, kept)
    assert cli("static pack site").code == cli("audit site").code == 0


def test_another_book_counts_its_files_again(imports, cli):
    imports(f"p1.obs p1.nav {TRAVERSE}")
    text = RuleBook.load().text.replace("min_elevation = 10", "min_elevation = 45")
    Path("high.toml").write_text(text.replace('edition = "2018"', 'edition = "2025"'))
    cli("rejudge site --rule-book high.toml --apply")
    assert "duration" in missed(cli("static status site --json").json)
    assert cli("audit site").code == 0
    cli("undo site")
    assert cli("static status site --json").json["verdict"] == "compliant"


def test_a_cards_log_is_not_taken_for_rinex(imports):
    log = campaigns.capture(Path("0001.ubx"), MARKS["P1"], 1.5, campaigns.MORNING, 60, 10)
    assert imports(log).json["code"] == "no_pocket_plan"


@pytest.mark.slow
def test_two_imports_pair_up_while_they_have_one_rule(imports, cli):
    for hours, height in [(0, 1.5), (1, 1.7)]:
        simulated(height=height, hours=hours, seconds=1830, period=15)
        session = imports(f"p1.obs p1.nav --rule c2-static --before {height} --after {height}").json
        assert missed(session) == ["height_change"] * (hours == 0)
    assert [each["verdict"] for each in cli("static list site --json").json] == ["compliant"] * 2
    cli("static edit site 2 --rule c3-static")
    assert "INCOMPLETE" in page(cli("static status site 1 --json").json, "record")


@pytest.mark.slow
def test_our_own_office_files_give_the_same_point_in_another_job(campaign_elsewhere, cli):
    first = by_name(cli("process logged/site logged/control.csv --json"))["P1"]
    for session in cli("static list logged/site --json").json:
        shutil.unpack_archive(session["files"]["zip"], folder := Path(str(session["session"])))
        form = (
            f"--point {session['point']} {TRAVERSE} --baseline-km 4"
            + " --known" * session["is_known"]
        )
        assert cli(f"static import site {form}", *folder.glob("*.rnx")).code == 0
    assert "logged here" in cli("static edit logged/site 1 --nav p1.nav").err

    point = by_name(cli("process site logged/control.csv --accept --json"))["P1"]
    assert (point["verdict"], point["origin"]) == ("compliant", "simulated")
    for axis in ("easting", "northing", "ellipsoidal_height"):
        assert point[axis] == pytest.approx(first[axis], abs=0.0005)
    assert cli("audit site").code == 0
    cli("static edit site 3 --before 1.501")
    assert "Session 3 has changed since" in cli("points export site out.csv").err


@pytest.fixture
def campaign_elsewhere():
    shutil.copytree(made_once("solved", campaigns.solve), "logged")
