"""Points as JSON. Scripts rely on these keys: add to them, never rename them."""

from collections.abc import Sequence
from dataclasses import asdict, fields

from field_unit.documents.checks import Document, check_document
from field_unit.geodesy.job_crs import Coordinates
from field_unit.job.ledger import Entry
from field_unit.survey.point import OccupationRecord, Origin, Point, Verdict
from field_unit.survey.stakeout import Target


def coordinates_document(coordinates: Coordinates | None) -> Document:
    return {field.name: getattr(coordinates, field.name, None) for field in fields(Coordinates)}


def detail_document(point: Point, history: Sequence[Entry], warnings: Sequence[str]) -> Document:
    entries = [entry._asdict() for entry in history]
    return point_document(point) | {"history": entries, "warnings": list(warnings)}


def point_document(point: Point) -> Document:
    unchecked = point.verdict is Verdict.UNCHECKED
    return {
        "name": point.name,
        "code": point.code,
        **coordinates_document(point.coordinates),
        "compliant": None if unchecked else point.verdict is Verdict.COMPLIANT,
        "verdict": point.verdict,
        "origin": point.origin,
        "simulated": point.origin is Origin.SIMULATED,
        "replayed": point.origin is Origin.REPLAYED,
        "standing": point.standing,
        "checks": [check_document(check) for check in point.checks],
        "second_occupation_from": point.second_occupation_from,
        "hidden": point.derived
        and asdict(point.derived.taping) | {"parents": point.derived.parent_names},
        "adjusted": point.adjusted and asdict(point.adjusted),
        "staked": point.target and stakeout_document(point.target, point.coordinates),
        "occupations": [_occupation_document(record) for record in point.occupations],
    }


def stakeout_document(target: Target, here: Coordinates | None) -> Document:
    return {
        "name": target.name,
        "end_name": target.end_name,
        "chainage": target.chainage,
        "offset": target.offset,
        "design": coordinates_document(target.design(here or target.start)),
        "to_go": here and asdict(target.deviation(here)),
    }


def _occupation_document(record: OccupationRecord) -> Document:
    setup, result = record.setup, record.reduction
    model = setup.antenna.model
    return {
        "rule": setup.rule,
        "rule_book": asdict(setup.book),
        "start": result.start,
        "end": result.end,
        "epochs": result.epochs,
        **record.mark._asdict(),
        "sigma_horizontal": result.accuracy.horizontal if result.accuracy else None,
        "sigma_vertical": result.accuracy.vertical if result.accuracy else None,
        "antenna_height": setup.antenna.vertical_height,
        "antenna_model": model.name if model else None,
        "phase_centre_offset": model.phase_centre_offset if model else 0.0,
        "station_id": result.station_id,
        "reference": asdict(result.reference) | {"service": result.reference.service},
        "base_origin": record.base_origin,
        "base_shift": record.rebase.shift if record.rebase else None,
        "corrections": asdict(record.traffic) if record.traffic else None,
        "declared_base_xyz": setup.declared.base,
        "declared_technique": setup.declared.technique,
        "source": record.source,
        "receiver": record.receiver,
        "origin": record.origin,
        "override": record.override,
        "evidence_sha256": record.evidence_digest,
        "checks": [check_document(check) for check in result.checks],
    }
