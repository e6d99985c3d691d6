"""Worker processes for tests: forked from a server that has done the slow imports once."""

import os
from multiprocessing.context import ForkServerContext, ForkServerProcess

_SLOW_TO_IMPORT = ["field_unit.cli.unit.serve", "field_unit.operations.static.packing", __name__]


class WarmContext(ForkServerContext):
    """Stands for multiprocessing's "spawn" context. A worker still shares nothing with its test."""

    def Process(self, target, args=(), **options):  # noqa: N802
        self.set_forkserver_preload(_SLOW_TO_IMPORT)
        return ForkServerProcess(target=_run, args=(dict(os.environ), target, args), **options)


def _run(environment, target, arguments):
    os.environ.clear()
    os.environ.update(environment)
    os.nice = lambda _: 0  # giving way to every other program, it would starve on a busy machine
    target(*arguments)
