"""How often each finding speaks up on simulated sound studies, as a Markdown table in per cent.

python benchmarks/false_alarms.py [STUDIES]
"""

import sys
from collections import Counter

import numpy as np

import chromasn

# Amounts in units of the SD at zero, and the RSD that is added to that SD.
DESIGNS = {
    "5 × 3, even": (np.repeat([0, 3, 6, 10, 20, 50], 3), 0),
    "5 × 3, wide": (np.repeat([5, 15, 50, 150, 500], 3), 0.03),
    "7 × 6": (np.repeat([0, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1], 6) / 0.006, 0.02),
    "8 × 1": (np.array([10, 50, 100, 200, 400, 600, 800, 1000]), 0.02),
}
# These state facts about the design, and test nothing.
FACTS = {"few-levels", "few-replicates", "few-blanks", "weights-from-model", "may-force-zero"}


def count(amount, rsd, studies):
    rng, found = np.random.default_rng(1), Counter()
    for _ in range(studies):
        response = rng.normal(amount, np.hypot(1, rsd * amount))
        limits = chromasn.estimate_limits(amount, response, intervals=False)
        found.update((one.severity, one.code) for one in limits.findings if one.code not in FACTS)
    return found


def main(studies=1000):
    counts = [count(amount, rsd, studies) for amount, rsd in DESIGNS.values()]
    print(f"| Finding | Kind | {' | '.join(DESIGNS)} |\n|---|---|{'--:|' * len(DESIGNS)}")
    for kind, code in sorted(set().union(*counts), key=lambda found: (found[0] == "note", found)):
        rates = (f"{100 * found[kind, code] / studies:.1f}" for found in counts)
        print(f"| `{code}` | {kind} | {' | '.join(rates)} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
