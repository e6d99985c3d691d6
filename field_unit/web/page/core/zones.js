// Turkey's three-degree zones.

export const ZONES = [27, 30, 33, 36, 39, 42, 45].map((meridian) => `TM${meridian}`);
export const ZONE_OPTIONS = ZONES.map((zone) => [zone, `TUREF ${zone}`]);
