"""Occupations run from bytes, as the controller runs them, but without ports or timers."""

from drivers.decoding.decoder import decode
from drivers.ellipsoid import Ecef
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.job.storing import PointRequest, store
from field_unit.rules.book import RuleBook, Technique
from field_unit.rules.technique import Declaration
from field_unit.survey.occupation import FinishedOccupation, Occupation
from field_unit.survey.setup import prepare
from tests.wire import BASE, KONYA, moved, outputs, stream

BOOK = RuleBook.load()


def request(
    name="101", rule="detail-rtk", *, base=BASE, technique=None, epochs=None, pole=2.0, **choices
):
    book = choices.pop("book", BOOK)
    declared = Declaration(base and Ecef(*base), technique and Technique(technique))
    setup = prepare(book, book.rule(rule), AntennaSetup(pole), declared, epochs)
    return PointRequest(name, book, setup, **choices)


def occupy(run, wanted):
    """Until the rule is met or the bytes end. Returns the occupation and each state it showed."""
    occupation, states = Occupation(wanted.rule, wanted.setup), []
    for epoch in decode([stream(run)]):
        if reduction := occupation.add(epoch):
            states.append(reduction)
            if reduction.passed:
                break
    return occupation, states


def reduce(run, rule="detail-rtk", **options):
    return occupy(run, request(rule=rule, **options))[1][-1]


def measure(job, name="101", run=None, rule="detail-rtk", *, replayed=False, **options):
    wanted = request(name, rule, **options)
    occupation, _ = occupy(run or outputs(10), wanted)
    return store(job, wanted, FinishedOccupation(occupation.evidence(), "test", None, replayed))


def measure_at(job, name, east=0.0, north=0.0, up=0.0, **options):
    """So many metres from the usual place."""
    return measure(
        job, name, outputs(3, place=moved(KONYA, east=east, north=north, up=up)), **options
    )


def check(holder, check_id):
    return next(each for each in holder.checks if each.id == check_id)


def missed(holder):
    return {each.id: each.status.value for each in holder.checks if not each.passed}
