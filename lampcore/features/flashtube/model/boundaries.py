"""Where the cooling, current and load limits run through a sweep or a map."""

from dataclasses import dataclass

import numpy as np

from lampcore.core.batches import Floats
from lampcore.features.flashtube.model import load
from lampcore.features.flashtube.model.design import COOLINGS
from lampcore.features.flashtube.model.sensitivity import Axis, Grid

#: Each limit's key, its name, the field of Grid that it bounds and its value.
LIMITS = (
    *(
        (kind, f"{COOLINGS[kind]}, {limit:g} W/cm²", "wall_loading_w_cm2", limit)
        for kind, limit in load.COOLING_LIMITS.items()
    ),
    ("current", f"Peak current {load.ADVISED_PEAK_A:,.0f} A", "peak_current_a", load.ADVISED_PEAK_A),
    ("load", f"Load factor {load.ADVISED_LOAD_FACTOR}", "load_factor", load.ADVISED_LOAD_FACTOR),
    ("burst", "Explosion energy", "load_factor", 1.0),
)


@dataclass(frozen=True, eq=False)
class Boundary:
    """A limit's points, in order: a row for each, and a column for each of the grid's axes.

    On the axis of a choice, option `i` reaches from `i - 0.5` to `i + 0.5`.
    """

    key: str
    label: str
    points: Floats


def boundaries(grid: Grid) -> list[Boundary]:
    """The limits that cross the grid. Each bounded quantity is monotonic in each input, so a limit is one line."""
    if all(axis.options for axis in grid.axes):
        return []
    found = []
    places = [_places(axis) for axis in grid.axes]
    for key, label, field, limit in LIMITS:
        excess = np.log(getattr(grid, field) / limit).T
        for dimension, axis in enumerate(grid.axes):
            excess = excess.repeat(2, dimension) if axis.options else excess
        points = _in_order(np.concatenate([_crossings(excess, places, along) for along in range(excess.ndim)]))
        for dimension, axis in enumerate(grid.axes):
            points[:, dimension] = points[:, dimension] if axis.options else np.exp(points[:, dimension])
        if len(points):
            found.append(Boundary(key, label, points))
    return found


def _places(axis: Axis) -> Floats:
    """Logarithms, in which power laws are straight; or both edges of each option."""
    return np.add.outer(axis.values, (-0.499, 0.499)).ravel() if axis.options else np.log(axis.values)


def _crossings(excess: Floats, places: list[Floats], along: int) -> Floats:
    """Where `excess` passes zero between neighbours in one direction, by linear interpolation."""
    before = np.nonzero(np.diff(excess > 0, axis=along))
    after = tuple(index + (dimension == along) for dimension, index in enumerate(before))
    share = excess[before] / (excess[before] - excess[after])
    return np.column_stack([p[i] + share * (p[j] - p[i]) for p, i, j in zip(places, before, after, strict=True)])


def _in_order(points: Floats) -> Floats:
    """The points of a monotonic line, from one end to the other."""
    if len(points) < 2:
        return points
    centred = points - points.mean(axis=0)
    direction = np.where(centred[:, 0] @ centred < 0, -1.0, 1.0)
    return points[np.argsort(points @ direction)]
