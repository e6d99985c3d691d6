"""An observation file's code ranges, for positions that show where its antenna stood."""

import numpy as np

from drivers.epoch import System
from drivers.observations.measurements import Array
from drivers.observations.signals import SatelliteId, Signal
from field_unit.geodesy.single_point import Ranges
from field_unit.rinex.reading.observations import Batch, Table


def each_minute(batch: Batch) -> Ranges:
    _, epochs = np.unique(batch.times // 60, return_index=True)
    satellites, parts = list[SatelliteId](), [np.empty((2, 0, len(epochs)))]
    for system, table in batch.tables.items():
        is_sampled = np.isin(table.epochs, epochs)
        numbers, rows = np.unique(table.numbers[is_sampled], return_inverse=True)
        part = np.full((2, len(numbers), len(epochs)), np.nan)
        columns = np.searchsorted(epochs, table.epochs[is_sampled])
        part[:, rows, columns] = _best_ranges(system, table)[:, is_sampled]
        satellites += (SatelliteId(system, number) for number in numbers.tolist())
        parts.append(part)
    free, single = np.concatenate(parts, axis=1)
    is_free = ~np.isnan(free)
    return Ranges(satellites, batch.times[epochs], np.where(is_free, free, single), is_free)


def _best_ranges(system: System, table: Table) -> Array:
    """For each row, the ionosphere-free range and the upper band's, from each band's first code."""
    codes, frequencies = np.full((2, 2, len(table.values)), np.nan)
    for name, column in zip(table.types, table.values.T, strict=True):
        if name[0] in "CP" and name[1:] and (signal := Signal(system, name[1:])).frequency:
            band = int(signal.is_upper_band)
            is_first = np.isnan(codes[band])
            codes[band, is_first], frequencies[band, is_first] = column[is_first], signal.frequency
    (lower, upper), ratio = codes, (frequencies[1] / frequencies[0]) ** 2
    return np.array([(ratio * upper - lower) / (ratio - 1), upper])
