"""The map's routes: codes and their lines, the stakeout's list, and what a restart keeps."""

import pytest

from tests.units import walk_to

Y, X = 456053.832, 4202066.143
DESIGN = {"A": (0, 0), "B": (30, 0), "C": (0, 5)}


def measure_next(own):
    now = own.api.get("status")
    own.api.post("stay/measure", pole=now["pole"], seen=now["stays"])
    return own.api.outcome()


def add_design(own):
    rows = "".join(f"{name},{Y + e:.3f},{X + n:.3f}\n" for name, (e, n) in DESIGN.items())
    own.api.call("POST", "jobs/site/import", rows.encode(), name="design.csv", apply=True)


def test_a_lines_code_continues_its_line_until_that_is_ended(rover):
    def pick(code, **more):
        return rover.api.post("pole/code", code=code, **more)["pole"]["line"]

    assert (pick("agac"), pick("bordur")) == (None, "bordur-1")
    measure_next(rover)
    assert (pick("bordur", new_line=True), pick("agac"), pick("bordur")) == (
        "bordur-2",
        None,
        "bordur-1",
    )
    rover.stop()
    rover.start()
    assert rover.api.when(lambda now: now["open_job"])["pole"]["line"] == "bordur-1"
    rover.api.post("jobs/site/line/edit", name="bordur-1", open=False)
    assert rover.api.get("status")["pole"]["line"] == "bordur-2"
    assert rover.api.put("pole", code="kot")["pole"]["line"] is None


def test_a_program_that_sends_only_a_code_makes_no_line(rover):
    rover.api.post("pole/code", code="bordur")
    assert rover.api.measure("1", code="bordur", rule="detail")["state"] == "stored"
    assert rover.api.get("jobs/site/map")["lines"] == []


def test_the_map_is_sent_as_changes_and_whole_after_new_settings(rover):
    add_design(rover)
    whole = rover.api.get("jobs/site/map")
    assert ([row[1] for row in whole["points"]], bool(whole["library"])) == (list(DESIGN), True)
    rover.api.post("jobs/site/lines", points=["A", "B"], code="DUVAR")
    rover.api.post("jobs/site/point/delete", name="C")
    changed = rover.api.get("jobs/site/map", since=whole["entry"])
    assert (changed["points"], changed["library"]) == ([[whole["points"][2][0]]], None)
    assert (changed["lines"][0][1], changed["styles"]["DUVAR"]["code"]) == ("DUVAR-1", "duvar")
    rover.api.put("jobs/site/tolerance", metres=0.1)
    for since in (changed["entry"], 10**30):
        assert len(rover.api.get("jobs/site/map", since=since)["points"]) == 3


def test_a_list_runs_by_nearest_or_in_order(rover):
    def stake_and_go_on(order):
        rover.api.put("stakeout", name="A", order=order)
        rover.api.begin("-", stake=True, rule="detail")
        assert rover.api.outcome()["state"] == "stored"
        return rover.api.get("status")["stakeout"]["name"]

    add_design(rover)
    assert [stake_and_go_on(order) for order in (None, "nearest", "in order")] == ["A", "C", "B"]
    listed = rover.api.post("jobs/site/stakes")
    assert (listed["count"], listed["done"], listed["targets"][0]["stake"]) == (3, 1, "A-S3")


def test_a_stake_outside_the_tolerance_waits_for_a_reason_and_keeps_its_target(rover):
    add_design(rover)
    rover.api.put("stakeout", name="A", order="nearest")
    walk_to(rover, 1.55, 0)
    seen = rover.api.begin("-", stake=True, rule="detail")
    stay = rover.api.outcome()
    assert (stay["state"], stay["undecided"], stay["missed"]) == ("refused", True, [])
    assert (rover.api.names(), rover.api.get("status")["stakeout"]["name"]) == (list(DESIGN), "A")
    rover.api.post("stay/resolve", seen=seen, override="a wall")
    assert rover.api.outcome()["point"]["within_tolerance"] is False
    assert rover.api.get("jobs/site/map")["points"][-1][-1]["stake"] == "out-of-tolerance"


def test_a_line_being_staked_outlasts_a_restart_but_not_its_own_deletion(rover):
    add_design(rover)
    rover.api.post("jobs/site/lines", points=["A", "B"], name="axis")
    chosen = rover.api.put("stakeout", name="axis", is_line=True, interval=10, offset=2)["staking"]
    rover.stop()
    rover.start()
    assert rover.api.when(lambda now: now["stakeout"])["staking"] == chosen
    rover.api.post("jobs/site/line/delete", name="axis")
    rover.api.post("jobs/site/lines", points=["A", "C"], name="axis")
    now = rover.api.get("status")
    assert (now["stakeout"], bool(now["stakeout_problem"])) == (None, True)


def test_a_new_job_inherits_the_codes_and_the_tolerance(served):
    api = served().api
    api.post("jobs", name="site", crs="TM33")
    api.put("jobs/site/tolerance", metres=0.02)
    api.call(
        "POST",
        "jobs/site/codes/import",
        b"code,label_en,feature\nhedge,Hedge,line\n",
        name="own.csv",
    )
    assert api.post("jobs", name="next", crs="TM33")["open_job"]["stake_tolerance"] == 0.02
    assert api.post("pole/code", code="hedge")["pole"]["line"] == "hedge-1"


def undo(own):
    own.api.post("jobs/site/undo", entry=own.api.get("status")["open_job"]["entry"])
    return own.api.get("status")


def test_an_undo_puts_back_what_was_in_hand(rover):
    rover.api.post("pole/code", code="duvar")
    measure_next(rover)
    before = rover.api.put("pole", is_on_arc=True)["pole"]
    measure_next(rover)
    assert undo(rover)["pole"] == before
    rover.api.post("jobs/site/line/edit", name="duvar-1", open=False)
    assert undo(rover)["pole"] == before
    rover.api.post("jobs/site/line/edit", name="duvar-1", new_name="left")
    assert rover.api.get("status")["pole"]["line"] == "left"

    add_design(rover)
    rover.api.put("stakeout", name="A", order="nearest")
    rover.api.begin("9", stake=True, rule="detail")
    rover.api.outcome()
    assert undo(rover)["stakeout"]["name"] == "A"


def test_a_stored_point_stays_in_hand_through_a_note_but_not_a_correction(rover):
    measure_next(rover)
    rover.api.post("jobs/site/point/edit", name="1", note="cracked")
    assert rover.api.get("status")["stay"]["state"] == "stored"
    rover.api.post("jobs/site/point/edit", name="1", antenna_height=1.8)
    assert rover.api.get("status")["stay"] is None


def test_beyond_a_lines_end_the_chainage_runs_on(rover):
    add_design(rover)
    rover.api.post("jobs/site/lines", points=["A", "B"], name="axis")
    rover.api.put("stakeout", name="axis", is_line=True)
    walk_to(rover, 45, -10)
    now = rover.api.when(lambda now: now["stakeout"]["to_go"]["distance"] > 15)["stakeout"]
    found = now["chainage"], now["to_go"]["chainage"], now["to_go"]["offset"]
    assert found == pytest.approx((30, 45, 10), abs=0.05)
