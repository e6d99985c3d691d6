"""What a job is set to, and the geoid grid that it keeps in its folder."""

import re
from dataclasses import dataclass
from functools import lru_cache
from hashlib import file_digest, sha256
from pathlib import Path

from drivers.message import Message
from field_unit.files.atomic import write_atomically
from field_unit.geodesy.datum import DatumShift
from field_unit.geodesy.geoid import SUFFIXES, Geoid
from field_unit.geodesy.job_crs import JobCrs
from field_unit.geodesy.projection import Projection
from field_unit.job.database import DamagedJobError
from field_unit.survey.calibration import Calibration
from field_unit.survey.known_point import KnownPointCheck
from field_unit.survey.rebase import Rebase
from field_unit.survey.stakeout import USUAL_TOLERANCE


@dataclass(frozen=True, slots=True)
class GeoidFile:
    """The copy of a geoid grid that a job keeps."""

    name: str  # as the user knew it
    digest: str
    suffix: str

    def path_in(self, folder: Path) -> Path:
        if not (re.fullmatch(r"[0-9a-f]{64}", self.digest) and self.suffix in SUFFIXES):
            raise DamagedJobError(
                Message("its geoid's file name is not one that field-unit writes")
            )
        return folder / f"geoid-{self.digest[:12]}{self.suffix}"


@dataclass(frozen=True, slots=True)
class Settings:
    """All that holds for a whole job."""

    crs: str
    datum_shift: DatumShift | None = None
    geoid: GeoidFile | None = None
    rebases: tuple[Rebase, ...] = ()
    calibration: Calibration | None = None
    known_point_checks: tuple[KnownPointCheck, ...] = ()
    stake_tolerance: float = USUAL_TOLERANCE  # in metres
    codes: str | None = None  # the digest of its own library of codes

    @property
    def described(self) -> dict[str, str | None]:
        """For the history."""
        shift = str(self.datum_shift) if self.datum_shift else None
        return {"crs": self.crs, "shift": shift, "geoid": self.geoid.name if self.geoid else None}


def keep_geoid(source: Path, folder: Path) -> GeoidFile:
    """Copies the grid into the job, so that the job gives the same heights on any machine."""
    suffix, data = Geoid(source).suffix, source.read_bytes()
    name = source.name.encode(errors="replace").decode()
    kept = GeoidFile(name, sha256(data).hexdigest(), suffix)
    write_atomically(kept.path_in(folder), data)
    return kept


def build_crs(settings: Settings, folder: Path) -> JobCrs:
    return _crs(Settings(settings.crs, settings.datum_shift, settings.geoid), folder)


@lru_cache(maxsize=4)
def _crs(settings: Settings, folder: Path) -> JobCrs:
    projection = Projection(settings.crs, settings.datum_shift)
    if settings.geoid is None:
        return JobCrs(projection)
    return JobCrs(projection, Geoid(verified_grid(settings.geoid, folder), settings.geoid.name))


def verified_grid(geoid: GeoidFile, folder: Path) -> Path:
    path = geoid.path_in(folder)
    try:
        with path.open("rb") as file:
            if file_digest(file, "sha256").hexdigest() == geoid.digest:
                return path
    except OSError:
        pass
    raise DamagedJobError(Message("its geoid grid {file} is missing or altered", file=path.name))
