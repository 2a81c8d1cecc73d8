"""The peaks of many files, on one core, all of them, or a cluster."""
