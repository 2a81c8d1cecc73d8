"""Set our results beside those that the papers print.

python benchmarks/published_results.py
"""

from pathlib import Path

import numpy as np

from chromasn import estimate_limits
from chromasn.limits import assess_reliability, standardise, worksheet

ROOT = Path(__file__).parent.parent
PAGE = ROOT / "docs" / "published-results.md"
HEAD = """\
# Our results beside the papers'

`python benchmarks/published_results.py` writes this page from the tables in `fixtures/limits/`.
Our figures have one digit more than the printed ones, where those have a decimal point.
`tests/limits/test_reference.py` makes the comparisons with R, chemCal, EnvStats and NIST.
"""


def columns(name):
    return np.loadtxt(ROOT / "fixtures" / "limits" / f"{name}.csv", delimiter=",", skiprows=1).T


def compare(label, printed, *ours):
    """A row of a table. `printed` has the paper's figures, with spaces between them."""
    printed = printed.split()
    digits = [len(text.partition(".")[2]) + ("." in text) for text in printed]
    found = [f"{value:.{places}f}" for value, places in zip(ours, digits, strict=True)]
    return f"| {label} | {', '.join(printed)} | {', '.join(found)} |"


def line(fit):
    return fit.slope, fit.intercept, fit.intercept_sd, fit.residual_sd


def vial_and_jardy():
    """Vial and Jardy, Anal. Chem. 1999 (doi:10.1021/ac981179n)

    The areas were not published. Ours are a **reconstruction**, solved from the printed statistics,
    so agreement shows that the formulas are the paper's and no more. The options are
    `--k-lod 3 --convention vial-jardy`. The paper's equation 4 is `rsd_model = "power-law"`; no fit
    of it gives the printed LOQ, so the default model is another.
    """
    data, options = columns("spiramycin-rebuilt"), {"k_lod": 3, "convention": "vial-jardy"}
    limits = estimate_limits(*data, **options)
    for name, printed, tests in [
        ("ols", "46364 -364 104 521", "37636 1.92"),
        ("wls", "46008 -218 39 239", "29584 1.79"),
    ]:
        fit = limits.fits[name]
        yield compare(f"{name}: slope, intercept, its SD, residual SD", printed, *line(fit))
        yield compare(
            f"{name}: F, and F of lack of fit", tests, fit.f_regression, fit.f_lack_of_fit
        )
    table_6 = {
        "signal-to-noise": "0.021 0.064",
        "ols-intercept": "0.015 0.030",
        "ols-residual": "0.042 0.120",
        "wls-intercept": "0.007 0.013",
        "wls-residual": "0.020 0.057",
    }
    for name, printed in table_6.items():
        yield compare(f"`{name}`: LOD, LOQ", printed, limits[name].lod, limits[name].loq)
    yield compare("LOQ at 12 % RSD", "0.064", limits["rsd-profile"].loq)
    power_law = estimate_limits(*data, **options, rsd_model="power-law")
    yield compare("The same by equation 4", "0.064", power_law["rsd-profile"].loq)
    reliability = assess_reliability(limits)
    for name, words in [("ols-residual", "changes greatly"), ("wls-residual", "hardly changes")]:
        change = 100 * (reliability[name].lod_without_top / limits[name].lod - 1)
        yield f"| `{name}`: LOD without the top level | {words} | {change:+.0f} % |"


def dolan():
    """Dolan, LCGC: "What's the Problem with the LLOQ?"

    chromasn finds the bent top level unaided. It recommends the low end's SD in the other seven,
    where Dolan takes the intercept's SD, which shrinks as injections are added.
    """
    every = estimate_limits(*columns("dolan"))
    for name, limits, printed, error, loq in [
        ("All eight", every, "14934035 133832 119416 222989", "54", "0.080"),
        ("No top", every.without_top, "15417430 39211 16245 28842", "20", "0.011"),
    ]:
        fit = limits.fits["ols"]
        yield compare(f"{name}: slope, intercept, its SD, residual SD", printed, *line(fit))
        yield compare(f"{name}: sum of absolute % errors", error, fit.total_error)
        yield compare(f"{name}: LOQ by `ols-intercept`", loq, limits["ols-intercept"].loq)
    yield compare("All eight: LOQ by `ols-residual`", "0.149", every["ols-residual"].loq)
    yield f"| Recommended LOQ | 0.011 | {every.recommended.loq:.4f} |"


def rahman_and_rahman():
    """Rahman and Rahman: five solvents by GC

    The injections were not published, so these start from the printed slope, SDs and blanks of
    toluene, which are rounded. The paper's table 7 holds LOQs, though its columns say LOD.
    """
    for name, sd, printed in [("intercept", 16, "0.06 0.20"), ("residual", 91, "0.34 1.15")]:
        found = worksheet(sd, 798, k_lod=3)
        yield compare(f"LOD, LOQ by the {name} SD", printed, found.lod, found.loq)
    found = estimate_limits([0, 0, 0, 1, 2], [0.032, 0.054, 0.076, 1, 2], k_lod=3)["blank-mean"]
    yield compare("LOD, LOQ by `blank-mean`", "0.12 0.28", found.lod, found.loq)
    amount, time, area = columns("ddt-standardisation")
    deviations = np.array(standardise(amount, area, time).deviations)
    yield compare("DDT: % from the 0.1 ppm response factor", "4.51 1.81 4.34", *deviations[1:, 0])


def worksheets():
    """Little, Method Validation Essentials (2015), and SOP/AMD/378/2025

    Neither gives raw data. Both figures come from `chromasn limits --sigma σ --slope b`.
    """
    little = worksheet(0.661, 1024.745)
    yield compare("Little: LOD, LOQ", "0.0021 0.0065", little.lod, little.loq)
    yield compare("SOP: LOD", "0.319", worksheet(0.015, 0.155).lod)


def page():
    parts = [HEAD]
    for paper in vial_and_jardy, dolan, rahman_and_rahman, worksheets:
        text = "\n".join(line.strip() for line in paper.__doc__.strip().splitlines())
        rows = ["| Figure | Printed | chromasn |", "|---|--:|--:|", *paper()]
        parts.append(f"## {text}\n\n" + "\n".join(rows) + "\n")
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
