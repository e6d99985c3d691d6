"""What words say of a file's heights: "Kotlar elipsoidaldir", "WGS84 Height"."""

import re

from field_unit.exchange.system_words import plainly

_FRAME = r"(?:wgs|grs)[ -]?(?:19)?8[04]"
_HEIGHT = r"(?:kot|yuksekli|height|elevation)"
_FIGURE = rf"(?:{_FRAME}|hayford|international|uluslararasi|bessel|clarke|krass?ov)"
# "Elipsoid: GRS80" is part of a datum, and says nothing of heights.
_OF_A_DATUM = re.compile(
    rf"ell?ipso[a-z]*\W{{1,3}}{_FIGURE}|{_FIGURE}\W{{1,3}}ell?ipsoi[dt]i?\b(?!\W{{1,3}}{_HEIGHT})"
)
_ELLIPSOID = re.compile(
    rf"lipso|(?<![a-z])(?:ell?ip|(?:elp|hae)(?![a-z]))|(?:{_FRAME}|[gj]eode[zt]i[kc]) {_HEIGHT}"
)
_HEIGHT_OF_ELLIPSOID = re.compile(rf"(?:{_HEIGHT}|\bz\b)[^;]{{0,20}}ell?ipso")
_FRAME_WORD = re.compile(_FRAME)
_GEOID = re.compile(r"orth?ometri|tudka")
_ANY_HEIGHT = re.compile(rf"(?<![a-z]){_HEIGHT}|\b[zh]\b")
_KIND = (
    rf"(?:{_HEIGHT}[a-z]*|z|dusey|vertical) ?"
    r"(?:turu|tipi?|type|sistemi|system|datumu?|referen[cs]e?|referansi)\b"
)
_KIND_HEADING = re.compile(_KIND)
_ALL_HEIGHTS = re.compile(rf"kotlar|yukseklikler|heights|elevations|z degerleri|\b{_KIND}")
_DENIAL = re.compile(r"degil|\bnot (?!:)|donustur|indirgen|convert|reduced")


def mentions_ellipsoid(text: str) -> bool:
    plain = _plain(text)
    return bool(_HEIGHT_OF_ELLIPSOID.search(plain) or _ELLIPSOID.search(_OF_A_DATUM.sub("", plain)))


def mentions_geoid(text: str) -> bool:
    return bool(_GEOID.search(_plain(text)))


def mentions_ellipsoidal_height(text: str) -> bool:
    return mentions_ellipsoid(text) and bool(_ANY_HEIGHT.search(_plain(text)))


def says_all_are_ellipsoidal(text: str) -> bool:
    """As a legend does, and a benchmark's label does not."""
    plain = _plain(text)
    is_of_all = _ALL_HEIGHTS.search(plain) and not _DENIAL.search(plain)
    return bool(is_of_all) and mentions_ellipsoid(text) and not mentions_geoid(text)


def names_ellipsoid(text: str) -> bool:
    """Of words that are known to be about heights, where "WGS84" is enough."""
    is_named = mentions_ellipsoid(text) or _FRAME_WORD.search(_plain(text))
    return bool(is_named) and not (
        mentions_geoid(text) or re.search("[gj]eoi[dt]|egm", _plain(text))
    )


def heads_kind_of_height(heading: str) -> bool:
    return bool(_KIND_HEADING.match(_plain(heading)))


def _plain(text: str) -> str:
    return plainly(text).replace("_", " ")
