"""A small study with every role, an exclusion, a failed criterion and names that look like code."""

import chromasn
from tests.study.lab import APEX, LEVELS, Lab

NAME = '=<b>R&D</b> $\\x$ #panic("x") 阿'
SAMPLE = "@SUM(1)</script><script>alert(1)</script>"
REASON = "Air in the <i>syringe</i>"
UNIT = "µg/$L$"
METHOD = {
    "analytes": [{"name": NAME, "retention_time": APEX}],
    "acceptance": {"least_r_squared": 0.99, "target_loq": 0.01},
}


def awkward_study(folder):
    lab = Lab(folder)
    for amount in LEVELS * 3:
        lab.inject(amount, unit=UNIT)
    lab.inject(5, holds=50, exclude=REASON)
    lab.sample(8, name=SAMPLE)
    lab.sample(0)
    return chromasn.validate(lab.sheet(), chromasn.Method(**METHOD), thorough=True)
