"""The examples of the OpenAPI document, all about one small problem."""

from typing import Any

from ellipsolve.formats.schema import TEXTBOOK

JOB_ID = "5f0c6d1b9a7e4c38b2d4e6f8a0c1d3e5"
ID = {"type": "string", "examples": [JOB_ID]}

SUBMISSION = {
    "problem": TEXTBOOK,
    "options": {"method": "auto", "time_limit": 60},
    "label": "textbook",
}
INTEGER_SUBMISSION = {"problem": TEXTBOOK | {"integer": True}, "options": {"proof_version": 2}}
CHANGES = {
    "b": {"r1": 14},
    "c": {"x1": 11},
    "bounds": {"x2": [0, 1]},
    "add": {"rows": ["extra"], "A": [{"x1": 1, "x2": 1}], "relations": "<=", "b": [3]},
    "remove": ["r2"],
}
SCENARIO = {"base": JOB_ID, "changes": CHANGES, "label": "more of r1"}
LP_FILE = """\
Maximize
 profit: 12 x1 + 15 x2
Subject To
 r1: 4 x1 + 3 x2 <= 12
 r2: 2 x1 + 5 x2 <= 10
End
"""
PROOF = {
    "verdict": "optimal",
    "objective": "300/7",
    "x": {"x1": "15/7", "x2": "8/7"},
    "duals": {"r1": "15/7", "r2": "12/7"},
    "reduced_costs": {},
}
CHECK = {"problem": TEXTBOOK, "result": PROOF}
LOG_ENTRY = {
    "seq": 12,
    "attempt": 1,
    "phase": 1,
    "goal": "optimum",
    "iteration": 12,
    "log10_volume": -1.25,
    "cut": "objective",
    "objective": 42.5,
    "bound": 43.1,
    "seconds": 0.001,
    "center": [2.1, 1.15],
    "shape": [[0.05, -0.03], [-0.03, 0.025]],
}
QUEUED_JOB: dict[str, Any] = {
    "id": JOB_ID,
    "status": "queued",
    "label": "textbook",
    "priority": 0,
    "batch": None,
    "base": None,
    "request_id": "0b7e3c52d1a44f0e9c6a8d2f4b1e7a90",
    "created_at": "2026-01-15T09:30:00.120Z",
    "started_at": None,
    "ended_at": None,
    "attempts": 0,
    "options": {"method": "auto", "time_limit": 60, "explain": False},
    "size": {"rows": 2, "variables": 2, "nonzeros": 4},
    "warnings": [],
    "progress": None,
    "verdict": None,
    "error": None,
    "error_code": None,
    "webhook": None,
    "result": None,
}
FINISHED_JOB = QUEUED_JOB | {
    "status": "finished",
    "started_at": "2026-01-15T09:30:00.122Z",
    "ended_at": "2026-01-15T09:30:00.127Z",
    "attempts": 1,
    "progress": LOG_ENTRY,
    "verdict": "optimal",
    "result": {
        **PROOF,
        "approx": {"objective": 300 / 7, "x": {"x1": 15 / 7, "x2": 8 / 7}},
        "method": "deep-cut",
        "stats": {"iterations": 12, "pivots": 0, "precision_bits": 53, "seconds": 0.002},
    },
}
EVENTS = 'id: 1\nevent: log\ndata: {"seq":1,…}\n\nevent: status\ndata: {"status":"finished",…}\n\n'
ERROR = {
    "type": "about:blank",
    "title": "Unprocessable Entity",
    "status": 422,
    "detail": "/problem/bound: There is no field 'bound'. Did you mean 'bounds'?",
    "errors": [
        {
            "message": "There is no field 'bound'.",
            "fix": "Did you mean 'bounds'?",
            "pointer": "/problem/bound",
        }
    ],
}
