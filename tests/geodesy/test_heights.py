import struct
import subprocess

import pytest

from drivers.ellipsoid import Geodetic
from drivers.errors import InputError
from field_unit.geodesy.antenna import AntennaModel, AntennaSetup, Slant
from field_unit.geodesy.antex import BUILT_IN, find_antenna
from field_unit.geodesy.geoid import Geoid
from field_unit.geodesy.job_crs import JobCrs
from field_unit.geodesy.projection import Projection
from tests.wire import gtx


def test_a_grid_is_interpolated_and_subtracted_once(tmp_path):
    path = tmp_path / "TG 20, 'İç Anadolu' +x.bin"
    path.write_bytes(gtx(30, 32, 34, 36))
    at = JobCrs(Projection("TM33"), Geoid(path)).locate(Geodetic(37.75, 32.5, 1050))
    assert (at.ellipsoidal_height, at.orthometric_height) == pytest.approx((1050, 1050 - 34))


@pytest.mark.parametrize(
    ("content", "latitude"),
    [(gtx(), 38.01), (gtx(*[-88.8888] * 4), 37.5), (gtx(*[3600] * 4), 37.5), (gtx()[:-4], 37.5)],
    ids=["outside", "no data", "centimetres", "cut short"],
)
def test_no_height_is_ever_made_up(tmp_path, content, latitude):
    (tmp_path / "g.gtx").write_bytes(content)
    with pytest.raises(InputError):
        Geoid(tmp_path / "g.gtx").undulation(latitude, 32.5)


def test_a_real_grid_gives_its_own_nodes_as_gtx_and_geotiff(egm96, program, tmp_path):
    row, column = (38 + 90) * 4, (33 + 180) * 4
    (node,) = struct.unpack_from(">f", egm96.read_bytes(), 40 + 4 * (row * 1440 + column))
    cut = tmp_path / "turkey.tif"
    window = ["-projwin", "25", "43", "45", "35"]
    subprocess.run([program("gdal_translate"), "-q", *window, egm96, cut], check=True)
    assert 30 < node < 40
    assert Geoid(egm96).undulation(38, 33) == pytest.approx(node, abs=1e-5)
    assert Geoid(cut).undulation(38, 33) == pytest.approx(node, abs=1e-5)
    with pytest.raises(InputError, match="outside the geoid grid"):
        Geoid(cut).undulation(18, -70)


def test_a_slant_height_is_reduced_and_the_phase_centre_added():
    setup = AntennaSetup(1.45, Slant(0.17, 0.04), AntennaModel("any", 0.065))
    assert setup.vertical_height == pytest.approx(1.44 - 0.04)
    assert setup.phase_centre_height == pytest.approx(1.465)


def test_without_a_model_the_record_says_that_the_offset_is_zero():
    assert AntennaSetup(2).phase_centre_height == 2
    assert "offset is zero" in str(AntennaSetup(2))


@pytest.mark.parametrize(
    "build",
    [
        lambda: AntennaSetup(200),
        lambda: AntennaSetup(-2),
        lambda: AntennaSetup(float("nan")),
        lambda: AntennaSetup(0.1, Slant(0.17)),
        lambda: AntennaModel("in millimetres", 58.4),
    ],
)
def test_a_wrong_unit_or_sign_is_refused(build):
    with pytest.raises(InputError):
        build()


@pytest.mark.parametrize(
    ("name", "file"), [("as-ant2bcal", "AS-ANT2BCAL.atx"), ("EML_REACH_RS2", "igs14_small.atx.gz")]
)
def test_built_in_offsets_equal_the_published_calibrations(data, name, file):
    assert find_antenna(name, data / "antex" / file) == find_antenna(name)


def test_an_unknown_antenna_is_not_given_a_zero_offset():
    with pytest.raises(InputError, match=next(iter(BUILT_IN))):
        find_antenna("TRM57971.00")
