"""Writes GeoJSON, as RFC 7946 lays down: a third coordinate is the ellipsoidal height."""

import json

from field_unit.exchange.writers.geographic import Feature, features
from field_unit.exchange.writers.outgoing import Outgoing, Written


def geojson(outgoing: Outgoing) -> Written:
    collection = {"type": "FeatureCollection", "features": list(map(_feature, features(outgoing)))}
    return Written(json.dumps(collection, ensure_ascii=False).encode())


def _feature(feature: Feature) -> dict[str, object]:
    positions = feature.positions
    nested = {"Point": positions[0], "LineString": positions, "Polygon": [positions]}
    return {
        "type": "Feature",
        "geometry": {"type": feature.shape, "coordinates": nested[feature.shape]},
        "properties": {"name": feature.name, "code": feature.code, **feature.properties},
    }
