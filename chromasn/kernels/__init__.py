"""All numba code: arrays and numbers in, arrays out. Positions and widths are in points."""
