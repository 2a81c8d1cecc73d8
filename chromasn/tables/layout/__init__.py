"""Where the tables of a file are, among its titles, notes and footers.

grids ─▶ blocks (side_by_side, transposed) ─▶ heading_rows, body
"""
