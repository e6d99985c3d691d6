"""Packs the unit's ended sessions in a worker process."""

import asyncio
from pathlib import Path

from drivers.errors import FieldUnitError
from field_unit.controller.worker_process import in_worker_process
from field_unit.operations.static.packing import pack_point


class Packer:
    """Packs sessions one at a time, while others are logged."""

    def __init__(self, job: Path) -> None:
        self.problem: FieldUnitError | None = None
        self._job = job
        self._waiting: asyncio.Queue[int] = asyncio.Queue()

    def add(self, number: int) -> None:
        self._waiting.put_nowait(number)

    async def idle(self) -> None:
        await self._waiting.join()

    async def run(self) -> None:
        while number := await self._waiting.get():
            try:
                await in_worker_process(pack_point, self._job, number)
                self.problem = None
            except FieldUnitError as error:
                self.problem = error
            self._waiting.task_done()
