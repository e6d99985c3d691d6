"""desk.json and phones.json have the keys that release 10066a2 wrote."""

import json

from field_unit.controller.handheld.keys import FileKeys
from field_unit.web.pairing import Pairing

DESK = {
    "format": 1,
    "pole": {
        "name": "P9",
        "code": "çit",
        "antenna_height": 1.8,
        "rule": "traverse-network-rtk",
        "epochs": 12,
        "antenna": "TRM57971.00",
        "technique": "vrs",
        "base_xyz": [4247000.0, 2706000.0, 3902000.0],
    },
    "staking": {"name": "N1", "end_name": "N2", "chainage": 12.5, "offset": -2.0},
    "staked_ids": [3, 4],
}


def test_every_key_of_the_desk_comes_back_as_it_was():
    read = FileKeys.model_validate(DESK)
    written = FileKeys.of(read.pole.to_pole(), read.to_stakeout())
    assert json.loads(written.model_dump_json(exclude_defaults=True)) | {"format": 1} == DESK


def test_a_paired_phone_is_stored_under_the_released_keys(tmp_path):
    pairing = Pairing(tmp_path)
    pairing.pair(pairing.pin)
    stored = json.loads((tmp_path / "pairing" / "phones.json").read_text())
    assert len(stored.pop("phones")) == 1
    assert stored == {"format": 1, "pin": pairing.pin}
