"""A first basis for a small program, chosen exactly from the sides that the estimate touches."""

from collections.abc import Sequence

from ellipsolve.model import Terms
from ellipsolve.solver.estimate import Estimate
from ellipsolve.solver.linear.square import denominator_of
from ellipsolve.solver.scaling import Scaled


def independent(forms: Sequence[Terms], width: int) -> list[int]:
    """The positions of the forms that are independent of all those before them."""
    # Importing FLINT takes longer than a small solve.
    from flint import fmpz_mat

    matrix = fmpz_mat(width, len(forms))
    for position, form in enumerate(forms):
        scale = denominator_of(form.values())
        for j, value in form.items():
            matrix[j, position] = int(value * scale)
    echelon, _, rank = matrix.rref()
    positions, position = [], 0
    for i in range(rank):
        while not echelon[i, position]:
            position += 1
        positions.append(position)
    return positions


def touched_sides(scaled: Scaled, estimate: Estimate) -> Terms:
    """The sides that the estimate touches: equalities, then the others, nearest first."""
    program = scaled.program
    near = []
    for k, value in enumerate(estimate.values):
        exact, unit = scaled.exact(k, value), scaled.exact(k, 1)
        for side in (program.lower[k], program.upper[k]):
            if side is None:
                continue
            distance = 0 if program.is_fixed(k) else abs(exact - side) / (unit + abs(side))
            if distance * 2 ** (estimate.bits // 3) < 1:
                near.append((not program.is_fixed(k), distance, k, side))
    sides: Terms = {}
    for _, _, k, side in sorted(near):
        sides.setdefault(k, side)
    return sides


def tight_nonbasic(scaled: Scaled, estimate: Estimate) -> Terms:
    """Independent touched sides; variables make up the number, held where the estimate has them."""
    program = scaled.program
    held = list(touched_sides(scaled, estimate).items())
    held += [
        (j, program.clamp(j, scaled.exact(j, estimate.values[j]))) for j in range(scaled.width)
    ]
    chosen = independent([program.normal(k) for k, _ in held], scaled.width)
    return dict(held[position] for position in chosen)
