"""The NTRIP client against a caster that misbehaves in each known way."""

import ssl
import subprocess
from base64 import b64encode
from itertools import pairwise
from pathlib import Path

import pytest
from pynmeagps import NMEAReader

from tests.background import free_port
from tests.casters import ICY, ScriptedCaster, chunked, parsed
from tests.units import PASSWORD, profile
from tests.wire import BASE, rtcm, rtcm_1005

FRAMES = b"".join(rtcm_1005(number, BASE) for number in range(40))
HTTP = b"HTTP/1.1 200 OK\r\nContent-Type: gnss/data\r\n"
CHUNKED = HTTP + b"Transfer-Encoding: chunked\r\n\r\n"
TABLE = b"STR;Konya;;RTCM 3.2;;2;GPS;;TUR;37.9;32.5;0;0;;;B;N;0;\r\nENDSOURCETABLE\r\n"
HERE = "--position=37.95,32.5,1050"


@pytest.fixture
def record(background, cli):
    def run(caster, *more, seconds=5, **listening):
        port = background.start(caster.listening(**listening)) if caster else free_port()
        command = f"ntrip record --host 127.0.0.1 --port {port} --mount KONYA --output out.rtcm3"
        return cli(command, "--seconds", seconds, *more)

    return run


def saved():
    return Path("out.rtcm3").read_bytes()


@pytest.mark.parametrize(
    "script",
    [
        [b"ICY 200 OK\r\n" + FRAMES],
        [ICY + FRAMES],
        [b"ICY 200 OK\r\nServer: Ka\xfeif \xdd\r\n\r\n" + FRAMES],
        [b"IC", 0.02, b"Y 200 OK\r", 0.02, b"\n", 0.02, b"\r\n", FRAMES],
        [HTTP + b"\r\n" + FRAMES],
        [CHUNKED + chunked(FRAMES, 7)],
        [CHUNKED + FRAMES],
        [HTTP + b"\r\n" + chunked(FRAMES, 300)],
    ],
    ids=["one CRLF", "two", "not UTF-8", "in pieces", "HTTP", "chunked", "said so", "unsaid"],
)
def test_every_form_of_yes_gives_the_same_frames(record, script):
    assert record(ScriptedCaster(*script)).code == 0
    assert saved() == FRAMES


def test_a_real_chunked_body_equals_its_plain_twin(record, data):
    body = (data / "ntrip/stream_body_chunked.bin").read_bytes()
    last_chunk = body.rindex(b"00\r\n")  # after which the client would ask again
    assert record(ScriptedCaster(CHUNKED + body[:last_chunk])).code == 0
    plain = parsed((data / "ntrip/stream_body_none.bin").read_bytes())
    assert saved() == b"".join(raw for raw, _ in plain)


def test_only_valid_frames_pass_whether_or_not_they_can_be_parsed(record):
    good, unknown, cut_short = rtcm_1005(1, BASE), rtcm(b"\xff\xf0junk"), rtcm(b"\x3e\xd0\x01")
    damaged = good[:9] + b"\0\0" + good[11:]
    command = b"\xb5\x62\x06\x04\x04\x00\xff\xff\x00\x00\x0c\x5d"  # it would reset a u-blox
    body = b"hello" + good + damaged + command + unknown + cut_short + good + good[:10]
    result = record(ScriptedCaster(ICY + body), "--json")
    assert saved() == good + unknown + cut_short + good
    assert (result.json["frames"], result.json["crc_failures"]) == (4, 1)


def test_a_real_transformation_is_forwarded_and_said_not_to_be_applied(record, data):
    result = record(
        ScriptedCaster(ICY, (data / "rtcm3/gpsd_rtcm3_102x135.log").read_bytes()), "--json"
    )
    assert {"1021", "1023", "1025"} <= result.json["intervals"].keys()
    assert "not applied" in result.err


@pytest.mark.parametrize(
    ("caster", "saying"),
    [
        (ScriptedCaster(b"HTTP/1.1 401 Unauthorized\r\n\r\n"), "user name or password"),
        (ScriptedCaster(b"HTTP/1.1 404 Not Found\r\n\r\n"), "no mount point 'KONYA'"),
        (ScriptedCaster(b"SOURCETABLE 200 OK\r\n\r\n" + TABLE), "write it Konya"),
        (ScriptedCaster(b"HTTP/1.1 200 OK\r\n\r\n" + TABLE), "write it Konya"),
        (None, "Cannot reach"),
        (ScriptedCaster(ICY), "connected but silent"),
        (ScriptedCaster(), "connected but silent"),
        (
            ScriptedCaster(b"HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n\r\n<html>"),
            "mobile data",
        ),
    ],
)
def test_each_failure_has_its_own_sentence_and_spares_the_file(record, caster, saying):
    Path("out.rtcm3").write_bytes(b"earlier")
    result = record(caster)
    assert (result.code, result.err.count("\n")) == (3, 1)
    assert saying in result.err
    assert saved() == b"earlier"


def test_a_job_is_never_recorded_over(record, job):
    assert record(ScriptedCaster(ICY + FRAMES), "--output", "site/job.sqlite").code == 2
    assert job.points() == []


def test_a_failure_leaves_no_empty_file(record):
    assert record(None).code == 3
    assert not Path("out.rtcm3").exists()


