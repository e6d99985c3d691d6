"""A file of several tables, such as a workbook's sheets, as one."""

from collections.abc import Sequence
from dataclasses import replace

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.contents import Contents
from field_unit.exchange.point_rows import MAX_POINTS, too_many_points


def merged(parts: Sequence[Contents], file: str) -> Contents:
    if refused := next((part for part in parts if part.refusal), None):
        return refused
    parts = [part for part in parts if part.points]
    if not parts:
        return Contents(is_list=True)
    if sum(len(part.points) for part in parts) > MAX_POINTS:
        raise too_many_points(file)
    whole = replace(
        parts[0],
        points=[point for part in parts for point in part.points],
        lines=[line for part in parts for line in part.lines],
        system="\n".join(
            dict.fromkeys(line for p in parts for line in (p.system or "").splitlines())
        ),
        asides=list(dict.fromkeys(aside for part in parts for aside in part.asides)),
        surface=parts[0].surface if len({part.surface for part in parts}) == 1 else None,
        degree_step=max((part.degree_step for part in parts if part.degree_step), default=None),
        warnings=list(dict.fromkeys(warning for part in parts for warning in part.warnings)),
    )
    kinds = {(p.is_geographic, p.is_order_assumed, p.metres_per_unit or 1.0) for p in parts}
    if len(kinds) > 1:
        whole.refusal = InputError(
            Message("The tables of {file} hold coordinates of different kinds.", file=file),
            remedy=Remedy(cli="Choose one sheet with --layer.", page="Choose one sheet."),
            code="mixed_tables",
        )
    return whole
