"""Measuring at a known place, whether or not a peak stands there: what a study needs."""
