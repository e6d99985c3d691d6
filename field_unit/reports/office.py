"""A session's files for the office: RINEX, its record, the quality report, and one zip of all."""

import os
import re
from collections.abc import Callable, Iterator
from functools import partial
from hashlib import file_digest
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from drivers.links.capture import read_capture
from drivers.observations.measurements import Sampling
from field_unit.files.atomic import drafting, write_atomically
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.job.sessions import Sessions
from field_unit.reports.precise_orbits import orbit_list
from field_unit.reports.quality import quality_report
from field_unit.reports.record import session_record
from field_unit.rinex.quality.findings import Findings
from field_unit.rinex.writing.conversion import convert
from field_unit.rinex.writing.options import Options, StationInfo, ascii_text
from field_unit.survey.static.examining import as_one, examine
from field_unit.survey.static.files import judge_file
from field_unit.survey.static.imported import RinexSource
from field_unit.survey.static.session import Assessment

_ZIP_LEVEL = 3
_Progress = Callable[[float], None]


def write_for_the_office(
    sessions: Sessions, judged: Assessment, on_progress: _Progress
) -> dict[str, str]:
    """Returns the files by kind. They go on the card if the raw data did, and it is still there."""
    session, logged, home = judged.session, judged.logged, sessions.folder(judged.session.number)
    on_card = session.store and os.path.isdir(session.store)  # noqa: PTH112 - never raises
    folder = Path(session.store or "") / Path(session.parts[0]).stem if on_card else home
    raw = [path for path in sessions.part_paths(session).values() if path.exists()]
    if source := session.imported:
        files, found = _as_imported(judged, source, home, on_progress)
    else:
        files, found = _converted(judged, raw, folder, on_progress)
    data = list(dict.fromkeys([*files.values(), *raw]))
    quality_in = _quality(judged, files, found)
    pages = {
        "quality": ("quality.html", quality_in("en")),
        "quality_tr": ("kalite.html", quality_in("tr")),
        "record": ("record.html", session_record(sessions.job, judged, data)),
        "orbits": ("orbits.txt", orbit_list(logged.first or 0, logged.last or 0).encode()),
    }
    for kind, (name, content) in pages.items():
        files[kind] = folder / name
        write_atomically(files[kind], content)
    stem = re.sub(r"[^A-Za-z0-9]+", "_", ascii_text(session.form.point))
    first = GpsTime.from_seconds(round(found.times[0]))
    archive = folder / f"{stem}-{first.calendar:%Y%m%d-%H%M}.zip"
    _write_zip(archive, list(dict.fromkeys([*files.values(), *raw])))
    files["zip"] = archive
    for kind, name in session.files.items():  # made under an earlier form
        is_made = kind == "zip" or not session.imported  # imported RINEX is never deleted
        if is_made and (former := sessions.part_path(session, name)) not in files.values():
            former.unlink(missing_ok=True)
    return {kind: path.name if folder == home else str(path) for kind, path in files.items()}


def _converted(
    judged: Assessment, raw: list[Path], folder: Path, on_progress: _Progress
) -> tuple[dict[str, Path], Findings]:
    """The findings are a second opinion: their elevations are from the orbits, not the receiver."""
    version, sampling = judged.session.form.rinex_version, Sampling(_interval(judged))
    options = Options(_station_info(judged), version, sampling, logged_from=judged.logged.first)
    rinex = convert(_chunks(raw, lambda share: on_progress(share / 2)), folder, options)
    files = {"observation": rinex.observation}
    files |= {
        f"navigation{'_glonass' * path.name.endswith('g')}": path for path in rinex.navigation
    }
    (found,) = examine(
        [rinex.observation],
        rinex.navigation,
        judged.rule,
        lambda share: on_progress(0.5 + share / 2),
    )
    found.warnings[:0] = rinex.warnings
    return files, found


def _as_imported(
    judged: Assessment, source: RinexSource, home: Path, on_progress: _Progress
) -> tuple[dict[str, Path], Findings]:
    """The user's own files go on unchanged: `observation`, `observation_2` and so on."""
    observations, navigation = (
        [home / part for part in parts] for parts in (source.observations, source.navigation)
    )
    files = {
        f"{kind}_{number}" if number > 1 else kind: path
        for kind, paths in {"observation": observations, "navigation": navigation}.items()
        for number, path in enumerate(paths, start=1)
    }
    return files, as_one(examine(observations, navigation, judged.rule, on_progress))


def _station_info(judged: Assessment) -> StationInfo:
    form, receiver = judged.session.form, judged.session.receiver
    return StationInfo(
        form.point,
        form.observer,
        form.agency,
        form.receiver_serial,
        receiver.receiver_type if receiver else "",
        receiver.firmware if receiver else "",
        form.antenna_serial,
        form.antenna,
        form.vertical_height,
    )


def _interval(judged: Assessment) -> int | None:
    """A session too short to reach its interval keeps every epoch."""
    return judged.session.form.interval if judged.logged.satellites else None


def _chunks(paths: list[Path], on_progress: _Progress) -> Iterator[bytes]:
    done, total = 0, sum(path.stat().st_size for path in paths)
    for path in paths:
        for chunk in read_capture(path):
            done += len(chunk)
            on_progress(done / total)
            yield chunk


def _quality(judged: Assessment, files: dict[str, Path], found: Findings) -> Callable[[str], bytes]:
    """The report, by language."""
    form, rule = judged.session.form, judged.rule
    given = form.circumstances(judged.height_change)
    checks = judge_file(found, rule, given, form.vertical_height) if rule else ()
    first, *later = (path.name for kind, path in files.items() if kind.startswith("observation"))
    name = f"{first} … {later[-1]}" if later else first
    return partial(quality_report, name, found, rule, judged.session.book, checks)


def _write_zip(archive: Path, paths: list[Path]) -> None:
    sums = []
    with (
        drafting(archive) as file,
        ZipFile(
            file, "w", ZIP_DEFLATED, compresslevel=_ZIP_LEVEL, strict_timestamps=False
        ) as zipped,
    ):
        for path in paths:
            zipped.write(path, path.name)
            with path.open("rb") as source:
                sums.append(f"{file_digest(source, 'sha256').hexdigest()}  {path.name}\n")
        zipped.writestr("SHA256SUMS", "".join(sums))
