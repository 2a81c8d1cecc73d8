"""A workbook's cells as they show: with their per cent signs, units, errors and merges."""
