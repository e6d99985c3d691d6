"""Gathers a DXF's records: what its model space and its blocks draw, its layers, and its header."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from field_unit.exchange.asides import Asides
from field_unit.exchange.contents import FileLine, FilePoint
from field_unit.exchange.readers.drawn import MAX_VERTICES, Budget, too_many_vertices
from field_unit.exchange.readers.dxf.figures import (
    Fields,
    Figure,
    Insert,
    Text,
    Vector,
    fields_of,
    figures,
    optional,
)
from field_unit.exchange.readers.dxf.naming import is_measure
from field_unit.exchange.readers.dxf.own import own_data, with_plain_label
from field_unit.exchange.readers.dxf.records import Record
from field_unit.exchange.readers.dxf.words import plain

_PARTS = {"POLYLINE": "VERTEX", "INSERT": "ATTRIB"}
_DRAW_NOTHING = {"", "SEQEND", "ATTDEF", "ATTRIB", "VIEWPORT", "EOF"}
_EXTERNAL, _FROZEN = 4, 1  # flags of a block, and of a layer


@dataclass(slots=True)
class Block:
    """A block's definition, or model space."""

    base: Vector = (0.0, 0.0, 0.0)
    is_external: bool = False
    figures: list[Figure] = field(default_factory=list)
    unread: Counter[str] = field(default_factory=Counter)


@dataclass(slots=True)
class Drawing:
    """Names of blocks and layers are keys in upper case, since CAD ignores their case."""

    model: Block = field(default_factory=Block)
    own_points: list[FilePoint] = field(default_factory=list)
    own_lines: list[tuple[FileLine, list[str]]] = field(default_factory=list)  # with their marks
    own_texts: list[Text] = field(default_factory=list)
    asides: Asides = field(default_factory=Asides)  # of its title blocks and its paper space
    own_system: str | None = None
    blocks: dict[str, Block] = field(default_factory=dict)
    layers: dict[str, str] = field(default_factory=dict)  # as the table spells them
    off: set[str] = field(default_factory=set)
    frozen: set[str] = field(default_factory=set)
    header: dict[str, str] = field(default_factory=dict)
    geodata: Record | None = None
    on_paper: int = 0
    damaged: list[Record] = field(default_factory=list)
    is_cut_short: bool = False


def gathered(path: Path, records: Iterable[Record]) -> Drawing:
    """A section or a block whose end is missing ends where the next begins."""
    drawing, budget = Drawing(), Budget(path)
    target: Block | None = drawing.model
    for record, parts in _with_parts(path, records):
        match record.kind:
            case "SECTION":
                name = fields_of(record.tags).get(2, "").strip().upper()
                target = drawing.model if name == "ENTITIES" else None
                drawing.header |= _variables(record)
                drawing.is_cut_short = name in ("ENTITIES", "BLOCKS", "TABLES", "HEADER")
            case "ENDSEC" | "EOF":
                target, drawing.is_cut_short = drawing.model, False
            case "ENDBLK":
                target = None
            case "GEODATA":
                drawing.geodata = drawing.geodata or record
            case kind if kind not in _DRAW_NOTHING:
                try:
                    if kind == "BLOCK":
                        target = None
                        target = _add_block(drawing, record)
                    elif kind == "LAYER":
                        _add_layer(drawing, fields_of(record.tags))
                    elif target is not None:
                        _add_entity(drawing, target, record, parts, budget)
                except (KeyError, ValueError, ArithmeticError):
                    budget.spend(1)
                    drawing.damaged.append(record._replace(tags=[]))
    return drawing


def _with_parts(path: Path, records: Iterable[Record]) -> Iterator[tuple[Record, list[Record]]]:
    """A polyline is damaged if any vertex is, since it would pass that corner by."""
    owner: Record | None = None
    parts: list[Record] = []
    for record in records:
        if owner and record.kind == _PARTS[owner.kind]:
            parts.append(record)
            owner = owner if record.is_whole else owner._replace(is_whole=False)
            if len(parts) > MAX_VERTICES:
                raise too_many_vertices(path)
            continue
        if owner:
            is_ended = owner.kind == "INSERT" or record.kind == "SEQEND" or record.is_whole
            yield owner if is_ended else owner._replace(is_whole=False), parts
            owner, parts = None, []
        if record.kind in _PARTS:
            owner = record
        else:
            yield record, parts
    if owner:
        yield owner._replace(is_whole=False), parts


