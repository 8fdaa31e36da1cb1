"""What the client asks of the service, and what it will hold the answer to."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from ellipsolve.client.jobs import Job
from ellipsolve.errors import Fault, InvalidProblem
from ellipsolve.formats.json.options import combined
from ellipsolve.formats.json.writer import as_json
from ellipsolve.options import Options
from ellipsolve.problem import Problem

# A `Problem`, or the fields of one.
ProblemLike: TypeAlias = Problem | Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class Question:
    fields: dict[str, Any]
    # Worked out on this side. None for a scenario whose base this process did not submit.
    problem: Problem | None
    tolerance: float

    def submission(self, **extras: str | int | None) -> dict[str, Any]:
        return self.fields | {name: value for name, value in extras.items() if value is not None}

    def job(self, reply: dict[str, Any]) -> Job:
        return Job.from_json(reply, self.problem, self.tolerance)


def question_of(
    problem: ProblemLike | None,
    base: Job | str | None,
    changes: Mapping[str, Any] | None,
    options: Options | None,
    option_fields: Mapping[str, Any],
) -> Question:
    if problem is not None and base is None and changes is None:
        return _of_problem(problem, combined(options, option_fields))
    base = _sole_base(problem, base)
    return _of_scenario(base, changes, _overrides(options, option_fields), "/changes")


def questions_of(
    problems: Iterable[ProblemLike] | None,
    base: Job | str | None,
    changes: Iterable[Mapping[str, Any]] | None,
    options: Options | None,
    option_fields: Mapping[str, Any],
) -> list[Question]:
    if problems is not None and base is None and changes is None:
        options = combined(options, option_fields)
        return [_of_problem(problem, options) for problem in problems]
    base, overrides = _sole_base(problems, base), _overrides(options, option_fields)
    if changes is None or isinstance(changes, Mapping):
        fix = "Give `changes` as a list, with one item for each scenario."
        raise InvalidProblem(Fault("The batch has a base, but no list of changes.", fix))
    return [
        _of_scenario(base, each, overrides, f"/jobs/{position}/changes")
        for position, each in enumerate(changes)
    ]


def _of_problem(given: ProblemLike, options: Options) -> Question:
    problem = given if isinstance(given, Problem) else Problem.from_json(dict(given))
    fields = {"problem": problem.to_json(), "options": options.model_dump(exclude_defaults=True)}
    return Question(fields, problem, options.tolerance)


def _of_scenario(
    base: Job | str, changes: Mapping[str, Any] | None, overrides: dict[str, Any], pointer: str
) -> Question:
    changes = {} if changes is None else changes
    problem, tolerance = None, 0.0
    if isinstance(base, Job) and base.problem is not None:
        problem = base.problem.with_changes(changes, pointer=pointer)
        tolerance = overrides.get("tolerance", base.tolerance)
    base_id = base.id if isinstance(base, Job) else base
    fields = {"base": base_id, "changes": as_json(changes), "options": overrides}
    return Question(fields, problem, tolerance)


def _overrides(options: Options | None, fields: Mapping[str, Any]) -> dict[str, Any]:
    """Those that the caller set, even to their defaults: the rest are the base's."""
    named = {name for name, value in fields.items() if value is not None}
    named |= options.model_fields_set if options else set()
    return combined(options, fields).model_dump(include=named)


def _sole_base(problem: object, base: object) -> Job | str:
    if base is None:
        message = "There is no problem." if problem is None else "`changes` needs a `base`."
        fix = "Give a problem, or a finished job as `base` with `changes` to its problem."
    elif problem is not None:
        message, fix = "There is both a problem and a `base`.", "Leave out one of them."
    elif not isinstance(base, Job | str):
        message = f"`base` is of type {type(base).__name__}."
        fix = "Give the job that `submit` or `wait` returned, or its id."
    else:
        return base
    raise InvalidProblem(Fault(message, fix))
