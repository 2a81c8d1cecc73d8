"""Samples, check standards and the run's criteria, on simulated tables of responses."""

import numpy as np
import pytest
from pytest import approx

from chromasn import InputError, Method
from chromasn.formats.output import csv_bytes
from chromasn.report.samples import check_tables, samples_table
from chromasn.study.table_study import Checks, evaluate_table

LEVELS = (0.1, 0.5, 1, 2, 5, 10)
DUPLICATES = sorted(LEVELS * 2)
M10 = {"recovery": [85, 115], "recovery_passing": 67, "recovery_passing_per_level": 50}


@pytest.fixture
def analyte(tmp_path):
    """A row's area is 100 times what it `holds`, with scatter; a standard holds its amount."""

    def analyte(rows, response="area", **method):
        rng, path = np.random.default_rng(1), tmp_path / "table.csv"
        headings = list({name: 0 for row in rows for name in row if name != "holds"})
        true = np.array([100 * row.get("holds", row.get("amount")) for row in rows])
        areas = rng.normal(true, np.hypot(0.1, 0.002 * true)).tolist()
        cells = [[*map(row.get, headings), area] for row, area in zip(rows, areas, strict=True)]
        path.write_bytes(csv_bytes([*headings, response], cells))
        return evaluate_table(path, Method(**method), Checks()).analytes[0]

    return analyte


def standards(shape=lambda x: x, levels=(0, 0, 0, *DUPLICATES), **cells):
    return [{"amount": x, "holds": shape(x), **cells} for x in levels]


def sample(holds, **cells):
    return {"role": "sample", "holds": holds, **cells}


def check(nominal, recovery=100, **cells):
    return {"role": "qc", "amount": nominal, "holds": nominal * recovery / 100, **cells}


def codes(analyte):
    return {one.code for one in analyte.limits.findings}


def judged(analyte):
    return {one.key: (one.value, one.passed) for one in analyte.criteria}


def test_a_content_has_its_interval_limits_unit_and_arithmetic(analyte):
    cells = {"DF": "1:50", "Multiplier": 2, "Sample weight (g)": 0.25, "Inj. vol. (µL)": 20}
    found = analyte([*standards(**{"Inj. vol. (µL)": 10}, unit="µg/mL"), sample(4, **cells)])
    (one,) = found.samples
    assert (one.quantity.amount, one.content) == approx((2, 800), rel=0.01)
    assert one.content_interval == approx(400 * np.array(one.quantity.interval))
    assert one.content_loq == approx(200 * found.limits.reported.loq)
    assert one.result.endswith(") µg/mL per g") and one.result in samples_table(found).rows[0]
    steps = "× 10/20 (injection volume) × 50 (dilution) × 2 (multiplier) / 0.25 g (weight)"
    assert check_tables(found)[0].rows[0][3] == steps


def test_a_forgotten_weight_does_not_get_the_named_unit(analyte):
    rows = [*standards(unit="mg/L"), sample(2, dilution=10, weight=2), sample(2, dilution=10)]
    found = analyte(rows, samples={"unit": "mg/kg"}).samples
    assert [one.content_unit for one in found] == ["mg/kg", "mg/L"]


@pytest.mark.parametrize("cell", ["see logbook", -10, 0, "10:1"])
def test_an_unreadable_cell_costs_that_row_its_content(analyte, cell):
    found = analyte([*standards(), sample(2, dilution=cell), sample(2, dilution=10)])
    assert [one.content for one in found.samples] == [None, approx(20, rel=0.01)]
    assert found.samples[0].result == "no content; check: unreadable-cell"


def test_a_diluted_standard_is_not_guessed_at(analyte):
    found = analyte([*standards(dilution=10), sample(2, dilution=10)])
    assert "dilution-not-applied" in codes(found) and "check: dilution" in found.samples[0].result


@pytest.mark.parametrize(("typed", "content", "marked"), [(10, 4, False), (None, 8, True)])
def test_standards_of_several_volumes(analyte, typed, content, marked):
    """Typed as the one solution that was injected, or else as what each volume brought."""
    rows = [{"amount": typed or v, "holds": v, "injection volume": v} for v in (1, 2, 10, 10, 20)]
    (one,) = analyte([*rows, sample(8, **{"injection volume": 20})]).samples
    assert (one.content, "volume-differs" in one.flags) == (approx(content, rel=0.01), marked)


