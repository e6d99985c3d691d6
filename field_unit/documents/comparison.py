"""The reply of `baseline`: a baseline, and the same one solved in other ways."""

from typing_extensions import TypedDict

from drivers.message import Message
from field_unit.baseline.treatment import Troposphere
from field_unit.documents.baselines import BaselineDocument, baseline_document
from field_unit.geodesy.troposphere.model import TroposphereModel
from field_unit.office.baseline.comparison import Comparison, Variant
from field_unit.office.baseline.solving import Baseline


class VariantDocument(TypedDict):
    """The same baseline, solved with another model, treatment or mask."""

    troposphere: Troposphere
    troposphere_model: TroposphereModel
    mask: float
    fixed: bool
    height_change: float | None
    suitable: bool
    objection: Message | None


class ComparedBaselineDocument(BaselineDocument):
    """A baseline. `variants` are by treatment and mask, and `models` by model and mask."""

    simulated: bool
    variants: list[VariantDocument]
    models: list[VariantDocument]


def compared_baseline_document(
    baseline: Baseline, comparison: Comparison | None, *, is_simulated: bool
) -> ComparedBaselineDocument:
    return {
        **baseline_document(baseline),
        "simulated": is_simulated,
        "variants": list(map(_variant, comparison.treatments if comparison else ())),
        "models": list(map(_variant, comparison.models if comparison else ())),
    }


def _variant(variant: Variant) -> VariantDocument:
    return {
        "troposphere": variant.method.troposphere,
        "troposphere_model": variant.method.model,
        "mask": variant.method.mask,
        "fixed": variant.fixed,
        "height_change": variant.height_change,
        "suitable": variant.objection is None,
        "objection": variant.objection,
    }
