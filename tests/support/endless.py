"""A submission that keeps a solver busy, and logging, for far longer than any test waits."""

import random

_draw = random.Random(0).randint
ENDLESS = {
    "problem": {
        "A": [[_draw(1, 10**6) for _ in range(25)] for _ in range(25)],
        "b": [_draw(10**6, 10**7) for _ in range(25)],
        "c": [-1] * 25,
        "bounds": [0, None],
    },
    "method": "khachiyan",
    "time_limit": 60,
}
