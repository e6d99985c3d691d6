"""Prints every ratio, or those of the benchmarks named, and exits 1 if one misses its target."""

import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import (
    baselines,
    commands,
    corrections,
    decoding,
    drawings,
    importing,
    network,
    page,
    rinex,
)

_BENCHMARKS = {
    "start-up": commands.ratios_of_start_up,
    "large-job": commands.ratios_of_a_large_job,
    "decoding": decoding.ratios,
    "importing": importing.ratios,
    "drawings": drawings.ratios,
    "corrections": corrections.ratios,
    "baselines": baselines.ratios,
    "baseline-cost": baselines.ratios_of_cost,
    "network": network.ratios,
    "page": page.ratios,
    "rinex": rinex.ratios,
    "rtcm": rinex.ratios_of_rtcm,
    "quality": rinex.ratios_of_quality,
    "day": corrections.ratios_of_a_day,
}


def main() -> int | str:
    data = Path(os.environ.get("FIELD_UNIT_DATA") or Path(__file__).parents[2] / "shared" / "data")
    if not data.is_dir():
        return f"The real captures are not in {data}; set FIELD_UNIT_DATA."
    all_met = True
    with TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or _BENCHMARKS:
            for ratio in _BENCHMARKS[name](data, Path(scratch)):
                print(ratio, flush=True)
                all_met &= ratio.is_met
    return 0 if all_met else 1


sys.exit(main())
