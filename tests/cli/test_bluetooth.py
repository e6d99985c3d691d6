from pathlib import Path

import pytest

from field_unit.controller.unit.config import Config

ADDRESS = "98:D3:31:F5:AA:01"
# Answers as bluetoothctl 5.66 does, for a receiver with the PIN 0000.
BLUETOOTHCTL = rf"""
while read -r command rest; do case $command in
    version) echo "Version 5.66" ;;
    devices) printf '\033[0;94m[bluetooth]\033[0m# \rDevice {ADDRESS} RTK \a<rover>\n' ;;
    info) [ -e paired ] && printf '\tPaired: yes\n\tUUID: Serial Port (00001101-0000)\n' ;;
    show) echo "Powered: yes" ;;
    trust) touch trusted ;;
    pair) printf '[agent] Enter PIN code: '; read -r pin
        if [ "$pin" = 0000 ]; then touch paired; echo "Pairing successful"
        else echo "Failed to pair: org.bluez.Error.AuthenticationFailed"; fi ;;
esac; done"""


@pytest.fixture(autouse=True)
def _bluez(fake_program):
    fake_program("bluetoothctl", BLUETOOTHCTL)


@pytest.mark.slow
def test_list_pair_and_use(cli):
    Path("u.toml").write_text("# mine\n")
    use = f"bluetooth use {ADDRESS.lower()} --config u.toml"
    found = {"address": ADDRESS, "name": "RTK <rover>", "paired": False, "serial": None}
    assert cli("bluetooth list --seconds 0 --json").json == [found]
    assert "not paired" in cli(use).err
    wrong = cli("bluetooth pair", ADDRESS)
    assert (wrong.code, "AuthenticationFailed" in wrong.err) == (3, True)
    assert cli("bluetooth pair --pin 0000", ADDRESS).code == cli(use).code == 0
    assert Path("trusted").exists()
    assert Config.load(Path("u.toml")).receiver.source == f"bt://{ADDRESS}"


def test_what_is_typed_never_becomes_a_command(cli):
    assert cli("bluetooth pair", f"{ADDRESS}\nremove *").code == 2
    assert cli("bluetooth pair", ADDRESS, "--pin", "1\nquit").code == 2


def test_no_adapter_is_told(cli, fake_program):
    fake_program("bluetoothctl", BLUETOOTHCTL.replace("Powered: yes", "Powered: no"))
    assert "No Bluetooth adapter" in cli("bluetooth list").err
