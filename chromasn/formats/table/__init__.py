"""Tables that people type: sample sheets and tables of amounts and responses."""

from chromasn.formats.table.amounts import AMOUNT
from chromasn.formats.table.columns import Column, Table, read_table

__all__ = ["AMOUNT", "Column", "Table", "read_table"]
