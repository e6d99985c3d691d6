"""The formats that offices send and that are not read: how to tell each, and how to save it."""

import re
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy

# What may come before an XML file's first element.
XML_START = rb"\s*+(?:<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>\s*)*+<"
XML_ROOT = XML_START + rb"(?:\w+:)?"
_COMPOUND = rb"\xd0\xcf\x11\xe0"  # Microsoft's container, which names its streams in UTF-16
# Trimble's GGF, ISG, and Surfer's and ESRI's text grids.
_GEOID = re.compile(
    rb"..TNL GRID FILE|(?:[^\0]*?[\r\n])?begin_of_head|DSAA\s|(?i:ncols\s+[0-9]+\s+nrows)",
    re.DOTALL,
)

_IN_CAD = Remedy("Open it in its CAD program, and save it as DXF.")
_IN_NETCAD = Remedy("Open it in Netcad, and save it as DXF, or its points as NCN.")
_IN_GIS = Remedy("Open it in QGIS or Netcad, and save it as GeoJSON, KML or DXF.")
_AS_KML = Remedy("Open it in Google Earth or QGIS, and save it as KML.")
_IN_EXCEL = Remedy("Open it in Excel, and save it as xlsx or CSV.")
_IN_ITS_PROGRAM = Remedy("Export its points from its own program as CSV, DXF or LandXML.")
_FOR_THE_EYE = Remedy("Ask for the drawing as DXF, or for the coordinates as a list.")
_AS_A_SESSION = Remedy(
    cli="Bring it in with `field-unit static import`.", page="Import it as a static session."
)

# Its name, a pattern for its start, the suffixes that tell it where that does not, and the remedy.
_UNREAD: tuple[tuple[str, bytes, str, Remedy], ...] = (
    ("AutoCAD DWG", rb"AC10[0-9]{2}\0|AC[12]\.[0-9]+\0", ".dwg", _IN_CAD),
    ("Netcad NCZ", rb"(?=.{0,20}\0).{0,2000}?\x06(?i:netcad)", ".ncz .ncy", _IN_NETCAD),
    ("MicroStation DGN", rb"[\x08\xc8]\x09\xfe\x02", ".dgn", _IN_CAD),
    ("MicroStation DGN", _COMPOUND + rb".*D\0g\0n\0~", "", _IN_CAD),
    ("Autodesk DWF", rb"\(DWF V", "", _FOR_THE_EYE),
    ("IFC/STEP", rb"ISO-10303-21;", "", _IN_CAD),
    ("Shapefile", rb"\0\0\x27\x0a\0{20}", ".shp .shx", _IN_GIS),
    ("dBASE", rb"\x03.[\x01-\x0c][\x01-\x1f].{8}\0\0", ".dbf", _IN_GIS),
    ("GeoPackage", rb"SQLite format 3\0.{52}GP", "", _IN_GIS),
    ("SQLite", rb"SQLite format 3\0", "", _IN_ITS_PROGRAM),
    ("Access", rb"\0\x01\0\0Standard (?:Jet|ACE) DB", "", _IN_GIS),
    ("MapInfo", rb"(?i)!table\s|version +[0-9]{3,4}\s+charset", "", _IN_GIS),
    ("LAS/LAZ", rb"LASF.{0,30}\0", "", _IN_ITS_PROGRAM),
    ("Word", _COMPOUND + rb".*W\0o\0r\0d\0D\0o\0c|\{\\rtf", ".doc", _FOR_THE_EYE),
    ("Excel 97-2003 (xls)", _COMPOUND + rb".*W\0o\0r\0k\0b\0o\0o\0k", ".xls", _IN_EXCEL),
    ("Excel 2003 XML", XML_ROOT + rb"Workbook\b", "", _IN_EXCEL),
    ("PDF", rb"\s*%PDF-", "", _FOR_THE_EYE),
    ("JPEG", rb"\xff\xd8\xff", "", _FOR_THE_EYE),
    ("PNG", rb"\x89PNG", "", _FOR_THE_EYE),
    ("TIFF", rb"II[*+]\0|MM\0[*+]", "", _FOR_THE_EYE),
    ("GIF", rb"GIF8[79]a", "", _FOR_THE_EYE),
    ("BMP", rb"BM.{4}\0{4}", "", _FOR_THE_EYE),
    ("WebP", rb"RIFF.{4}WEBP", "", _FOR_THE_EYE),
    ("HEIC", rb".{4}ftyp(?:hei|mif)", "", _FOR_THE_EYE),
    ("SVG", XML_ROOT + rb"svg\b", "", _FOR_THE_EYE),
    ("HTML", XML_ROOT + rb"(?i:html|table)\b", "", _IN_EXCEL),
    ("GPX", XML_ROOT + rb"gpx\b", "", _AS_KML),
    ("Trimble JobXML", XML_ROOT + rb"JOBFile\b", "", _IN_ITS_PROGRAM),
    ("GML", XML_START + rb"[^>]*opengis\.net/gml", "", _IN_GIS),
    ("XML", rb"\s*<\?xml", "", _IN_ITS_PROGRAM),
    ("TopoJSON", rb'\s*\{.*?"type"\s*:\s*"Topology"', "", _IN_GIS),
    ("Esri JSON", rb'\s*\{.*?"(?:geometryType"\s*:\s*"esri|spatialReference")', "", _IN_GIS),
    ("JSON", rb'[\s\[]*\{\s*"', "", _IN_ITS_PROGRAM),
    ("RINEX", rb"[^\n]{60}C?RINEX VERS", "", _AS_A_SESSION),
)  # fmt: skip
# Those that are zips, by a member's name.
_UNREAD_ZIPS = (
    ("Word", "word/document.xml", _FOR_THE_EYE),
    ("Autodesk DWF", ".dwfseq", _FOR_THE_EYE),
    ("Shapefile", ".shp", _IN_GIS),
    ("Esri File Geodatabase", ".gdbtable", _IN_GIS),
)


def unread_format(path: Path, start: bytes) -> InputError | None:
    """The refusal that names it. A suffix counts only for a file that is not text."""
    if _GEOID.match(start) or (path.suffix.lower() in (".gtx", ".byn") and b"\0" in start):
        return InputError(
            Message(
                "{file} is a grid of heights, such as a geoid, and holds no points.", file=path.name
            ),
            remedy=Remedy(
                cli="Give a geoid to the job with `field-unit job set --geoid`.",
                page="Add a geoid grid in the job's settings.",
            ),
            code="unread_format",
        )
    by_start = (each for each in _UNREAD if re.match(each[1], start, re.DOTALL))
    by_suffix = (e for e in _UNREAD if path.suffix.lower() in e[2].split() and b"\0" in start)
    found = next(by_start, None) or next(by_suffix, None)
    return _refusal(path, found[0], found[3]) if found else None


def unread_zip(path: Path, members: list[str]) -> InputError | None:
    for name, ending, remedy in _UNREAD_ZIPS:
        if any(member.lower().endswith(ending) for member in members):
            return _refusal(path, name, remedy)
    return None


def _refusal(path: Path, name: str, remedy: Remedy) -> InputError:
    return InputError(
        Message("{file} is in a format that is not read: {kind}.", file=path.name, kind=name),
        remedy=remedy,
        code="unread_format",
    )
