"""The reply of `baseline`: a baseline, and the same one solved in other ways."""

from collections.abc import Iterable

from typing_extensions import TypedDict

from field_unit.documents.baselines import BaselineDocument, baseline_document
from field_unit.office.baseline.comparison import Variant
from field_unit.office.baseline.method import Troposphere
from field_unit.office.baseline.solving import Baseline


class VariantDocument(TypedDict):
    """The same baseline, solved with another troposphere treatment or mask."""

    troposphere: Troposphere
    mask: float
    fixed: bool
    height_change: float | None


class ComparedBaselineDocument(BaselineDocument):
    """A baseline, with the variants that it was compared with."""

    simulated: bool
    variants: list[VariantDocument]


def compared_baseline_document(
    baseline: Baseline, variants: Iterable[Variant], *, is_simulated: bool
) -> ComparedBaselineDocument:
    return {
        **baseline_document(baseline),
        "simulated": is_simulated,
        "variants": list(map(_variant, variants)),
    }


def _variant(variant: Variant) -> VariantDocument:
    return {
        "troposphere": variant.troposphere,
        "mask": variant.mask,
        "fixed": variant.fixed,
        "height_change": variant.height_change,
    }
