"""Choosing what is staked out, its list, and its tolerance."""

from field_unit.controller.handheld.keys import StakingKeys
from field_unit.documents.handheld_status import PageStatus
from field_unit.documents.stakeout import StakeListDocument, listed_document
from field_unit.files.toml import Table
from field_unit.geodesy.projection import Grid
from field_unit.job.staking import nearest_first, set_tolerance, stake_list
from field_unit.web.requests import Call
from field_unit.web.routes.live import status
from field_unit.web.routing import Routes

_MOST_LISTED = 200

routes = Routes()


class WantedList(Table):
    """The list of that target, or of all design points. With `near`, the nearest come first."""

    staking: StakingKeys | None = None
    near: Grid | None = None


class Tolerance(Table):
    """How far from its design a stake may stand, in plan."""

    metres: float


@routes.put("/api/stakeout", "Stake out a point, a corner or a line")
async def stake(call: Call, body: StakingKeys) -> PageStatus:
    await call.handheld.stake(body.to_staking(), body.order)
    return await status(call)


@routes.delete("/api/stakeout", "End the stakeout")
async def end_stakeout(call: Call) -> PageStatus:
    await call.handheld.stake(None)
    return await status(call)


@routes.post("/api/jobs/{job}/stakes", "List what there is to stake, and what is done")
async def list_stakes(call: Call, body: WantedList) -> StakeListDocument:
    staking = body.staking.to_staking() if body.staking else None
    listed = await call.in_job(lambda job: stake_list(job, staking))
    ordered = nearest_first(listed, body.near) if body.near else listed
    first_left = next((at for at, each in enumerate(ordered) if each.stake is None), 0)
    start = max(0, min(first_left - _MOST_LISTED // 10, len(ordered) - _MOST_LISTED))
    return {
        "count": len(listed),
        "done": sum(each.stake is not None for each in listed),
        "targets": list(map(listed_document, ordered[start : start + _MOST_LISTED])),
    }


@routes.put("/api/jobs/{job}/tolerance", "Set the job's stakeout tolerance")
async def tolerance(call: Call, body: Tolerance) -> PageStatus:
    await call.in_job(lambda job: set_tolerance(job, body.metres))
    return await status(call)
