"""Problems and results to and from text: JSON, MPS and CPLEX LP, all read exactly."""

from ellipsolve.formats.dispatch import FORMATS, detect_format, read_problem, write_problem
from ellipsolve.formats.encoding import decode
from ellipsolve.formats.json.result import result_from_json
from ellipsolve.formats.json.text import parse_json

__all__ = [
    "FORMATS",
    "decode",
    "detect_format",
    "parse_json",
    "read_problem",
    "result_from_json",
    "write_problem",
]
