import json
import pickle
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
import pytest

from drivers.epoch import Fix
from drivers.errors import FieldUnitError, InputError
from drivers.message import Face, Message, Remedy
from field_unit.job.database import DamagedJobError
from field_unit.language.speaker import Speaker

TAKEN = Message(
    "The job already has a point {name!r}.",
    name="road to {farm}",
    remedy=Remedy(cli="Give another with --name.", page="Give another name."),
)


@pytest.mark.parametrize(
    ("speaker", "words"),
    [
        (Speaker(), "The job already has a point 'road to {farm}'; give another with --name."),
        (
            Speaker("en", Face.PAGE),
            "The job already has a point 'road to {farm}'; give another name.",
        ),
        (
            Speaker("tr", Face.PAGE),
            "İşte 'road to {farm}' adında bir nokta zaten var; başka bir ad verin.",
        ),
    ],
)
def test_each_face_and_language_has_its_words_and_a_name_stays(speaker, words):
    assert speaker.say(TAKEN) == words


def test_a_name_that_is_one_of_our_own_sentences_is_not_translated():
    assert Speaker("tr").say(Message("deleted {name}", name="Auditing")) == "Auditing silindi"


def test_a_face_with_no_remedy_shows_the_cause_alone():
    message = Message("It failed.", remedy=Remedy(cli="GGA must be on."))
    assert (str(message), message.words(face=Face.PAGE)) == (
        "It failed; GGA must be on.",
        "It failed.",
    )


def test_turkish_keeps_its_two_letters_i():
    message = Message("{x}.", x="A", remedy=Remedy("Delete or restore both."))
    assert Speaker("tr").say(message).startswith("A; ikisini")
    assert Speaker("tr").shout(Message("not tied")) == "BAĞLI DEĞİL"


def test_every_kind_of_value_crosses_to_another_process():
    message = Message(
        "{height:.2f} {count:d} {path} {time:%H:%M} {names: and } {fix} {inner} {advice} {odd}",
        height=np.float32(1.5),
        count=np.int64(3),
        path=Path("a/b"),
        time=datetime(2026, 1, 1, 9, 30, tzinfo=UTC),
        names=["x", "y"],
        fix=Fix.FLOAT,
        inner=InputError(TAKEN.cause),
        advice=TAKEN.remedy,
        odd=float("inf"),
    )
    arrived = Message.from_wire(json.loads(json.dumps(message.to_wire(), allow_nan=False)))
    assert arrived == message
    assert arrived.words(face=Face.PAGE) == (
        f"1.50 3 a/b 09:30 x and y float {TAKEN.cause} Give another name. inf"
    )


def test_an_error_pickles_with_its_kind_code_and_message():
    arrived = pickle.loads(pickle.dumps(error := DamagedJobError(TAKEN)))
    assert (type(arrived), arrived.code, arrived.message) == (
        DamagedJobError,
        "damaged_job",
        error.message,
    )
    assert str(arrived) == str(error)


def test_a_program_may_still_raise_one_with_plain_text():
    assert InputError("my {own} words").args == ("my {own} words",)
    assert str(FieldUnitError()) == ""
