"""Limits from a table of amounts and responses, with no chromatograms.

table ─▶ headings ─▶ columns ─▶ rows ─▶ evaluation
"""

from chromasn.study.limit_table.evaluation import Checks, TableAnalyte, TableStudy, evaluate_table

__all__ = ["Checks", "TableAnalyte", "TableStudy", "evaluate_table"]
