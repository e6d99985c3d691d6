"""Real files, and the ways in which they are cut, joined and packed."""

import io
import re
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import ncompress
import numpy as np

from drivers.observations.signals import LETTERS
from field_unit.rinex.reading.observations import ObservationFile

ACOR = "rinex/formats/ACOR00ESP_R_20213550000_01D_30S_MO.rnx"
DELF = "rinex/formats/delf0010.21o"
KMS = "rinex/formats/KMS300DNK_R_20221591000_01H_30S_MO.crx"


def read(path):
    """Each value and its loss of lock, by time, satellite and type."""
    return read_with_warnings(path)[0]


def read_with_warnings(path):
    file, found = ObservationFile(Path(path)), {}
    for batch in file.batches():
        for system, table in batch.tables.items():
            assert table.types == file.header.types[system]
            rows, columns = np.nonzero(~np.isnan(table.values))
            keys = zip(
                batch.times[table.epochs[rows]].tolist(),
                [f"{LETTERS[system]}{number:02}" for number in table.numbers[rows].tolist()],
                [table.types[column] for column in columns.tolist()],
                strict=True,
            )
            cells = table.values[rows, columns].tolist(), table.lost_lock[rows, columns].tolist()
            found |= zip(keys, zip(*cells, strict=True), strict=True)
    return found, " ".join(map(str, file.warnings))


def saved(content, name="saved"):
    Path(name).write_bytes(content)
    return Path(name)


def header_and_epochs(content):
    header, *epochs = re.split(rb"(?m)^(?=> \d{4} | \d\d( [ \d]\d){5}\.\d{7})", content)[::2]
    return header, epochs


def lzw(content):
    return ncompress.compress(content)


def zipped(members, method=ZIP_DEFLATED):
    content = io.BytesIO()
    with ZipFile(content, "w", method) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()
