"""Decides convexity, once for the whole solve, and mends a Q that only just lacks it."""

from contextlib import suppress
from dataclasses import replace

from ellipsolve.allowances import LARGEST_TOLERANCE
from ellipsolve.checker.convexity import concave_direction
from ellipsolve.curvature import least_shifts, not_convex
from ellipsolve.model import Model
from ellipsolve.rational import ZERO
from ellipsolve.solver.monitor import Monitor, Undecided


class NotConvex(Exception):
    """Its text says along which direction, or which tolerance would help."""


def convex_model(model: Model, monitor: Monitor) -> Model:
    """The model itself if its Q is convex."""
    if not model.quadratic:
        return model
    with monitor.stage("convexity"):
        direction = concave_direction(model, monitor.poll)
        if direction is None:
            return model
        tolerance = monitor.options.tolerance
        shifts = least_shifts(model, tolerance, monitor.poll) if tolerance else None
        if shifts is None:
            with suppress(Undecided):
                shifts = least_shifts(model, LARGEST_TOLERANCE, monitor.poll)
            raise NotConvex(not_convex(model, direction, shifts))
    rows = dict(model.quadratic)
    for i, shift in shifts.items():
        row = rows.pop(i) | {i: model.quadratic[i].get(i, ZERO) + model.sign * shift}
        if row := {j: value for j, value in row.items() if value}:
            rows[i] = row
    return replace(model, quadratic=dict(sorted(rows.items())))