def test_an_internal_standard_cancels_the_volume_but_not_its_own_amount(analyte):
    rows = [*standards(**{"inj vol": 1, "IS amount": 5}), sample(2, **{"inj vol": 3})]
    found = analyte([*rows, sample(2, **{"IS amount": 10})], "area ratio").samples
    assert [one.content for one in found] == approx([2, 4], rel=0.01)


def test_the_threshold_is_a_content_and_hides_no_open_question(analyte):
    rows = [*standards(), sample(0.2), sample(0.2, dilution=10), sample(0.007, dilution=1000)]
    found = analyte([*rows, sample(0.05, dilution=100)], samples={"reporting_threshold": 0.5})
    statuses = ["below reporting threshold", "quantified", "detected, below LOQ", "below range"]
    assert [one.status for one in found.samples] == statuses


def test_samples_of_a_line_that_misfits_are_marked_until_the_model_is_set(analyte):
    rows = [*standards(lambda x: x**1.4), sample(3**1.4)]
    assert "curve-misfits" in analyte(rows).samples[0].result
    (one,) = analyte(rows, calibration={"model": "log-log"}).samples
    assert (one.content, one.flags) == (approx(3, rel=0.01), ())


def test_a_sample_of_no_known_day_is_marked(analyte):
    rows = [*standards(day="Mon"), *standards(lambda x: 0.9 * x, day="Tue")]
    whole = analyte([*rows, sample(3.6, day="tue."), sample(4, day="Wed"), sample(4)])
    found, (day, equation) = whole.samples, check_tables(whole)[0].rows[0]
    assert (day, float(equation.split()[2])) == ("Tue", approx(90, rel=0.005))
    assert found[0].content == approx(4, rel=0.01)
    assert [one.flags for one in found] == [(), ("no-own-curve",), ("no-own-curve",)]


@pytest.mark.parametrize("closing", [LEVELS, (5,)])
def test_drift_is_found_and_corrected_on_request(analyte, closing):
    rows = [*standards(levels=LEVELS), *[sample(4)] * 8, *standards(levels=closing), sample(4)]
    rows = [row | {"holds": row["holds"] * (1 - n / 120)} for n, row in enumerate(rows)]
    found = analyte(rows, acceptance={"max_drift": 5})
    assert judged(found) == {"max_drift": (approx((len(rows) - 2) / 1.2, rel=0.1), False)}
    assert all("response-drifts" in one.result for one in found.samples)
    *inside, last = analyte(rows, calibration={"drift": "interpolate"}).samples
    assert [(one.content, one.flags) for one in inside] == [(approx(4, rel=0.01), ())] * 8
    assert "not-bracketed" in last.result


def test_neither_a_bend_nor_another_stock_is_drift(analyte):
    rows = [*standards(lambda x: x**0.95), *[check(2, 90), sample(1)] * 4]
    assert "response-drifts" not in codes(analyte(rows))
    assert judged(analyte(standards(), acceptance={"max_drift": 5})) == {"max_drift": (None, False)}


def test_a_diluted_check_standard_is_judged_on_its_content(analyte):
    rows = [*standards(), check(4), check(40, 7, dilution=10)]
    found = analyte(rows, acceptance={"recovery": [85, 115]})
    assert judged(found) == {"recovery": (approx(70, abs=1), False)}


@pytest.mark.parametrize(
    ("recoveries", "passes"),
    [
        ([100, 70, 100, 130, 100, 100], (True, True)),
        ([70, 70, 100, 100, 100, 100], (True, False)),
        ([100, 70, 100, 70, 100, 70], (False, True)),
    ],
)
def test_two_thirds_of_all_and_half_at_each_level(analyte, recoveries, passes):
    checks = map(check, [0.3, 0.3, 4, 4, 8, 8], recoveries)
    found = analyte([*standards(), *checks], acceptance=M10)
    assert tuple(one.passed for one in found.criteria) == passes


