"""Lines, models of scatter and tests on them, for one study or a stack of simulated ones."""
