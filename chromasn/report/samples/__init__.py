"""The tables of an analyte's samples and of its run's checks, for a study or a table alike."""

from chromasn.report.samples.checks import check_tables, read_back_table
from chromasn.report.samples.contents import samples_table

__all__ = ["check_tables", "read_back_table", "samples_table"]
