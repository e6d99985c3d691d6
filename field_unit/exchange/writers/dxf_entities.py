"""A DXF's entities, written straight as text into a drawing whose other sections ezdxf makes.

A point takes six entities. As ezdxf's objects, those of 20 000 points would fill half a Pi Zero.
"""

import io
from collections.abc import Sequence
from typing import NamedTuple

from ezdxf.document import Drawing

APPLICATION, ENCODING, TEXT_STYLE = "FIELD_UNIT", "cp1254", "FIELD_UNIT"
LONGEST_XDATA = 255  # bytes of one string
DECORATION = ("decoration",)
_SECTION = b"\nENTITIES\n"
_CLOSED, _IN_SPACE, _VERTEX_IN_SPACE = 1, 8, 32

Place = tuple[float, float, float]


class Pen(NamedTuple):
    """What an entity is drawn with. What it does not say, its layer does."""

    layer: str
    colour: int | None = None
    linetype: str | None = None


class Entities:
    """Each has a role: the strings of its XDATA, which say what it stands for."""

    def __init__(self, drawing: Drawing) -> None:
        self._drawing, self._written = drawing, io.BytesIO()
        self._space = str(drawing.modelspace().layout_key)
        drawing.encoding = ENCODING
        drawing.appids.add(APPLICATION)
        drawing.styles.add(TEXT_STYLE, font="arial.ttf")  # CAD's own font has no İ, Ş or Ğ

    def point(self, at: Place, pen: Pen, role: Sequence[str]) -> None:
        self._add("POINT", pen, f"100\nAcDbPoint\n{_place(at)}", role)

    def symbol(self, block: str, at: Place, size: float, pen: Pen) -> None:
        scales = f" 41\n{size:.4f}\n 42\n{size:.4f}\n 43\n{size:.4f}\n"
        self._add("INSERT", pen, f"100\nAcDbBlockReference\n  2\n{block}\n{_place(at)}{scales}")

    def text(self, text: str, at: Place, height: float, pen: Pen, role: Sequence[str]) -> None:
        words = f" 40\n{height:.4f}\n  1\n{_literal(text)}\n  7\n{TEXT_STYLE}\n"
        self._add("TEXT", pen, f"100\nAcDbText\n{_place(at)}{words}100\nAcDbText\n", role)

    def leader(self, start: Place, end: Place, pen: Pen) -> None:
        self._add("LINE", pen, f"100\nAcDbLine\n{_place(start)}{_place(end, 11)}")

    def level_line(
        self, corners: Sequence[Place], z: float, pen: Pen, role: Sequence[str], *, is_closed: bool
    ) -> None:
        """Each corner is its easting, its northing and its bulge."""
        head = f"100\nAcDbPolyline\n 90\n{len(corners)}\n 70\n{_CLOSED * is_closed}\n 38\n{z:.6f}\n"
        each = (
            f" 10\n{x:.6f}\n 20\n{y:.6f}\n" + (f" 42\n{bulge:.14f}\n" if bulge else "")
            for x, y, bulge in corners
        )
        self._add("LWPOLYLINE", pen, head + "".join(each), role)

    def sloping_line(
        self, corners: Sequence[Place], pen: Pen, role: Sequence[str], *, is_closed: bool
    ) -> None:
        flags = _IN_SPACE + _CLOSED * is_closed
        head = f"100\nAcDb3dPolyline\n 66\n1\n{_place((0, 0, 0))} 70\n{flags}\n"
        line = self._add("POLYLINE", pen, head, role)
        for corner in corners:
            tags = f"100\nAcDbVertex\n100\nAcDb3dPolylineVertex\n{_place(corner)}"
            self._add("VERTEX", pen, f"{tags} 70\n{_VERTEX_IN_SPACE}\n", (), line)
        self._add("SEQEND", pen, "", (), line)

    def whole_drawing(self) -> bytes:
        self._drawing.write(stream := io.StringIO())
        # A layer may have the section's name, so the tag that opens it is looked for too.
        opening = b"\nSECTION\n  2" + _SECTION
        before, _, after = _encoded(stream.getvalue()).partition(opening)
        return b"".join((before, opening, self._written.getbuffer(), after))

    def _add(
        self, kind: str, pen: Pen, tags: str, role: Sequence[str] = DECORATION, owner: str = ""
    ) -> str:
        """Gives its handle."""
        handle = str(self._drawing.entitydb.next_handle())
        text = f"  0\n{kind}\n  5\n{handle}\n330\n{owner or self._space}\n100\nAcDbEntity\n"
        text += f"  8\n{pen.layer}\n"
        text += f"  6\n{pen.linetype}\n" if pen.linetype else ""
        text += f" 62\n{pen.colour}\n{tags}" if pen.colour else tags
        if role:
            text += f"1001\n{APPLICATION}\n" + "".join(f"1000\n{_fitted(each)}\n" for each in role)
        self._written.write(_encoded(text))
        return handle


def _place(at: Place, code: int = 10) -> str:
    return f" {code}\n{at[0]:.6f}\n {code + 10}\n{at[1]:.6f}\n {code + 20}\n{at[2]:.6f}\n"


def _encoded(text: str) -> bytes:
    """ezdxf's handler writes a letter that the code page lacks as \\U+ and its number."""
    return text.encode() if text.isascii() else text.encode(ENCODING, "dxfreplace")


def _fitted(text: str) -> str:
    text = _on_one_line(text).replace("\\U+", "\\U+005CU+")[:LONGEST_XDATA]
    while len(_encoded(text)) > LONGEST_XDATA:
        text = text[:-1]
    return text


def _literal(text: str) -> str:
    """CAD programs read ^, %% and a backslash before U+ as the start of a code."""
    text = _on_one_line(text).replace("^", "^ ").replace("\\U+", "\\U+005CU+")
    return text.replace("%", "%%%") if "%%" in text else text


def _on_one_line(text: str) -> str:
    """A line break would end the tag, and what followed would be read as the drawing's own."""
    return text if text.isprintable() else " ".join(text.split())
