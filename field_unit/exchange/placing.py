"""Puts what a file holds on the job's grid, in metres, with each height on its own surface."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from math import isfinite
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.asides import Asides
from field_unit.exchange.contents import Contents, FileLine, FilePoint, ReadOptions
from field_unit.exchange.degree_order import far_away, is_other_way_round
from field_unit.exchange.file_heights import FileHeights
from field_unit.exchange.layers import chosen_layers
from field_unit.exchange.listing import some
from field_unit.exchange.marks import rounding_in
from field_unit.exchange.rounding import rounding_of_degrees, rounding_warnings
from field_unit.exchange.systems import way_in
from field_unit.exchange.table import RowError
from field_unit.exchange.units import is_same_unit, unit_name
from field_unit.exchange.zone import zone_warnings
from field_unit.geodesy.job_crs import Coordinates, JobCrs
from field_unit.geodesy.polyline import Vertex
from field_unit.geodesy.projection import Grid
from field_unit.job.importing import Incoming, IncomingLine
from field_unit.rules.names import (
    MAX_NAME_LENGTH,
    MAX_TEXT_LENGTH,
    TextKind,
    clean_name,
    clean_text,
)
from field_unit.survey.calibration import Calibration
from field_unit.survey.line import Drawn, Label
from field_unit.survey.point import (
    DOUBTFUL_ORIGINS,
    DOUBTFUL_VERDICTS,
    ImportRecord,
    Origin,
    Point,
    Verdict,
)
from field_unit.survey.stakeout import Staked

_UNIT_SAMPLES = 200
_NAMED_LAYERS = 8


class Placed(NamedTuple):
    """A file's points, lines and labels in the job's terms, and what the user should know."""

    incoming: Incoming
    warnings: list[Message]
    is_z_assumed: bool


def place(
    contents: Contents,
    file: str,
    crs: JobCrs,
    options: ReadOptions,
    calibration: Calibration | None = None,
) -> Placed:
    """Without a calibration, local coordinates stay as they were given."""
    contents = chosen_layers(contents, options.layers, file)
    layers = {each.layer for kind in (contents.points, contents.lines) for each in kind}
    contents = replace(contents, asides=[*contents.asides, *Asides(sorted(layers))])
    placer = _Placer(contents, file, crs, options, calibration)
    points = list(placer.points())
    incoming = Incoming(file, points, list(placer.lines()), list(placer.labels()))
    warnings = [
        *contents.warnings,
        *placer.warnings,
        *placer.stray_warnings(is_all=not (points or incoming.lines or incoming.labels)),
        *placer.heights.warnings(),
        *(zone_warnings(points, crs.projection) or placer.zone_warnings(incoming.lines)),
    ]
    return Placed(incoming, warnings, placer.heights.is_assumed)


class _Placer:
    def __init__(
        self,
        contents: Contents,
        file: str,
        crs: JobCrs,
        options: ReadOptions,
        calibration: Calibration | None,
    ) -> None:
        self._contents, self._file, self._crs, self._options = contents, file, crs, options
        self._calibration = calibration if options.local else None
        self._is_checked = bool(calibration) or not options.local
        self.warnings: list[Message] = []
        self._convert, self._is_geographic, grid_unit = None, False, crs.projection.metres_per_unit
        if options.local:
            _require_no_other_system(contents, file, options)
        else:
            way = way_in(contents, file, crs.projection, options.crs)
            self._convert, self._is_geographic, grid_unit, self.warnings = way
        self._scale, self._swap = 1.0, options.swap
        if contents.is_order_assumed and self._is_geographic:
            self._swap = is_other_way_round(
                contents, file, crs.projection, self.warnings, swap=options.swap
            )
        unit = self._unit(grid_unit)
        self._scale = unit / grid_unit if unit and not self._is_geographic else 1.0
        self._scale = 1.0 if is_same_unit(self._scale, 1.0) else self._scale
        self.heights = FileHeights(contents, file, options.z, unit or 1.0)
        self._rounding = rounding_of_degrees(contents) if self._is_geographic else None
        self.warnings += rounding_warnings(contents, file, self._rounding)
        self._strays: list[tuple[str, Message]] = []
        self._texts: dict[str, str] = {}

    def points(self) -> Iterator[Point]:
        for each in self._contents.points:
            try:
                if point := self._point(each):
                    yield point
            except InputError as error:
                raise RowError(each.line, error.message, code=error.code) from error

    def lines(self) -> Iterator[IncomingLine]:
        lines = [line for line in self._contents.lines if len(line.vertices) > 1]
        placed = [self._vertices(line) for line in lines]
        is_all_inside = self._is_inside([vertex for each in placed for vertex in each])
        file, is_local, rounding = self._file, self._options.local, self._rounding
        for line, vertices in zip(lines, placed, strict=True):
            problems = () if is_all_inside else map(self._problem, vertices, line.vertices)
            if problem := next(filter(None, problems), None):
                self._strays.append((line.layer, problem))
                continue
            yield IncomingLine(
                self._text(line.name, MAX_NAME_LENGTH) if line.name else "",
                self._text(line.code or line.layer),
                line.is_closed,
                Drawn(file, vertices, is_local, line.rounding or rounding),
                line.corners,
            )

    def labels(self) -> Iterator[Label]:
        for each in self._contents.texts:
            grid = self._grid(each.easting, each.northing, 0.0)
            if problem := self._problem(grid, (each.easting, each.northing)):
                self._strays.append((each.layer, problem))
            elif text := self._text(each.text):
                layer = self._text(each.layer)
                yield Label(text, layer, *grid, self._file, is_local=self._options.local)

    def stray_warnings(self, *, is_all: bool) -> list[Message]:
        """A drawing's frame and title block often lie at the origin."""
        if not self._strays:
            return []
        if is_all:
            problem = self._strays[0][1]
            cause = Message("{file}: {reason}", file=self._file, reason=problem.cause)
            remedy = problem.remedy or Remedy(
                cli="Check the zone, and see --crs, --unit, --swap-yx and --local.",
                page="Check its system, its unit and the order of Y and X.",
            )
            raise InputError(cause, remedy=remedy, code="outside_zone")
        layers = list(dict.fromkeys(self._text(layer) or "-" for layer, _ in self._strays))
        return [
            Message.counted(
                "{count} object far outside the zone was left out, on the layer {layers}.",
                "{count} objects far outside the zone were left out, on these layers: {layers}.",
                count=len(self._strays),
                layers=some(layers, _NAMED_LAYERS),
            )
        ]

    def zone_warnings(self, lines: Sequence[IncomingLine]) -> list[Message]:
        """One line speaks for a drawing."""
        if not lines or self._options.local:
            return []
        at = self._crs.complete(lines[0].drawn.vertices[0].coordinates)
        if at.latitude is None or at.longitude is None:
            return []
        return list(filter(None, [self._crs.projection.zone_warning(at.latitude, at.longitude)]))

    def _point(self, given: FilePoint) -> Point | None:
        ellipsoidal, orthometric = self.heights.of_point(given)
        grid = self._grid(given.easting, given.northing, ellipsoidal or orthometric or 0.0)
        if problem := self._problem(grid, (given.easting, given.northing)):
            if self._contents.is_list:
                raise self._outside(given, problem)
            self._strays.append((given.layer, problem))
            return None
        if self._contents.is_list:
            name = "" if given.name is None else clean_name(given.name)
            code = clean_text(given.code, TextKind.CODE)
        else:
            name = self._text(given.name or "", MAX_NAME_LENGTH)
            code = self._text(given.code or given.layer)
        at, remarks = Coordinates(*grid, ellipsoidal, orthometric), given.remarks
        record = ImportRecord(
            self._file,
            given.line,
            at,
            next(
                (o for o in DOUBTFUL_ORIGINS if remarks and o.upper() in remarks), Origin.IMPORTED
            ),
            next(
                (v for v in DOUBTFUL_VERDICTS if remarks and v.upper() in remarks),
                Verdict.UNCHECKED,
            ),
            self._options.local,
            (rounding_in(remarks) if remarks else None) or self._rounding,
            Staked.OUTSIDE if remarks and Staked.OUTSIDE.upper() in remarks else None,
        )
        if self._is_checked:
            at = self._crs.complete(self._calibration.to_job(at) if self._calibration else at)
        return Point(name, code, at, imported=record, note=given.note and _one_line(given.note))

    def _outside(self, given: FilePoint, problem: Message) -> InputError:
        if self._options.local:
            return InputError(
                Message(
                    "{name} is not in the local system ({problem}).",
                    name=given.name or given.line,
                    problem=problem,
                ),
                remedy=Remedy("Check the file."),
                code="not_in_local_system",
            )
        remedy = problem.remedy or Remedy(
            cli="Check the row, the zone and --swap-yx.",
            page="Check the row, the zone and the order of Y and X.",
        )
        return InputError(problem, remedy=remedy, code="outside_zone")

    def _vertices(self, line: FileLine) -> tuple[Vertex, ...]:
        given, heights = line.vertices, self.heights.of_line(line)
        is_as_given = not (self._convert or self._swap) and self._scale == 1
        if is_as_given and heights is None:
            return tuple(
                [Vertex(east, north, None, None, bulge) for east, north, _, bulge in given]
            )
        turn = -1 if self._swap else 1  # a mirror turns an arc the other way
        return tuple(
            Vertex(*self._grid(east, north, z or 0.0), *both, turn * bulge or 0.0)
            for (east, north, z, bulge), both in zip(
                given, heights or [(None, None)] * len(given), strict=True
            )
        )

    def _grid(self, east: float, north: float, height: float) -> Grid:
        east, north = (north, east) if self._swap else (east, north)
        east, north = east * self._scale, north * self._scale
        if self._convert is None:
            return Grid(east, north)
        return self._convert(east, north, height if isfinite(height) else 0.0)

    def _problem(self, at: Grid | Vertex, given: Sequence[float | None]) -> Message | None:
        if not self._is_checked:
            return None
        grid = Grid(at.easting, at.northing)
        if self._calibration:
            grid = self._calibration.to_job(Coordinates(*grid)).grid
        problem = self._crs.projection.grid_problem(grid)
        if not self._is_geographic:
            return problem
        latitude, longitude = (given[at] or 0.0 for at in ((0, 1) if self._swap else (1, 0)))
        is_in_zone = self._crs.projection.is_in_zone
        looks_swapped = is_in_zone(longitude, latitude) and not is_in_zone(latitude, longitude)
        is_refused = problem or (looks_swapped and self._contents.is_list)
        return far_away(latitude, longitude, self._crs.projection) if is_refused else None

    def _is_inside(self, vertices: Collection[Vertex]) -> bool:
        """Judged by the corners of their box, so that a large drawing costs little."""
        if not vertices:
            return True
        eastings, northings = [each[0] for each in vertices], [each[1] for each in vertices]
        corners = (
            Grid(east, north)
            for east in (min(eastings), max(eastings))
            for north in (min(northings), max(northings))
        )
        is_finite = isfinite(sum(eastings) + sum(northings))
        return is_finite and not any(self._problem(corner, corner) for corner in corners)

    def _unit(self, grid_unit: float) -> float | None:
        """In metres. CAD programs state their template's unit, whatever was drawn in it."""
        if self._options.unit:
            return self._options.unit.metres
        stated = self._contents.metres_per_unit
        if not stated or self._is_geographic or is_same_unit(stated, grid_unit):
            return stated
        places = list(self._contents.places())
        places = places[:: len(places) // _UNIT_SAMPLES + 1]
        as_stated, as_grid = (self._count_inside(places, each) for each in (stated / grid_unit, 1))
        name = unit_name(stated)
        if as_grid > as_stated:
            self.warnings.append(
                Message(
                    "{file} gives its unit as {unit}, but its coordinates fit the zone only as "
                    "they stand, and were read so.",
                    file=self._file,
                    unit=name,
                )
            )
            return None
        if as_grid and self._options.local:  # where no zone can tell
            raise InputError(
                Message("{file} gives its unit as {unit}.", file=self._file, unit=name),
                remedy=Remedy(cli="Say what it really is with --unit.", page="Choose its unit."),
                code="unit_unclear",
            )
        self.warnings.append(
            Message(
                "{file} gives its unit as {unit}, and was converted.", file=self._file, unit=name
            )
        )
        return stated

    def _count_inside(self, places: Iterable[tuple[float, float]], scale: float) -> int:
        grids = (self._grid(east * scale, north * scale, 0.0) for east, north in places)
        return sum(not self._problem(grid, grid) for grid in grids)

    def _text(self, text: str, most: int = MAX_TEXT_LENGTH) -> str:
        """A drawing is not refused for its words: they are made one line, and cut to length."""
        if (known := self._texts.get(text)) is None:
            known = self._texts[text] = _one_line(text)
        return known[:most].rstrip()


def _one_line(text: str) -> str:
    printable = "".join(each if each.isprintable() else " " for each in text)
    return clean_text(" ".join(printable.split()), TextKind.NAME, 3 * len(text))


def _require_no_other_system(contents: Contents, file: str, options: ReadOptions) -> None:
    if contents.is_geographic:
        cause = Message("{file} holds latitudes and longitudes, not local coordinates.", file=file)
    elif options.crs:
        cause = Message("A file cannot be both in the local system and in {crs}.", crs=options.crs)
    else:
        return
    remedy = Remedy(cli="Leave out --local.", page="Do not read it as local coordinates.")
    raise InputError(cause, remedy=remedy, code="not_in_local_system")
