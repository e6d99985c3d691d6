"""A real day of five Dutch stations, 35 to 248 km apart: two new points on three references."""

import csv
import re

import hatanaka
import numpy as np

from drivers.ellipsoid import Ecef
from field_unit.geodesy.axes import local_axes
from tests.sharing import made_once

NEW, REFERENCES = ("ZEGV", "ROVN"), ("DELF", "WSRA", "EIJS")
_HOUR = slice(10, 12)  # of a RINEX 2 epoch's line


class DutchDay:
    def __init__(self, data):
        self.folder = data / "rinex" / "netherlands_5_stations"
        self.control = self.folder / "control.csv"
        self.navigation = self.folder / "CBW100NLD_R_20210010000_01D_MN.rnx.gz"
        precise = self.folder / "igs21385.sp3.gz", self.folder / "antennas.atx.gz"
        self.products = self.navigation, *precise
        self.book = data.parent / "cases" / "rules_30s.toml"  # the files have an epoch each 30 s

    def whole(self, station):
        return self.folder / f"{station.lower()}0010.21d.gz"

    def two_hours(self, station):
        """From 09:00 to 11:00."""

        def cut(folder):
            text = hatanaka.decompress(self.whole(station)).decode()
            header, *epochs = re.split(r"(?m)^(?= \d\d(?: [ \d]\d){5}\.\d{7})", text)
            first = next(at for at, epoch in enumerate(epochs) if int(epoch[_HOUR]) == 9)
            header = re.sub(r"(?m)^.*TIME OF (FIRST|LAST) OBS.*\n", "", header)
            (folder / name).write_text(header + "".join(epochs[first : first + 241]))

        name = f"{station.lower()}001j.21o"
        return made_once(name, cut) / name

    def error_in_plan(self, name, observed):
        """From the published position at the day's epoch."""
        rows = csv.DictReader((self.folder / "positions_2021.csv").read_text().splitlines())
        (true,) = (
            Ecef(*(float(row[axis]) for axis in "xyz")) for row in rows if row["name"] == name
        )
        return np.hypot(*(local_axes(true) @ np.subtract(observed, true))[:2])