def test_accuracy_and_precision_by_level_give_the_validated_loq(analyte):
    rows, levels = [], {0.1: (70, 2), 1: (100, 2), 8: (104, 4)}
    for day, shift in ("A", -3), ("B", 3):
        rows += standards(day=day)
        for nominal, (mean, sd) in levels.items():
            for vial, step in enumerate((-1, 0, 1)):  # each is injected twice, and counts once
                rows += [check(nominal, mean + shift + step * sd, day=day, prep=vial)] * 2
    wanted = {"accuracy": [85, 115], "max_repeatability": 15, "max_intermediate_precision": 4}
    found = analyte(rows, acceptance=wanted | {"max_intermediate_precision": 15})
    top = found.performance.levels[-1]
    # MSw is 16 and MSb is 54, so the intermediate variance is 16 + 38/3.
    assert (top.count, top.days, top.mean) == (6, 2, approx(104, abs=0.5))
    assert (top.repeatability, top.intermediate) == approx((4, 5.354), rel=0.06)
    assert found.performance.validated_loq == 1 and not judged(found)["accuracy"][1]
    lenient = judged(analyte(rows, acceptance=wanted | {"recovery_at_lowest": [60, 140]}))
    assert [passed for _, passed in lenient.values()] == [True, True, False]


def test_standards_read_back_and_carry_over(analyte):
    rows = [*standards(levels=LEVELS * 2), {"amount": 0, "holds": 0.03}]
    rows[2]["holds"] = 1.3
    wanted = {"max_read_back": 15, "max_carry_over": 20, "least_levels": 6}
    found = judged(analyte(rows, limits={"weights": "1/x"}, acceptance=wanted))
    assert found["max_read_back"] == (approx(28, abs=3), False)
    assert found["max_carry_over"] == (approx(30, abs=4), False)
    assert found["least_levels"] == (6, True)
    most = analyte(rows, limits={"weights": "1/x"}, acceptance=wanted | {"read_back_passing": 75})
    assert judged(most)["read_back_passing"] == (approx(100 * 11 / 12), True)


@pytest.mark.parametrize(
    ("held", "label"), [(0.05, "Carry-over"), (0, "Carry-over, below the LOD")]
)
def test_the_report_tells_carry_over_from_noise(analyte, held, label):
    found = analyte([*standards(levels=LEVELS * 2), {"amount": 0, "holds": held}])
    assert check_tables(found)[-1].rows[-1][0] == label


def test_a_criterion_with_nothing_to_judge_fails(analyte):
    wanted = {"recovery": [85, 115], "accuracy": [85, 115], "max_carry_over": 20}
    assert judged(analyte(standards(), acceptance=wanted)) == dict.fromkeys(wanted, (None, False))
    with pytest.raises(InputError, match="no effect alone"):
        Method(acceptance={"recovery_passing": 67})


def test_the_threshold_says_nothing_of_a_row_on_another_scale(analyte):
    rows = [*standards(unit="µg/mL"), sample(4, dilution=5, weight=0.25), sample(4)]
    weighed, bare = analyte(rows, samples={"unit": "µg/g", "reporting_threshold": 100}).samples
    assert (weighed.status, bare.status) == ("below reporting threshold", "quantified")


def test_a_forgotten_weight_is_marked_where_the_unit_would_not_show_it(analyte):
    rows = [*standards(unit="ppm"), sample(4, weight=0.25), sample(4), check(4)]
    found = analyte(rows, samples={"unit": "ppm"})
    assert [one.flags for one in found.samples] == [(), ("no-weight",), ()]
    assert "no-weight" in codes(found)


def test_no_response_is_not_detected_though_the_line_passes_below_zero(analyte):
    adsorbed = standards(lambda x: max(x - 0.2, 0), levels=(0, 0, 0, 0.5, 0.5, 1, 1, 2, 2, 5, 5))
    nothing, some = analyte([*adsorbed, sample(0), sample(0.8)]).samples
    assert (nothing.status, some.content) == ("not detected", approx(1, rel=0.02))


def test_negative_peaks_are_calibrated_by_their_depth(analyte):
    found = analyte([*standards(lambda x: -x), sample(-4, dilution=10), sample(0.5)])
    assert found.samples[0].content == approx(40, rel=0.01)
    assert found.samples[1].status == "not detected" and "negative-responses" in codes(found)


@pytest.mark.parametrize(
    ("response", "standard"),
    [("area", "IS area"), ("Response", "IS response"), ("Resp.", "ISTD Resp.")],
)
def test_responses_are_divided_by_the_internal_standard(analyte, response, standard):
    rows = [{"amount": 0, "holds": 0}, *standards(**{standard: 1000, "IS amount": 5})]
    rows += [
        sample(2, **{standard: 500}),
        sample(4, **{standard: 2000, "IS amount": 10}),
        sample(4),
    ]
    found = analyte(rows, response)
    half_lost, twice_added, lacking = found.samples
    assert (half_lost.content, twice_added.content) == approx((4, 4), rel=0.01)
    assert (lacking.content, lacking.flags) == (None, ("no-internal-standard",))
    assert found.response_unit == "area ratio"


