"""Analytes with their own channels and internal standards, and dips as analytes."""

import numpy as np
import pytest

from chromasn import InputError
from tests.study.lab import APEX, AREA, HEIGHT, LEVELS, codes

DIPS = [{"type": "negative-peaks"}]


def inject(lab, amount, gains=(1, 1), holds=None, **cells):
    """Two analytes at 220 nm, and their labelled standards at the same times at 254 nm."""
    first, second = (lab.peak(at, HEIGHT * gain) for at, gain in zip((4, 8), gains, strict=True))
    signals = np.array([(holds or amount) * (first + second), 10 * first + 20 * second])
    table = np.vstack([lab.time, lab.rng.normal(signals)]).T
    file, heading = f"run{len(lab.rows) + 1}.csv", "Time (min),220 nm (mAU),254 nm (mAU)"
    np.savetxt(lab.folder / file, table, "%.7g", ",", header=heading, comments="")
    lab.rows.append({"file": file, "amount": amount, **cells})


def named(light=("220", "220 nm"), heavy=("254", "2")):
    return [
        {"name": "A", "retention_time": 4, "channel": light[0], "internal_standard": "a-d3"},
        {"name": "B", "retention_time": 8, "channel": light[1], "internal_standard": "B-d5"},
        {"name": "A-d3", "retention_time": 4, "channel": heavy[0]},
        {"name": "B-d5", "retention_time": 8, "channel": heavy[1]},
    ]


@pytest.fixture
def labelled(lab):
    for amount in LEVELS:
        inject(lab, amount, lab.rng.uniform(0.8, 1.2, 2))
    inject(lab, None, (0.6, 1.3), 8, role="sample")
    return lab


def test_each_analyte_has_its_own_standard_however_the_channels_are_spelt(labelled):
    labelled.rows[1]["exclude"] = "Bubble"
    study = labelled.validate(analytes=named())
    assert [(one.name, one.channel) for one in study.analytes] == [("A", "220 nm"), ("B", "220 nm")]
    assert [one.limits.fits["ols"].slope for one in study.analytes] == pytest.approx(
        [0.1, 0.05], 0.02
    )
    assert [one.samples[0].quantity.amount for one in study.analytes] == pytest.approx([8, 8], 0.02)
    assert len(study.runs) == 14 and [one.code for one in study.findings].count("excluded") == 1
    assert "no-analyte" not in codes(study)


def test_a_sheet_may_still_list_the_channels_itself(labelled):
    labelled.rows = [
        row | {"channel": name} for name in ("254 nm", "220 nm") for row in labelled.rows
    ]
    study = labelled.validate(analytes=named(heavy=("254", "254")))
    assert [one.samples[0].quantity.amount for one in study.analytes] == pytest.approx([8, 8], 0.02)


def test_analytes_that_name_no_channel_use_the_studys(labelled):
    study = labelled.validate(analytes=named(light=(None, None)), study={"channel": "220"})
    assert [one.name for one in study.analytes] == ["A", "B"]
    by_growth = {"analytes": named()[2:3], "study": {"channel": "220", "internal_standard": "A-d3"}}
    assert labelled.validate(**by_growth).analytes[0].samples[0].content == pytest.approx(8, 0.02)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"channel": "360"}, "no channel '360'.*220 nm"),
        ({"channel": None}, "has 2 channels"),
        ({"internal_standard": "A"}, "its own internal standard"),
        ({"internal_standard": "A-d4"}, "not among the method's analytes.*A-d3"),
    ],
)
def test_a_wrong_channel_or_standard_is_named(labelled, change, message):
    with pytest.raises(InputError, match=message):
        labelled.validate(analytes=[named()[0] | change, *named()[1:]])


def test_the_standards_own_amounts_are_applied(lab):
    for amount in LEVELS:
        lab.inject(amount, lab.peak(8, 10 * HEIGHT), **{"IS amount": 1})
    lab.sample(8, lab.peak(8, 20 * HEIGHT), **{"IS amount": 2})
    method = {"analytes": [{"name": "Q", "retention_time": 8}], "study": {"internal_standard": "Q"}}
    (sample,) = lab.analyte(**method).samples
    assert sample.quantity.amount == pytest.approx(8, rel=0.02) and not sample.flags


