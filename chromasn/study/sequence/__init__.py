"""Step 1: the files of a sheet, as a series of injections for each channel."""
