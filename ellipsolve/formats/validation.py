"""pydantic's validation, with faults that name the place and the mend."""

from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from ellipsolve.errors import MAX_FAULTS, InvalidProblem, faults_from_validation

Schema = TypeVar("Schema", bound=BaseModel)


def validated(schema: type[Schema], parsed: Any, pointer: str) -> Schema:
    if isinstance(parsed, dict) and len(parsed) > MAX_FAULTS:
        # Spare pydantic from describing a flood of unknown keys.
        extra = [key for key in parsed if key not in schema.model_fields][:MAX_FAULTS]
        parsed = {key: parsed[key] for key in (*schema.model_fields, *extra) if key in parsed}
    try:
        return schema.model_validate(parsed)
    except ValidationError as error:
        raise InvalidProblem(faults_from_validation(error, pointer, schema.model_fields)) from None