@pytest.mark.parametrize("script", [[ICY, "gga"], [HTTP + b"\r\n", "gga"], ["gga", ICY]])
def test_a_vrs_gets_a_gga_at_once_and_then_regularly(record, script):
    caster = ScriptedCaster(*script, FRAMES)
    assert record(caster, HERE, seconds=35).code == 0
    assert len(caster.lines) >= 3
    for line in caster.lines:
        gga = NMEAReader.parse(line)
        assert (gga.msgID, gga.lat, gga.lon, gga.alt + gga.sep) == ("GGA", 37.95, 32.5, 1050)
        assert len(line) <= 82


def test_nothing_is_sent_without_a_position(record):
    caster = ScriptedCaster(ICY)
    assert "given a position. Give yours with --position" in record(caster, seconds=20).err
    assert (caster.lines, b"GGA" in caster.requests[0]) == ([], False)


def test_an_awkward_password_is_sent_whole_and_never_shown(record, monkeypatch):
    monkeypatch.setenv("FIELD_UNIT_NTRIP_PASSWORD", PASSWORD)
    caster = ScriptedCaster(b"HTTP/1.1 401 wrong: " + PASSWORD.encode() + b"\r\n\r\n")
    result = record(caster, "--user", "ayşe", seconds=50)
    (request,) = caster.requests
    assert request.startswith(b"GET /KONYA HTTP/1.1\r\n")
    assert b"Basic " + b64encode(f"ayşe:{PASSWORD}".encode()) + b"\r\n" in request
    assert PASSWORD not in result.out + result.err


def test_a_stalled_link_is_replaced(record):
    record(ScriptedCaster(ICY + FRAMES + FRAMES[:10]), seconds=60)
    assert len(saved()) >= 2 * len(FRAMES)
    assert saved() == FRAMES * (len(saved()) // len(FRAMES))


def test_a_caster_that_accepts_and_closes_is_asked_ever_more_slowly(record):
    caster = ScriptedCaster(ICY + FRAMES, then="close")
    record(caster, seconds=100)
    gaps = [later - earlier for earlier, later in pairwise(caster.arrivals)]
    assert gaps == pytest.approx([1, 2, 4, 8, 16, 30, 30], abs=0.01)


@pytest.fixture
def tls(program, tmp_path):
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem"
    subject = "-out ca.pem -subj /CN=caster -addext subjectAltName=IP:127.0.0.1"
    command = [program("openssl"), *request.split(), *subject.split()]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "ca.pem", tmp_path / "key.pem")
    return context


def test_tls_is_verified_before_the_password_leaves(record, tls):
    caster = ScriptedCaster(ICY + FRAMES)
    assert "not trusted" in record(caster, "--tls", ssl=tls).err
    trusting = "--tls", "--ca-file", Path("ca.pem").resolve()
    assert "not trusted" in record(caster, *trusting, "--host", "localhost", ssl=tls).err
    assert caster.requests == []
    assert record(caster, *trusting, ssl=tls).code == 0
    assert saved() == FRAMES


def test_real_source_tables_are_listed_nearest_first(background, cli, data):
    def sources(reply, *more):
        port = background.start(ScriptedCaster(reply).listening())
        return cli(f"ntrip sources --host 127.0.0.1 --port {port} --json", *more).json

    table = (data / "ntrip/sourcetable_products_igs-ip.txt").read_bytes()
    assert len(sources(CHUNKED + chunked(table, 100))) == 42
    reply = (data / "ntrip/sourcetable_sapos_2017.log").read_bytes()
    assert len(sources(reply[reply.index(b"SOURCETABLE 200") :])) == 4

    paths = {"NOWHERE": "0;0", "ANKARA": "39.89;32.76", "KONYA": "37.86;32.48"}
    rows = "".join(f"STR;{n};Ağ;RTCM 3;;2;GPS;;TUR;{at};0;0\r\n" for n, at in paths.items())
    found = sources(b"SOURCETABLE 200 OK\r\n\r\n" + f"{rows}ENDSOURCETABLE".encode("cp1254"), HERE)
    assert [(each["name"], each["description"]) for each in found] == [
        (name, "Ağ") for name in ("KONYA", "ANKARA", "NOWHERE")
    ]
    assert found[0]["distance"] == pytest.approx(10_143, abs=5)


def test_a_profile_is_used_by_name_and_its_password_goes_nowhere_else(background, cli):
    caster = ScriptedCaster(ICY + FRAMES)
    Path("unit.toml").write_text(profile("cors", background.start(caster.listening()), "M", "u"))
    command = "ntrip record cors --config unit.toml --seconds 0.3 --output out.rtcm3"
    assert "ntrip password cors" in cli(command).err
    Path("secrets.toml").touch(0o600)
    Path("secrets.toml").write_text("cors = 'p'")
    assert cli(command, "--host", "localhost").code == 2
    assert cli(command).code == 0
    assert [b64encode(b"u:p") in request for request in caster.requests] == [True]


@pytest.mark.parametrize(
    "more",
    [
        ["--host", "ntrip://me:hunter2@127.0.0.1"],
        ["--mount", "A\r\nX-Evil: 1"],
        ["--user", "me:hunter2"],
        ["--position=95,32,0"],
        ["--seconds", "0"],
        ["--output", "no/such/folder"],
    ],
)
def test_bad_options_are_refused_before_any_connection(record, more):
    caster = ScriptedCaster(ICY + FRAMES)
    result = record(caster, *more)
    assert (result.code, caster.requests) == (2, [])
    assert "hunter2" not in result.err
