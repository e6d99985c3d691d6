"""The survey tools."""

from typing import Annotated

from pydantic import Field

from field_unit.controller.handheld.keys import Text
from field_unit.documents.calibrations import CalibrationDocument, calibration_document
from field_unit.documents.geometry import (
    AreaDocument,
    InverseDocument,
    area_document,
    inverse_document,
)
from field_unit.documents.known_points import KnownPointDocument, known_point_document
from field_unit.documents.points import PointDocument, point_document
from field_unit.files.text import MEGABYTE
from field_unit.files.toml import Table
from field_unit.job import tools
from field_unit.operations.calibration import calibrate_from_file
from field_unit.survey.calibration import Heights
from field_unit.survey.hidden import Side, Taping, TapingMethod
from field_unit.web.requests import Call, Upload
from field_unit.web.routing import Routes

routes = Routes()


class PointNames(Table):
    """Points of the job, in order."""

    names: Annotated[list[Text], Field(min_length=2)]


class TapedLengths(Table):
    """Level lengths: from each parent, or along their line and square to it."""

    method: TapingMethod
    first: float
    second: float
    side: Side = Side.RIGHT
    rise: float | None = None

    def to_taping(self) -> Taping:
        return Taping(self.method, self.first, self.second, self.side, self.rise)


class HiddenPoint(Table):
    """A point that is taped from two others."""

    name: Text
    code: Text = ""
    parents: tuple[Text, Text]
    taping: TapedLengths
    apply: bool = False


class CalibrationOptions(Table):
    """`without` has the names to leave out, one to a line. `force` keeps a fit that is in doubt."""

    heights: Heights = Heights.NONE
    without: str = ""
    apply: bool = False
    force: bool = False


@routes.post("/api/jobs/{job}/inverse", "Give the distance and the bearing between two points")
async def inverse(call: Call, body: PointNames) -> InverseDocument:
    return inverse_document(await call.in_job(lambda job: tools.inverse(job, *body.names[:2])))


@routes.post("/api/jobs/{job}/area", "Give the area and the perimeter inside some points")
async def area(call: Call, body: PointNames) -> AreaDocument:
    return area_document(await call.in_job(lambda job: tools.area(job, body.names)))


@routes.post("/api/jobs/{job}/hidden", "Preview a hidden point, or with `apply` store it")
async def hidden(call: Call, body: HiddenPoint) -> PointDocument:
    taping = body.taping.to_taping()
    point = await call.in_job(
        lambda job: tools.add_hidden(
            job, body.name, body.code, body.parents, taping, apply=body.apply
        )
    )
    await call.handheld.skip_taken_name()
    return point_document(point)


@routes.post("/api/jobs/{job}/calibration", "Fit the job to a file of local coordinates")
async def calibrate(call: Call, query: CalibrationOptions, upload: Upload) -> CalibrationDocument:
    without = query.without.splitlines()
    async with upload.saved("local.txt", MEGABYTE) as file:
        calibration, warnings = await call.in_job(
            lambda job: calibrate_from_file(
                job, file, query.heights, without, apply=query.apply, force=query.force
            )
        )
    return calibration_document(calibration, warnings, applied=query.apply)


@routes.get("/api/jobs/{job}/checks", "List the checks on known points")
async def checks(call: Call) -> list[KnownPointDocument]:
    return await call.in_job(
        lambda job: list(map(known_point_document, tools.known_point_findings(job)))
    )
