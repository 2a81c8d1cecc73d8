"""From the places of peaks to their limits, baselines and figures."""
