"""Stands in for `rnx2rtkp -k OPTIONS -o OUTPUT FILE...`, with the rtklibexplorer fork."""

import sys
from importlib import import_module

_, _, options, _, output, *files = sys.argv
rtklib = import_module("pyrtklib5")
processing, solution, paths = rtklib.prcopt_t(), rtklib.solopt_t(), rtklib.filopt_t()
rtklib.resetsysopts()
rtklib.loadopts(options, rtklib.sysopts[0])
rtklib.getsysopts(processing, solution, paths)
always = rtklib.gtime_t()
rtklib.postpos(always, always, 0, 0, processing, solution, paths, files, len(files), output, "", "")
