"""The survey tools' results as JSON. Scripts rely on these keys: add to them, never rename them."""

from dataclasses import asdict

from field_unit.documents.checks import Document
from field_unit.job.bases import UsedBase
from field_unit.survey.calibration import Calibration
from field_unit.survey.known_point import Findings, Statistics


def calibration_document(calibration: Calibration) -> Document:
    fit, helmert = calibration.plane, calibration.plane.transformation
    return {
        "scale": helmert.scale,
        "rotation": helmert.rotation,
        "m0": fit.m0,
        "point_limit": fit.point_limit,
        "scale_test": fit.scale_test,
        "scale_limit": fit.scale_limit,
        "scale_is_significant": fit.scale_limit and (fit.scale_test or 0) > fit.scale_limit,
        "outlier": None if fit.outlier is None else calibration.points[fit.outlier].name,
        "in_doubt": bool(calibration.doubts),
        "heights": calibration.heights and asdict(calibration.heights),
        "points": [
            {
                "name": point.name,
                **fit.residuals[at]._asdict(),
                "height": calibration.height_residual(point),
                "test": fit.point_tests and fit.point_tests[at],
            }
            for at, point in enumerate(calibration.points)
        ],
    }


def known_point_document(found: Findings) -> Document:
    def figures(statistics: Statistics) -> Document:
        named = zip(
            ("north", "east", "up"), (statistics.north, statistics.east, statistics.up), strict=True
        )
        return {"epochs": statistics.epochs} | {
            name: each and each._asdict() for name, each in named
        }

    return {
        "name": found.check.name,
        "start": found.start,
        "source": found.source,
        "simulated": found.simulated,
        "replayed": found.check.replayed,
        "antenna_height": found.check.antenna.vertical_height,
        "all": figures(found.before),
        "clipped": figures(found.after),
        "errors": [
            {
                "east": round(east, 4),
                "north": round(north, 4),
                "up": round(up, 4) if found.check.has_height else None,
                "kept": kept,
            }
            for (east, north, up), kept in zip(found.errors, found.kept, strict=True)
        ],
    }


def base_document(base: UsedBase) -> Document:
    return {
        "number": base.number,
        "set_up": base.identity.when,
        "broadcast_xyz": base.identity.broadcast,
        "mark": base.mark._asdict(),
        "antenna_height": base.antenna_height,
        "origin": base.record.base_origin,
        "tied": base.record.is_tied,
        "points": base.names,
    }
