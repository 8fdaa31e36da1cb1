"""Writes a proof as a VIPR certificate, the format that exact SCIP's proofs are verified in."""

from ellipsolve.formats.vipr.writer import NotExportable, require_exportable, to_vipr

__all__ = ["NotExportable", "require_exportable", "to_vipr"]
