import pytest

from field_unit.job import edits
from field_unit.job.history import Entry
from field_unit.job.undo import undo
from field_unit.language.speaker import Speaker
from tests.surveying import measure

TURKISH = Speaker("tr")


def test_an_edit_reads_in_turkish_and_the_users_words_stay(job):
    measure(job, code="road to farm")
    edits.edit_point(job, "101", antenna_height=1.8, code="deleted 7", new_name="A to B")
    undo(job)
    assert TURKISH.say(job.history()[-1].message) == (
        "3. kayıt geri alındı (101 düzenlendi: anten yüksekliği 2.000 → 1.800 m, "
        "kod 'road to farm' → 'deleted 7', yeni adı A to B)"
    )


@pytest.mark.parametrize(
    ("summary", "turkish"),
    [
        (
            "edited 101: antenna height 2.000 to 1.800 m",
            "101 düzenlendi: anten yüksekliği 2.000 → 1.800 m",
        ),
        (
            "edited 7: code 'road to farm' to \"it's {x}\"",
            "7 düzenlendi: kod 'road to farm' → \"it's {x}\"",
        ),
        (
            "edited P1: antenna height 2.000 to 1.900 m in occupation 2, renamed to P9",
            "P1 düzenlendi: 2. ölçüde anten yüksekliği 2.000 → 1.900 m, yeni adı P9",
        ),
        (
            "redid entry 4 (measured 2, since 1 was taken; override: far to go)",
            "4. kayıt yinelendi (1 dolu olduğu için 2 adıyla ölçüldü; "
            "kurala rağmen kaydedildi: far to go)",
        ),
        (
            "set to EPSG:2321, datum shift -84, -107, -120, geoid none",
            "ayarlar değişti: EPSG:2321, datum dönüşümü -84, -107, -120, jeoit yok",
        ),
        ("restored 8 as 9", "8, 9 adıyla geri getirildi"),
        ("something {else}", "something {else}"),
    ],
)
def test_an_entry_of_format_1_is_read_by_its_frozen_pattern(summary, turkish):
    message = Entry(1, "", "edit", summary, "").message
    assert (str(message), TURKISH.say(message)) == (summary, turkish)


@pytest.mark.parametrize(
    "details", ["{", "[]", '{"event": "flown"}', '{"event": "height_changed"}']
)
def test_an_event_that_cannot_be_read_leaves_the_summary(details):
    assert TURKISH.say(Entry(1, "", "edit", "as written", "", details).message) == "as written"
