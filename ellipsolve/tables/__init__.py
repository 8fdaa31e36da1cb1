"""An answer as a planner reads it: a line for each variable and each row."""

from ellipsolve.tables.lines import Line, row_lines, solution_json, variable_lines
from ellipsolve.tables.spreadsheet import solution_csv

__all__ = ["Line", "row_lines", "solution_csv", "solution_json", "variable_lines"]