def test_a_table_is_judged_on_all_that_needs_no_trace(analyte):
    wanted = {"target_lod": 0.05, "target_loq": 0.001, "least_r_squared": 0.9999, "max_tailing": 2}
    rows = standards(levels=[0] * 10 + [0.005, 0.01, 0.02, 0.05, 0.1] * 6)  # the true LOQ is 0.01
    verdicts = {
        key: passed for key, (_, passed) in judged(analyte(rows, acceptance=wanted)).items()
    }
    assert verdicts == {"target_lod": True, "target_loq": False, "least_r_squared": False}
    rows = [row | {"S/N": 400 * row["amount"]} for row in rows]
    wanted = {"target_loq": 0.02, "max_rsd": 15, "least_signal_to_noise": 10}
    found = judged(analyte(rows, acceptance=wanted))
    assert found["max_rsd"][1] and found["least_signal_to_noise"] == (approx(8), False)


@pytest.mark.parametrize(
    ("cells", "content", "mark"),
    [
        ({"Factor de dilución": 10, "Peso (g)": 0.25}, 160, None),
        ({"Sample dilution": 10, "Weight of sample (g)": 0.25}, 160, None),
        ({"Dilution": "1:10", "Dilution factor": 10, "Multiplier 2": 1}, 40, None),
        ({"Dilution 1": 10, "Dilution 2": 5}, 40, "factor-not-applied"),
        ({"Weight (g)": 0.25, "Final volume (mL)": 25}, 16, "factor-not-applied"),
        ({"Dilution": 0.1}, 0.4, "dilution-below-one"),
        ({"Dilution (%)": 20}, None, "unreadable-cell"),
    ],
)
def test_a_factor_is_applied_or_its_row_is_marked(analyte, cells, content, mark):
    found = analyte([*standards(), sample(4, **cells)])
    (one,) = found.samples
    assert one.content == (content and approx(content, rel=0.01))
    assert one.flags == ((mark,) if mark else ()) and (not mark or mark in codes(found))


@pytest.mark.parametrize("named", [True, False])
def test_an_internal_standard_may_have_rows_of_its_own(analyte, named):
    rows = []
    for number, row in enumerate([*standards(), sample(4)]):
        kept, cells = 0.5 + number % 3 / 4, {"name": f"run {number}"} if named else {}
        own = {"amount": 5 if "amount" in row else None, "holds": 5 * kept, "compound": "Drug-d3"}
        rows += [
            row | cells | {"holds": row["holds"] * kept, "compound": "Drug"},
            row | cells | own,
        ]
    found = analyte(rows)
    assert (found.name, found.samples[0].content) == ("Drug", approx(4, rel=0.01))


def test_an_assay_over_days_of_other_sensitivity_is_quantified(analyte):
    rows = []
    for day, gain in ("Mon", 1), ("Tue", 0.8):
        rows += [{"amount": x, "holds": x * gain, "day": day} for x in (10.02, 10.02, 9.97)]
        rows.append(sample(9 * gain, day=day))
    for one in analyte(rows).samples:
        assert (one.status, one.content) == ("quantified", approx(9, rel=0.01))


def test_replicates_side_by_side_tell_no_order_of_injection(tmp_path):
    rows = [f"{x},{100 * x + 0.3},{100 * x - 0.2 * (1 + x)}" for x in (0, *LEVELS)]
    (path := tmp_path / "table.csv").write_text("\n".join(["amount,Inj 1,Inj 2", *rows]), "utf-8")
    method = Method(acceptance={"max_drift": 5, "max_carry_over": 20})
    found = judged(evaluate_table(path, method, Checks()).analytes[0])
    assert found == {"max_drift": (None, False), "max_carry_over": (None, False)}


def test_a_trace_of_internal_standard_is_no_divisor(analyte):
    rows = [{"amount": 0, "holds": 0.002, "IS area": 3}, *standards(**{"IS area": 1000})]
    rows += [sample(4, **{"IS area": area}) for area in (4, 400)]
    found = analyte([row | {"IS height": 7} for row in rows])
    assert found.limits.reported.lod < 0.01  # 0.0033 in truth
    assert [one.flags for one in found.samples] == [
        ("no-internal-standard",),
        ("odd-internal-standard",),
    ]
    assert [one.content for one in found.samples] == [None, approx(10, rel=0.01)]
