"""From a trace to its baseline, peaks, noise and S/N."""
