"""Against R, chemCal, EnvStats, nlme and NIST's certified values."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from chromasn import estimate_limits
from chromasn.calibration.distributions import noncentrality, t_quantile
from chromasn.calibration.regression import EVEN, Levels, fit_line
from chromasn.limits import quantify
from chromasn.limits.estimators.blanks import ep17_multiplier
from chromasn.limits.estimators.prediction_band import Band

ORDINARY = "din32645 massart97ex1 massart97ex3 rl95_cadmium rl95_toluene epa97_cadmium111"


def limits_of(data, **options):
    """The references fit the blanks too."""
    return estimate_limits(
        data["x"], data["y"], intervals=False, **{"include_blanks": True, **options}
    )


def assert_line(fit, results, weights=None):
    """Our weights sum to the number of points, and R's are as given."""
    line, scale = results["line"], 1 if weights is None else np.sqrt(np.mean(weights))
    assert [fit.intercept, fit.slope] == approx(line["coef"])
    assert [fit.intercept_sd, fit.slope_sd] == approx(line["se"])
    assert (fit.residual_sd * scale, fit.r_squared) == approx((line["s"], line["r2"]))
    assert fit.degrees_of_freedom == line["df"]
    for test in {"mandel", "lack_of_fit"} & results.keys():
        found = getattr(fit, f"f_{test}"), getattr(fit, f"p_{test}")
        assert found == approx((results[test]["F"], results[test]["p"]))


@pytest.mark.parametrize("name", ORDINARY.split())
def test_ordinary_lines_and_their_limits(reference, name):
    data, results = reference(f"{name}_ols")
    for want in results["limits"]:
        risks = {"alpha": want["alpha"], "beta": want["beta"]}
        limits = limits_of(data, **risks)
        din = limits["din-32645"]
        assert (din.critical, din.lod) == approx((want["x_critical"], want["lod_din"]))
        assert din.loq == approx(want["loq_k3_m1"])
        assert limits["iso-11843"].lod == approx(want["lod_noncentral_t"])
        assert limits["hubaux-vos"].lod == approx(want["lod_hubaux_vos"])
        triple = limits_of(data, sample_replicates=3, **risks)
        assert triple["din-32645"].loq == approx(want["loq_k3_m3"])
        line, inverse = limits.calibration.ols, want["inverse"]
        assert line.amount_at(inverse["y0"]) == approx(inverse["x"])
        assert Band.around(line, EVEN, 1).sd_at(inverse["x"]) == approx(inverse["se"])
    assert_line(limits.fits["ols"], results)
    residual, intercept = limits["ols-residual"], limits["ols-intercept"]
    ich = residual.lod, residual.loq, intercept.lod, intercept.loq
    assert ich == approx(tuple(results["ich"].values()))


@pytest.mark.parametrize("name", ["din32645_ols", "massart97ex1_ols"])
def test_inverse_prediction(reference, name):
    data, results = reference(name)
    want = results["limits"][0]["inverse"]
    found = quantify(limits_of(data), want["y0"])
    assert (found.amount, found.sd) == approx((want["x"], want["se"]))
    assert np.ptp(found.interval) / 2 == approx(want["half_width"])


@pytest.mark.parametrize(
    ("name", "weights"),
    [
        ("massart97ex3_weighted_replicate_variance", "replicates"),
        ("rl95_cadmium_weighted_replicate_variance", "replicates"),
        ("rl95_toluene_weighted_replicate_variance", "replicates"),
        ("rl95_toluene_weighted_1_over_x", "1/x"),
        ("rl95_toluene_weighted_1_over_x2", "1/x2"),
    ],
)
def test_weighted_lines(reference, name, weights):
    data, results = reference(name)
    given = data.get("w") or np.array(data["x"]) ** -{"1/x": 1.0, "1/x2": 2.0}[weights]
    assert_line(limits_of(data, weights=weights).fits["wls"], results, given)


@pytest.mark.parametrize(
    "name",
    ["massart97ex3_weighted_means"]
    + [
        f"{n}_weighted_replicate_variance" for n in ("massart97ex3", "rl95_cadmium", "rl95_toluene")
    ],
)
def test_weighted_inverse_prediction(reference, name):
    data, results = reference(name)
    order = np.argsort(data["x"], kind="stable")
    x, y, weight = (np.array(data[column], float)[order] for column in "xyw")
    line = fit_line(Levels.of(x, y), 1 / Levels.of(x, weight).mean)
    for want in results["inverse"]:
        assert line.amount_at(want["y0"]) == approx(want["x"])
        assert Band.around(line, (1 / want["ws"], 0, 0), 1).sd_at(want["x"]) == approx(want["se"])


@pytest.mark.parametrize("name", ["rl95_toluene", "rl95_cadmium", "epa97_cadmium111"])
def test_weighted_iso_11843_and_hubaux_vos(reference, name):
    data, results = reference(f"{name}_iso11843_2_linear_sd")
    limits = limits_of(data)
    iso = limits["iso-11843-weighted"]
    assert [iso.inputs["c"], iso.inputs["d"]] == approx(results["sd_line_iterations"][-1])
    assert (iso.critical, iso.lod) == approx((results["x_critical"], results["xd_iterations"][-1]))
    assert limits["hubaux-vos-weighted"].lod == approx(results["weighted_hubaux_vos"]["lod"])


def test_iso_11843_example_whose_sds_were_rounded(reference):
    data, results = reference("rl95_toluene_iso11843_2_linear_sd_rounded")
    assert limits_of(data)["iso-11843-weighted"].lod == approx(results["xd_iterations"][-1], 1e-3)


