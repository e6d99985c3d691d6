"""Turkey's 3° Transverse Mercator zones."""

CENTRAL_MERIDIANS = range(27, 46, 3)
TURKEY_LATITUDES, TURKEY_LONGITUDES = (35.5, 42.5), (25.5, 45.0)
_FIRST_TUREF_CODE, _FIRST_ED50_CODE = 5253, 2319

EPSG_BY_NAME = {
    f"{datum}TM{meridian}": first_code + index
    for datum, first_code in (
        ("", _FIRST_TUREF_CODE),
        ("TUREF", _FIRST_TUREF_CODE),
        ("ED50", _FIRST_ED50_CODE),
    )
    for index, meridian in enumerate(CENTRAL_MERIDIANS)
}


def suggest_zone(latitude: float, longitude: float) -> str:
    """The TUREF zone in and around Turkey, and the UTM zone anywhere else."""
    (south, north), (west, east) = TURKEY_LATITUDES, TURKEY_LONGITUDES
    if south <= latitude <= north and west <= longitude < east:
        return f"TM{int((longitude + 1.5) // 3) * 3}"
    utm_zone = int((longitude + 180) % 360 // 6) + 1
    return f"EPSG:{(32600 if latitude >= 0 else 32700) + utm_zone}"