def test_a_dip_is_an_analyte_beside_a_peak(lab):
    for amount in LEVELS * 2:
        lab.inject(amount, lab.peak(8, -HEIGHT * amount) + 300)
    lab.sample(3, lab.peak(8, -7 * HEIGHT) + 300)
    peak, dip = lab.validate(thorough=True, events=DIPS).analytes
    assert [one.samples[0].quantity.amount for one in (peak, dip)] == pytest.approx([3, 7], 0.03)
    top = dip.injections[5]
    assert (top.area, top.response) == pytest.approx((-20 * AREA, 20 * AREA), rel=0.02)
    assert top.baseline[1] == pytest.approx(300, abs=2) and top.signal_to_noise > 0 > top.height
    assert dip.limits.reported.lod == pytest.approx(peak.limits.reported.lod, rel=0.5)


def test_a_dip_can_be_named_and_corrected_and_its_event_is_suggested(lab):
    for amount in LEVELS:
        lab.inject(amount, lab.peak(APEX + 0.25, 5 * HEIGHT), holds=-amount)
    method = {"analytes": [{"name": "A", "retention_time": APEX, "window": 0.3}]}
    edit = {"start": 5.85, "end": 6.12, "start_level": 1, "end_level": 1, "file": "run6.cdf"}
    top = lab.analyte(events=DIPS, manual_peaks=[edit], **method).injections[5]
    assert top.area == pytest.approx(-20 * AREA - 60 * 0.27, rel=0.01)
    assert top.automatic.area == pytest.approx(-20 * AREA, rel=0.02)
    with pytest.raises(InputError, match="negative-peaks"):
        lab.validate(analytes=[{"name": "A", "retention_time": APEX}])


def test_the_method_may_say_how_files_are_read(lab):
    for amount in LEVELS:
        table = np.c_[lab.time * 60, lab.rng.normal(lab.peak(APEX, HEIGHT * amount))]
        np.savetxt(lab.folder / f"{amount}.csv", table, "%.6f", ",")
        lab.rows.append({"file": f"{amount}.csv", "amount": amount})
    assert lab.analyte(study={"time_unit": "s"}).retention_time == pytest.approx(APEX, abs=0.01)
    assert lab.analyte(study={"time_unit": "min"}).retention_time == pytest.approx(360, abs=1)


def test_a_labelled_standard_tells_a_moved_analyte_from_an_isomer(lab):
    def both(amount, holds, apex=APEX, isomer=0, **cells):
        light = lab.peak(apex, HEIGHT * holds) + lab.peak(apex + 0.15, isomer)
        table = np.vstack([lab.time, lab.rng.normal([light, lab.peak(apex, 20 * HEIGHT)])]).T
        file, heading = f"run{len(lab.rows) + 1}.csv", "Time (min),light (cps),heavy (cps)"
        np.savetxt(lab.folder / file, table, "%.7g", ",", header=heading, comments="")
        lab.rows.append({"file": file, "amount": amount, **cells})

    for amount in LEVELS:
        both(amount, amount)
    both(None, 2, APEX - 0.15, 10 * HEIGHT, role="sample")  # the isomer is at the usual place
    both(None, 0, APEX, 10 * HEIGHT, role="sample")
    both(None, 5, APEX + 0.1, role="sample")
    analytes = [
        {"name": "A", "retention_time": APEX, "channel": "light", "internal_standard": "A-d3"},
        {"name": "A-d3", "retention_time": APEX, "channel": "heavy", "window": 0.3},
    ]
    samples = lab.analyte(analytes=analytes).injections[-3:]
    assert [one.area / AREA for one in samples] == pytest.approx([2, 0, 5], abs=0.25)
    assert not any("retention-shift" in one.flags for one in samples)
