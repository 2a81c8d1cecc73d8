"""LC-MS/MS in a browser: two analytes and an internal standard, each on its own transition."""

import tomllib

import numpy as np
import pytest

import chromasn
from tests.formats.native_files import array, chromatogram, mzml, term

SECONDS = np.arange(0, 240, 0.4)
HELD = {f"std_{amount}ng_mL": amount for amount in (1, 2, 5, 10, 20)} | {"blank": 0, "sample": 4}
CAFFEINE, LABELLED, THEOPHYLLINE = "195.1>138.1", "198.1>140.1", "181.1>124.1"


@pytest.fixture
def folder(tmp_path, session):
    """Simulated. The sample was injected short, which only the internal standard makes good."""
    rng = np.random.default_rng(1)

    def transition(name, height, apex):
        counts = rng.poisson(40 + height * np.exp(-0.5 * ((SECONDS - apex) / 2) ** 2))
        signal = array(counts.astype("<f8").tobytes(), *map(term, (1000523, 1000576, 1000515)))
        masses = name.split(">")
        return chromatogram(
            "SRM SIC Q1={} Q3={}".format(*masses), masses, time=SECONDS, signal=signal
        )

    (folder := tmp_path / "study").mkdir()
    for name, amount in HELD.items():
        share = 0.7 if name == "sample" else 1
        content = mzml(
            transition(CAFFEINE, 900 * amount * share, 120),
            transition(LABELLED, 9000 * share, 119.5),
            transition(THEOPHYLLINE, 400 * amount * share, 80),
        )
        (folder / f"{name}.mzML").write_bytes(content.replace(b"Standard 1", b"run"))
    session.open(folder)
    return folder


def test_no_toml_is_typed(folder, new_tab):
    user = new_tab("Sheet")
    user.press("Accept the proposals")
    user.page.get_by_label("Channel").select_option(CAFFEINE)
    user.sees("aside", "5 levels")
    user.go("Files")
    user.page.get_by_text("std_20ng_mL.mzML").click()
    for channel, time, name, purpose in (
        (LABELLED, "1.99", "Caffeine-d3", "the internal standard of all analytes"),
        (THEOPHYLLINE, "1.33", "Theophylline", "an analyte"),
    ):
        user.page.get_by_label("Channel").select_option(channel)
        user.sees(".below tr.chosen", time)
        user.press("Name the peak…")
        user.page.get_by_label("It is").select_option(label=purpose)
        user.type_in("Name", name)
        user.sees(".plot .name", name)

    user.go("Results")
    user.type_in("Name", "Caffeine")
    user.sees(".body option:checked", "Caffeine")
    user.page.locator(".analyte summary").last.click()
    user.page.locator(".analyte").last.get_by_label("Its LOQ at most").fill("0.0001")
    user.page.keyboard.press("Enter")
    user.sees(".tiles", "FAIL for 1 other analyte")
    user.press("Errors")
    user.expect(user.page.locator(".point")).to_have_count(5)

    user.page.locator("tr", has_text="sample.mzML").first.click()
    user.press("Internal standard")
    user.sees(".editor .name", "Caffeine-d3")
    user.drag(".editor > .plot .knob.end", 0, -25)
    user.save("It stands on a shoulder")
    before, after = map(float, user.figures("Area"))
    automatic, edited = (float(text.split()[0]) for text in user.figures("Sample"))
    assert automatic == pytest.approx(4, rel=0.03)
    assert after < 0.95 * before
    assert edited == pytest.approx(automatic * before / after, rel=0.01)

    method = folder / "method.toml"
    named = {one["name"]: one["channel"] for one in tomllib.loads(method.read_text())["analytes"]}
    assert named == {"Caffeine": CAFFEINE, "Caffeine-d3": LABELLED, "Theophylline": THEOPHYLLINE}
    (sample,) = chromasn.validate(folder / "sheet.csv", method).analytes[0].samples
    assert sample.content == pytest.approx(edited, rel=5e-3)
    user.go("Sheet")
    user.sees("aside", "5 levels")
    assert user.page.locator("td.error").count() == 0
