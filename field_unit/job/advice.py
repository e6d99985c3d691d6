"""What a surveyor should be told after a measurement, whether or not it was stored."""

from typing import NamedTuple

from drivers.message import Message
from field_unit.job.job import Job
from field_unit.job.naming import next_name_in
from field_unit.job.slips import slips
from field_unit.job.storing import PointRequest, StoreResult
from field_unit.rules import wording
from field_unit.rules.names import name_after, name_warning


class Advice(NamedTuple):
    """The names in play after an occupation, and its warnings."""

    name: str  # that the point has, or would have had
    next_name: str
    warnings: list[Message]


def advice(job: Job, request: PointRequest, outcome: StoreResult) -> Advice:
    name = outcome.point.name if outcome.point and outcome.stored else request.name
    point_class, mark = request.rule.limits.point_class, outcome.reduction.mark
    misnamed = name_warning(name, point_class)
    outside = job.crs.projection.zone_warning(mark.latitude, mark.longitude) if mark else None
    untied = outcome.point and not all(record.is_tied for record in outcome.point.occupations)
    warnings = [warning for warning in (misnamed, outside) if warning]
    warnings += [wording.UNTIED_NOTE] if untied else []
    if outcome.point and outcome.point.unlawful_base:
        warnings.append(wording.explain(outcome.point.unlawful_base))
    warnings += [wording.TRANSFORMATION_NOTE] * outcome.reduction.reference.has_transformation
    warnings += slips(job, outcome.point) if outcome.point and outcome.stored else []
    if misnamed:
        return Advice(name, next_name_in(job, point_class), warnings)
    is_used = outcome.stored or outcome.choices
    return Advice(name, name_after(name, job.names()) if is_used else name, warnings)