@pytest.mark.parametrize("name", ["rl95_cadmium", "rl95_toluene"])
def test_two_component_model(reference, name):
    data, results = reference(f"{name}_two_component")
    with np.errstate(all="ignore"):
        fit = replace(limits_of(data).calibration.likelihood, restricted=False).best()
    found = np.ravel([fit.line.intercept, fit.line.slope, fit.floor, fit.floor / fit.knee])
    assert found == approx([results["normal_ml"][k] for k in ("a", "b", "sd0", "sd_slope")], 1e-4)


def test_envstats(reference):
    data, results = reference("epa97_cadmium111_envstats")
    found = limits_of(data, alpha=0.005, beta=0.005)["hubaux-vos"]
    assert found.lod == approx(results["lod_hubaux_vos"])


def test_din_blank_method(reference):
    data, results = reference("din32645_blank_method")
    x, y = [0] * 10 + data["x"], data["blanks"] + data["y"]
    found = estimate_limits(x, y, alpha=0.01, beta=0.01)["din-32645-blank"]
    assert (found.critical, found.lod) == approx((results["x_critical"], results["lod_din"]))


def test_quantiles(reference):
    data, results = reference("noncentral_t_delta")
    for name, alpha, beta in [
        ("a05_b05", 0.05, 0.05),
        ("a01_b01", 0.01, 0.01),
        ("a01_b05", 0.01, 0.05),
    ]:
        assert [noncentrality(df, alpha, beta) for df in data["df"]] == approx(results[name])
    data, results = reference("epa_t99")
    assert [t_quantile(0.99, n - 1) for n in data["n"]] == approx(results["t"])


def of_amounts(blanks, *samples, **options):
    """Results that are amounts already: each sample stands at its mean, so the slope is 1."""
    groups = [(0, blanks), *((np.mean(sample), sample) for sample in samples), (1e3, [1e3])]
    x = [amount for amount, values in groups for _ in values]
    y = [value for _, values in groups for value in values]
    return estimate_limits(x, y, intervals=False, **options)


def test_epa_mdl(reference):
    data, results = reference("mdl_berthouex_brown")
    for number in "12":
        assert of_amounts([], data[f"set{number}"])["epa-mdl"].lod == approx(
            results[f"mdl{number}"]
        )
    data, results = reference("mdl_hach_iron")
    assert of_amounts([], data["spikes"])["epa-mdl"].lod == approx(results["mdl"])
    data, results = reference("mdl_rev2_cadmium111")
    found = of_amounts(data["blanks"], data["spikes"])["epa-mdl"]
    assert (found.inputs["mdl_spikes"], found.lod) == approx((results["mdl_s"], results["mdl"]))
    lowered = of_amounts(np.array(data["blanks"]) - 2, data["spikes"])["epa-mdl"]
    assert lowered.inputs["mdl_blanks"] == approx(results["mdl_b_blanks_minus_2"])


def test_eurachem_with_no_blank_correction(reference):
    data, results = reference("eurachem_cadmium111")
    found, want = of_amounts(data["blanks"], [10], k_lod=3)["blank-sd"], results["cases"][0]
    assert (found.lod, found.loq) == approx((want["lod"], want["loq"]))


def test_clsi_ep17(reference):
    data, results = reference("ep17_classical_synthetic")
    low, sample = np.array(data["low"]), np.array(data["low_sample"])
    found = of_amounts(data["blanks"], *(low[sample == n] for n in np.unique(sample)))["clsi-ep17"]
    assert found.critical == approx(results["lob_nonparametric"])
    assert found.lod == approx(results["lod_from_nonparametric_lob"])
    assert ep17_multiplier(0.05, 55) == approx(results["cp"])


@pytest.mark.parametrize("link", ["logit", "probit"])
def test_detection_rate(reference, link):
    data, results = reference("hit_rate_synthetic")
    hits = [trial < k for n, k in zip(data["n"], data["hits"], strict=True) for trial in range(n)]
    options = {"detection_link": link, "detection_lod": 50, "detection_loq": 95}
    limits = estimate_limits(np.repeat(data["x"], data["n"]), None, detected=hits, **options)
    found, want = limits["detection-rate"], results[link]
    assert (found.lod, found.loq) == approx((want["c50"], want["c95"]))
    assert np.ptp(np.log10(found.loq_interval)) == approx(2 * 1.959964 * want["se_log10_c95"], 1e-5)


def test_four_parameter_logistic(reference):
    data, results = reference("dnase_run1_4pl")
    found = estimate_limits(data["x"], None, data["y"], sn_lod_4pl=1)["signal-to-noise-4pl"]
    assert (found.lod, found.inputs["power"]) == approx(
        (results["x_at_y_1"], results["hill"]), 1e-5
    )


def test_nist(reference):
    data, results = reference("nist_norris")
    assert_line(limits_of(data).fits["ols"], {"line": results["fit"]})
    data, results = reference("nist_noint1")
    fit, want = limits_of(data, through_zero=True).fits["ols"], results["fit"]
    found = fit.slope, fit.slope_sd, fit.residual_sd, fit.r_squared
    assert found == approx((*want["coef"], *want["se"], want["s"], want["r2"]), 1e-9)
    data, results = reference("nist_pontius")
    limits = limits_of(data)
    assert limits.fits["ols"].f_mandel == approx(results["mandel"]["F"])
    assert "curvature" in {finding.code for finding in limits.findings}
