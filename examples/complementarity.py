"""A chain that hangs between two posts and comes to rest on a floor.

Link i ends up z[i] above the floor, which pushes on it with the force w[i]. Neither is negative,
and the floor pushes only where the chain touches it: z·w = 0.
"""

from fractions import Fraction

import ellipsolve

LINKS, WEIGHT, POST_HEIGHT = 9, Fraction(1, 5), 1

stiffness = [[{0: 2, 1: -1}.get(abs(i - j), 0) for j in range(LINKS)] for i in range(LINKS)]
load = [WEIGHT - (POST_HEIGHT if i in (0, LINKS - 1) else 0) for i in range(LINKS)]

solution = ellipsolve.solve_complementarity(stiffness, load)
assert solution.z is not None
assert solution.w is not None
for link, (height, force) in enumerate(zip(solution.z, solution.w, strict=True), 1):
    print(f"link {link}: height {height!s:>5}, force from the floor {force}")
