"""How often a sample's 95 % interval holds its true amount, in simulated runs.

python benchmarks/sample_intervals.py [RUNS] [SEED]
"""

import sys
from dataclasses import dataclass

import numpy as np

from chromasn import estimate_limits
from chromasn.limits import quantify

LEVELS = (0.1, 0.5, 1, 2, 5, 10)
SHAPES = {"line": lambda x: x, "quadratic": lambda x: x - 0.025 * x**2, "log-log": lambda x: x**1.4}
EACH = 5  # samples at each amount, in each run
NOISE = 0.002  # of the response to an amount of 1


@dataclass
class Design:
    levels: tuple = LEVELS
    samples: tuple = (0.3, 3, 9.5)
    model: str = "line"
    injections: int = 1  # of each vial
    vials: int = 1  # at each level
    named: bool = False  # the sheet has a column "preparation"
    days: int = 1
    dated: bool = True  # the sheet gives the samples' day
    noise: float = NOISE
    injection: float = 0.01  # RSDs
    vial: float = 0
    day: float = 0
    drift: float = 0  # over a run that ends with its standards again


ASSAY = {"levels": (10.02, 9.97), "samples": (8.5, 10, 11.5), "injections": 3}
DESIGNS = {
    "Single injections": Design(),
    "Single injections, constant scatter": Design(noise=0.02, injection=0),
    "Triplicates, each prepared": Design(vials=3, vial=0.015),
    "Triplicates from one vial, named": Design(injections=3, vial=0.02, named=True),
    "Triplicates from one vial, not named": Design(injections=3, vial=0.02),
    "Two vials in duplicate, named": Design(vials=2, injections=2, vial=0.02, named=True),
    "Three days": Design(days=3, day=0.05),
    "Three days, samples undated": Design(days=3, day=0.05, dated=False),
    "Quadratic, single injections": Design(model="quadratic"),
    "Quadratic, duplicates": Design(model="quadratic", vials=2),
    "Log-log, single injections": Design(model="log-log"),
    "Log-log, duplicates": Design(model="log-log", vials=2),
    "One level, six injections": Design(**ASSAY),
    "One level, two weighings, named": Design(**ASSAY, vial=0.01, named=True),
    "Drift of 15 %, interpolated": Design(drift=0.15),
}


def run(design, rng):
    """Whether each sample's interval holds, and its half-width over the amount."""
    standards = [(0, 1)] * 3 + [(x, design.injections) for x in design.levels * design.vials]
    vials = [
        *standards,
        *((-x, 1) for x in design.samples * EACH),
        *standards[3:] * bool(design.drift),
    ]
    count, rows, samples = sum(times for _, times in vials), [], []
    for day in range(design.days):
        gain, order = rng.normal(1, design.day), 0
        for vial, (x, times) in enumerate(vials):
            held = abs(x) * rng.normal(1, design.vial)
            for _ in range(times):
                order += 1
                signal = SHAPES[design.model](held * rng.normal(1, design.injection))
                y = rng.normal(gain * (1 - design.drift * order / count) * signal, design.noise)
                (samples if x < 0 else rows).append(
                    (abs(x), y, f"{day}", vial, day * count + order)
                )
    amount, response, day, vial, order = zip(*rows, strict=True)
    limits = estimate_limits(
        amount,
        response,
        curve=day,
        preparation=vial if design.named else None,
        order=order,
        model=design.model,
        drift="interpolate" if design.drift else "none",
        intervals=False,
    )
    for x, y, day, _, order in samples[-EACH * len(design.samples) :]:
        dated = design.dated or None
        if not design.dated:  # of yet another day
            y = rng.normal(1, design.day) * rng.normal(x, np.hypot(NOISE, design.injection * x))
        low, high = quantify(limits, y, curve=dated and day, order=order).interval
        yield low <= x <= high, (high - low) / 2 / x


def main(runs=200, seed=1):
    print("| Design | Low | Middle | Top | Half-width at the top (%) |\n|---|---|---|---|---|")
    for name, design in DESIGNS.items():
        rng = np.random.default_rng(seed)
        found = 100 * np.array([list(run(design, rng)) for _ in range(runs)]).reshape(-1, 3, 2)
        held = " | ".join(f"{share:.0f}" for share in found[..., 0].mean(axis=0))
        print(f"| {name} | {held} | {np.median(found[:, -1, 1]):.1f} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
