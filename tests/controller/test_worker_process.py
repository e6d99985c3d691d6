"""An error comes back from a worker process as it was raised there."""

import asyncio
import os

import pytest

from drivers.errors import DeviceError, InputError
from drivers.message import Face, Message
from drivers.ntrip.errors import LoginError
from field_unit.controller.unit.passwords import read_passwords
from field_unit.controller.worker_process import in_worker_process
from field_unit.language.speaker import Speaker


def refuse_the_login():
    raise LoginError(Message("Refused."))


def test_a_workers_refusal_is_said_in_turkish_with_every_value(tmp_path):
    path = tmp_path / "secrets.toml"
    path.write_text("first = 'one'\nsecond = two\n")
    path.chmod(0o600)
    with pytest.raises(InputError) as caught:
        asyncio.run(in_worker_process(read_passwords, path))
    cause = f"{path} dosyasının 2. satırı okunamıyor; her satırı AD = 'şifre' biçiminde yazın"
    assert [Speaker("tr", face).say(caught.value.message) for face in Face] == [
        f"{cause} ya da dosyayı silip `field-unit ntrip password` komutunu kullanın.",
        f"{cause} ya da dosyayı silin.",
    ]
    assert caught.value.code == "passwords_unreadable"


def test_a_workers_error_keeps_its_subclass():
    with pytest.raises(LoginError):
        asyncio.run(in_worker_process(refuse_the_login))


def test_a_worker_that_dies_is_a_failure_with_a_code():
    with pytest.raises(DeviceError) as caught:
        asyncio.run(in_worker_process(os._exit, 1))
    assert caught.value.code == "worker_stopped"
