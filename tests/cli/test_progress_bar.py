"""Long work says how far it has come."""

import re

import pytest

from tests.surveying import measure


@pytest.mark.parametrize(
    ("command", "name", "what"),
    [
        ("rinex --output out", "raw/f9_30min_rawx_only.ubx", "Converting"),
        ("qc", "rinex/esbc_24h_with_sp3/ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz", "Checking"),
    ],
)
@pytest.mark.usefixtures("every_step_shown")
@pytest.mark.slow
def test_progress_rises_and_stays_out_of_the_result(cli, data, command, name, what):
    result = cli(command, data / name, "--json")
    shares = [int(share) for share in re.findall(rf"{what}: +(\d+)%", result.err)]
    assert shares == sorted(shares)
    assert shares[0] < 50 < shares[-1] <= 100  # reported in steps, so the last may fall short
    assert result.json["epochs"] > 0


@pytest.mark.usefixtures("every_step_shown")
def test_the_compliance_report_shows_its_progress_in_turkish(cli, job, monkeypatch):
    measure(job)
    monkeypatch.setenv("FIELD_UNIT_LANGUAGE", "tr")
    result = cli("points export site report.html --json")
    assert re.search(r"Rapor hazırlanıyor: +\d+%", result.err)
    assert len(result.json) == 1
