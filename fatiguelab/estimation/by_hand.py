"""What fitting by hand needs: somewhere to start, and sliders that turn the curve."""

from collections.abc import Sequence

import numpy as np

from fatiguelab.data.sndata import SNData
from fatiguelab.estimation.fitting import settle
from fatiguelab.models.base import Model
from fatiguelab.models.coordinate import Coordinate
from fatiguelab.models.ranges import slider_ranges

# Search coordinates are of order one, so this much either way is a clear change of shape.
_REACH = 1.5


@np.errstate(all="ignore")
def rough_guess(data: SNData, model_class: type[Model]) -> Model:
    """A model that is near the data and plainly wrong: its lives are too short."""
    given = settle(data, model_class, {})
    shortened = data.replace(cycles=0.7 * data.cycles**0.8 * data.cycles.min() ** 0.2)
    return model_class(**{**model_class.starts(shortened, given)[0], **given})


@np.errstate(all="ignore")
def steering(
    model: Model, data: SNData
) -> tuple[Sequence[Coordinate], dict[str, tuple[float, float]]]:
    """The coordinates in which to move the model, and slider ranges that suit them.

    Alone, a slope can hardly move before the line leaves the data. It gets a wider range here,
    because the intercept will follow it.
    """
    values, ranges = {**model.params, **model.settings}, slider_ranges(model, data)
    held = {item.name: values[item.name] for item in model.parameters if item.fixed}
    coordinates = type(model).coordinates(data, {**model.settings, **held})
    for leader in coordinates:
        name, declared = leader.name, getattr(type(model), leader.name)
        place = leader.position(values[name], values) + np.array([-_REACH, _REACH])
        ends = np.sort(
            np.clip(leader.value(np.clip(place, *leader.bounds), values), *declared.bounds)
        )
        moved = [{**values, name: end} for end in ends]
        leads = any(each.value(1, moved[0]) != each.value(1, moved[1]) for each in coordinates)
        if leads and not (declared.slider or declared.log_scale):
            low, high = (float(f"{end:.3g}") for end in ends)
            ranges[name] = (min(low, ranges[name][0]), max(high, ranges[name][1]))
    return coordinates, ranges
