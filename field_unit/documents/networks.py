"""Adjustments as JSON. Scripts rely on these keys: add to them, never rename them."""

from dataclasses import asdict

from field_unit.documents.baselines import baseline_document
from field_unit.documents.checks import Document
from field_unit.documents.points import point_document
from field_unit.network import diagnosis
from field_unit.network.adjustment import Adjustment, Station
from field_unit.network.agreement import Fit
from field_unit.network.closures import Closure
from field_unit.network.frame_epoch import FRAME_EPOCH
from field_unit.network.screening import HeightTest, LineTest, Screening
from field_unit.network.statistics import ChiSquare
from field_unit.office.processing import Processed


def adjustment_document(adjusted: Adjustment) -> Document:
    agreement, closures = adjusted.agreement, adjusted.closures
    has_moved = any(station.velocity for station in adjusted.stations.values())
    return {
        "passed": adjusted.passed,
        "sigma0": adjusted.sigma0,
        "degrees_of_freedom": adjusted.degrees_of_freedom,
        "global_test": _test(adjusted.test),
        "observation_epoch": adjusted.network.epoch,
        "epoch": FRAME_EPOCH if has_moved else None,
        "points": {name: _station(each) for name, each in adjusted.stations.items()},
        "free": {"datum": adjusted.datum} | _screening(adjusted.free),
        "control": agreement
        and {
            "passed": agreement.passed,
            "largest_difference": agreement.largest_difference,
            "shift": _fit(agreement.shift),
            "helmert": agreement.helmert and _fit(agreement.helmert),
        },
        "fixed_baselines": list(map(_closure, closures.fixed)),
        "repeated_baselines": list(map(_closure, closures.repeated)),
        "loops": list(map(_closure, closures.loops)),
        "problems": diagnosis.problems(adjusted),
        "warnings": list(diagnosis.warnings(adjusted)),
    }


def processing_document(processed: Processed) -> Document:
    return {
        "origin": processed.origin,
        "baselines": [
            {"id": link.id, "from": link.base.station, "to": link.rover.station, "use": use}
            | {"sessions": [end.id for end in link.ends if end.session]}
            | (baseline_document(link.baseline) if link.baseline else {"fixed": False})
            for link, use in processed.uses.items()
        ],
        "adjustment": adjustment_document(processed.adjustment),
        "points": list(map(point_document, processed.points)),
        "problems": processed.problems,
        "warnings": processed.warnings,
    }


def _station(station: Station) -> Document:
    return {
        **station.position._asdict(),
        **dict(zip(("sx", "sy", "sz"), station.sigmas, strict=True)),
        **station.position.to_geodetic()._asdict(),
        **dict(zip(("sigma_east", "sigma_north", "sigma_up"), station.local_sigmas, strict=True)),
        "ellipse": station.ellipse._asdict(),
        "control": station.is_control,
        "observed_xyz": station.observed,
        "velocity": station.velocity and asdict(station.velocity),
    }


def _screening(free: Screening) -> Document:
    def line(test: LineTest) -> Document:
        figures = {key: getattr(test, key) for key in ("residual", "w", "redundancy", "detectable")}
        ends = {"id": test.line.id, "from": test.line.start, "to": test.line.end}
        return ends | figures | {"outlier": test.worst > free.w_limit}

    def height(test: HeightTest) -> Document:
        size, w = test.bias or (None, None)
        return {"point": test.station, "set_up": test.set_up, "error": size, "w": w}

    return {
        "passed": free.passed,
        "sigma0": free.sigma0,
        "degrees_of_freedom": free.degrees_of_freedom,
        "global_test": _test(free.test),
        "w_limit": free.w_limit,
        "largest_w": free.largest_w,
        "baselines": list(map(line, free.lines)),
        "antenna_heights": list(map(height, free.heights)),
    }


def _fit(fit: Fit) -> Document:
    return asdict(fit) | {"test": _test(fit.test)}


def _test(test: ChiSquare | None) -> Document | None:
    return test._asdict() | {"passed": test.passed} if test else None


def _closure(closure: Closure) -> Document:
    return asdict(closure) | {
        "metres": closure.metres,
        "ppm": closure.ppm,
        "axes_ppm": closure.axes_ppm,
    }
