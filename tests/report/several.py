"""Five analytes with samples, an exclusion, a foreign peak and the analyst's edits."""

import chromasn
from tests.study.lab import Lab

TIMES = {"Paracetamol": 2, "Caffeine": 4, "Aspirin": 6, "Ibuprofen": 8, "Naproxen": 10}
METHOD = {
    "analytes": [{"name": name, "retention_time": time} for name, time in TIMES.items()],
    "acceptance": {"least_r_squared": 0.999},
    "manual_peaks": [{"file": "run5.cdf", "start": 3.95, "end": 4.1, "reason": "Valve switch"}],
    "removed_peaks": [{"file": "run20.cdf", "time": 8}],
}


def five_analytes(folder):
    lab = Lab(folder)

    def others(amount):
        return sum(lab.peak(time, 20 * amount) for time in (2, 4, 8, 10))

    for amount in (0, 1, 2, 5, 10, 20) * 3:
        lab.inject(amount, others(amount), unit="mg/L")
    lab.inject(5, others(5), holds=50, exclude="Air in the syringe")
    lab.sample(8, others(3), name="Batch 17")
    lab.sample(4, others(0) + lab.peak(6.11, 60), name="Batch 18")
    return chromasn.validate(lab.sheet(), chromasn.Method(**METHOD))
