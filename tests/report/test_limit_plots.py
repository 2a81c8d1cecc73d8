import io

import numpy as np
import pytest
from pytest import approx

from chromasn import InputError, estimate_limits
from chromasn.limits import NoiseSd, assess_reliability
from chromasn.report.layout.picture_svg import picture_svg
from chromasn.report.limit_plots import LimitPictures


def limit_pictures(*arguments):
    drawn = LimitPictures(*arguments)
    return {name: one for name in drawn.drawings for one in drawn(name)}


def test_a_full_study_has_every_picture_with_its_own_figures(fixtures):
    table = np.loadtxt(fixtures / "limits/spiramycin-rebuilt.csv", delimiter=",", skiprows=1)
    limits = estimate_limits(*table.T)
    pictures = limit_pictures(limits, "$ per mL$", "", assess_reliability(limits))
    assert len(pictures) == 6
    assert "y = 46364 x - 364.1" in picture_svg(pictures["calibration"])
    assert "LOQ 0.0622 at 12 % RSD" in picture_svg(pictures["rsd-profile"])
    assert "Amount ($ per mL$)" in picture_svg(pictures["estimates"])
    for name in pictures.keys() - {"reliability"}:
        limits.plot(name, "$\\x$").savefig(io.BytesIO(), format="png")
    marks = limits.plot().axes[0].lines[0].get_xdata()
    assert marks == approx([one.lod for one in limits.estimates.values() if one.applies])


def test_two_injections_have_the_pictures_that_they_allow():
    limits = estimate_limits([0, 2], [0, 200], [None, 40], noise=NoiseSd(10, None, 30))
    assert limit_pictures(limits).keys() == {"estimates", "rsd-profile", "signal-to-noise"}
    assert limits.plot().axes[0].get_xlabel() == "Amount"
    with pytest.raises(InputError, match="too few"):
        limits.plot("residuals")


def test_the_curve_that_was_used_is_the_one_drawn():
    amount = np.repeat([1.0, 2, 5, 10, 15, 20], 3)
    response = np.random.default_rng(1).normal(100 * amount - 1.5 * amount**2, 1)
    (picture,) = LimitPictures(estimate_limits(amount, response, model="quadratic"))("calibration")
    layers = {layer.label: layer for layer in picture.panels[0].layers}
    curve = layers["Calibration"]
    assert curve.y == approx(100 * curve.x - 1.5 * curve.x**2, abs=3)
    assert sorted(layers[""].y) == approx(sorted(response))
