"""A line by our own solver."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from drivers.message import Message, Remedy
from drivers.observations.measurements import Array
from field_unit.baseline.line import Line
from field_unit.baseline.solver import Solution, solve
from field_unit.baseline.stretches import combined, stretches
from field_unit.baseline.treatment import Troposphere
from field_unit.geodesy.axes import local_axes
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.geodesy.troposphere.delays import Atmosphere
from field_unit.geodesy.troposphere.model import TroposphereModel
from field_unit.geodesy.troposphere.weather import Weather
from field_unit.office.baseline.method import Engine, Ionosphere, Method
from field_unit.office.baseline.signals import side_by_side
from field_unit.office.baseline.task import Answer, Task
from field_unit.office.baseline.traces import traces
from field_unit.office.baseline.weather import recorded_weather, typed_weather

_SAME_AIR, _SAME_AIR_RISE, _SAME_TILT = 500, 20, 2000
# East, north and up: multipath that is the same each day, which no length of session averages out.
_FLOOR = np.diag([0.0005, 0.0005, 0.001]) ** 2


def solve_by_ourselves(task: Task) -> Answer | None:
    """None if the ends share no signal."""
    method = _method(task)
    solutions, offered, steps, has_two_bands = list[Solution](), set(), list[float](), False
    for line in filter(None, (side_by_side(task, each) for each in stretches(task.seconds))):
        offered |= set(line.satellites)
        steps.append(line.step)
        has_two_bands |= not np.isnan((line.base.phases - line.rover.phases).sum(axis=-1)).all()
        solutions += filter(None, [_solve_stretch(line, task, method)])
    if not offered:
        return None
    method = method if has_two_bands else replace(method, ionosphere=Ionosphere.CANCELS)
    warnings = list(_weather_warnings(task, method))
    answer = Answer(method, max(steps), has_two_bands, sorted(offered), warnings=warnings)
    if not solutions:
        return answer
    solution = combined(solutions)
    axes, plots = local_axes(solution.place), traces(solution, task.length)
    return replace(
        answer,
        vector=np.subtract(solution.place, task.places[0]),
        covariance=axes.T @ (solution.covariance + _FLOOR) @ axes,
        formal_covariance=axes.T @ solution.covariance @ axes,
        is_fixed=solution.doubt is None,
        ratio=solution.ratio and round(min(solution.ratio, 999.9), 1),
        satellites=len(plots.satellites),
        doubt=solution.doubt,
        traces=plots,
    )


def _solve_stretch(line: Line, task: Task, method: Method) -> Solution | None:
    start = float(line.times[0])
    source = task.products.orbit_source(start, is_precise_only=task.options.is_precise_only)
    weather = _weather(task, line.times) or method.weather
    atmosphere = Atmosphere(method.model, GpsTime.from_seconds(start).day_of_year, weather)
    sky = source.sky(line.satellites, line.times)
    return solve(line, sky, atmosphere, method.troposphere, method.mask)


def _method(task: Task) -> Method:
    options, length, rise = task.options, task.length, task.rise
    model = options.model or TroposphereModel.NIELL
    usual = Troposphere.ESTIMATED if length <= _SAME_TILT else Troposphere.GRADIENTS
    if model is TroposphereModel.NONE or (length <= _SAME_AIR and abs(rise) <= _SAME_AIR_RISE):
        usual = Troposphere.MODEL
    treatments = options.troposphere or usual, Ionosphere.ESTIMATED
    return Method(options.mask, *treatments, Engine.OWN, model, _weather(task, task.seconds))


def _weather(task: Task, seconds: Array) -> Weather | None:
    heights = [place.to_geodetic().ellipsoidal_height for place in task.places]
    if task.options.reading:
        return typed_weather(task.options.reading, heights)
    by_marker = dict(zip((task.base.marker, task.rover.marker), heights, strict=True))
    return recorded_weather(task.products.weather, seconds[0], seconds[-1], by_marker)


def _weather_warnings(task: Task, method: Method) -> Iterator[Message]:
    if task.products.weather and not method.weather:
        yield Message("No weather was recorded at that time, so the standard atmosphere is used.")
    if method.model.is_unfit_for(task.rise):
        yield Message(
            "The simplified Hopfield model counts this line's rise of {rise:.0f} m twice.",
            rise=abs(task.rise),
            remedy=Remedy("Choose another model."),
        )
    if method.model is TroposphereModel.NONE:
        yield Message(
            "With no model of the troposphere, heights are 0.5 to 1 mm out for each metre of rise.",
            remedy=Remedy("Use this only to compare."),
        )