def _variables(section: Record) -> dict[str, str]:
    return {a[1].strip(): b[1].strip() for a, b in pairwise(section.tags) if a[0] == 9}


def _add_block(drawing: Drawing, record: Record) -> Block:
    if not record.is_whole:
        raise ValueError(record.line)
    fields = fields_of(record.tags)
    base = optional(fields, 10), optional(fields, 20), optional(fields, 30)
    block = Block(base, bool(int(optional(fields, 70)) & _EXTERNAL))
    drawing.blocks.setdefault(plain(fields.get(2, "")).upper(), block)
    return block


def _add_layer(drawing: Drawing, fields: Fields) -> None:
    name = plain(fields.get(2, ""))
    drawing.layers[name.upper()] = name
    if optional(fields, 62) < 0:
        drawing.off.add(name.upper())
    if int(optional(fields, 70)) & _FROZEN:
        drawing.frozen.add(name.upper())


def _add_entity(
    drawing: Drawing, target: Block, record: Record, parts: list[Record], budget: Budget
) -> None:
    fields, is_in_model = fields_of(record.tags), target is drawing.model
    if not record.is_whole:
        raise ValueError(record.line)
    if 60 in fields and optional(fields, 60):  # invisible, as a dynamic block's other states are
        return
    if is_in_model and 67 in fields and optional(fields, 67):
        drawing.on_paper += 1
        if record.kind in ("TEXT", "MTEXT", "INSERT"):
            with suppress(KeyError, ValueError):  # it is left out anyway
                _hear(drawing, figures(record, fields, parts) or ())
        return
    own = own_data(record.tags) if 1001 in fields else []
    if own[:1] == ["system"]:
        drawing.own_system = " ".join(own[1:])
    if own[:1] in (["decoration"], ["system"]):
        return
    if (drawn := figures(record, fields, parts)) is None:
        target.unread[record.kind] += 1
        return
    if is_in_model and record.kind == "INSERT":
        _hear(drawing, drawn)
    for figure in drawn:
        budget.spend(len(figure.vertices) if isinstance(figure, FileLine) else 1)
        named = _named(figure, own) if own else figure
        if not (is_in_model and _is_taken_as_own(drawing, named, own)):
            target.figures.append(named)


def _hear(drawing: Drawing, drawn: Iterable[Figure]) -> None:
    """A title block has its words in texts, or in attributes such as DATUM and DOM."""
    for figure in drawn:
        if isinstance(figure, Text):
            drawing.asides.hear([figure.words])
        elif isinstance(figure, Insert):
            said = (pair for pair in figure.attributes if not is_measure(pair[1].words))
            drawing.asides.hear(f"{tag}: {text.words}" for tag, text in said)


def _named(figure: Figure, own: list[str]) -> Figure:
    """Without a code it is given no layer, which would be taken for one."""
    role, name, code, marks, *_ = *own, "", "", ""
    layer = figure.layer if code else ""
    if isinstance(figure, FilePoint) and role == "point":
        return figure._replace(name=name, code=code, layer=layer, remarks=tuple(marks.split()))
    if isinstance(figure, FileLine) and role == "line":
        return figure._replace(name=name, code=code, layer=layer)
    return figure


def _is_taken_as_own(drawing: Drawing, figure: Figure, own: list[str]) -> bool:
    match figure, own:
        case Insert(), _:
            return False
        case FilePoint() as point, ["point", *_]:
            drawing.own_points.append(point)
        case FileLine() as line, ["line", *rest]:
            drawing.own_lines.append((line, " ".join(rest[2:]).split()))
        case Text() as text, ["label", *_]:
            drawing.own_texts.append(text)
        case Text() as text, _:
            return _labels_last_point(drawing, text)
        case _:
            return False
    return True


def _labels_last_point(drawing: Drawing, text: Text) -> bool:
    last = drawing.model.figures[-1] if drawing.model.figures else None
    if isinstance(last, FilePoint) and (named := with_plain_label(last, text)):
        drawing.model.figures.pop()
    elif drawing.own_points and (named := with_plain_label(drawing.own_points[-1], text)):
        drawing.own_points.pop()
    else:
        return False
    drawing.own_points.append(named)
    return True
