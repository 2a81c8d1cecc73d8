import shutil

import pytest
from pytest import approx

from chromasn import read


@pytest.mark.parametrize("suffix", ["cdf", "CSV"])
def test_the_trace_reads_back_as_it_was(command, suffix, fixtures, tmp_path):
    source, target = fixtures / "formats/ezchrom.asc", tmp_path / f"run.{suffix}"
    assert command("convert", source, target, "--channel", 1)[0] == 0
    before, after = read(source, 1), read(target)
    kept = before.signal.astype("f4" if suffix == "cdf" else "f8")
    assert (after.time, after.signal.tolist()) == (approx(before.time), kept.tolist())
    assert (after.unit, after.channel, after.warnings) == ("mAU", "Channel 1", ())


def test_andi_holds_our_peaks_as_the_method_names_them(command, fixtures, tmp_path):
    (method := tmp_path / "m.toml").write_text('[[analytes]]\nname = "A"\nretention_time = 1.0\n')
    command("convert", fixtures / "formats/plain.csv", tmp_path / "run.cdf", "--method", method)
    (peak,) = read(tmp_path / "run.cdf").metadata["vendor_peaks"]
    assert (peak.name, peak.area) == ("A", approx(2500 * 6 * 2.5066, rel=0.005))


@pytest.mark.parametrize("suffix", ["cdf", "csv"])
def test_a_volume_axis_stays_one(command, suffix, tmp_path):
    (source := tmp_path / "a.txt").write_text("mL,mAU\n" + "".join(f"{n},1\n" for n in range(50)))
    assert "not minutes" in command("convert", source, tmp_path / f"b.{suffix}")[2]
    trace = read(tmp_path / f"b.{suffix}")
    assert (trace.metadata["x_unit"], trace.time[-1]) == ("mL", 49)


@pytest.mark.parametrize(
    ("target", "message"),
    [("run.csv", "never changed"), ("run.pdf", "which format"), ("new.cdf", "2 channels")],
)
def test_a_refusal_writes_nothing(command, target, message, fixtures, tmp_path):
    source = shutil.copy(fixtures / "formats/chromtab.csv", tmp_path / "run.csv")
    status, _, told = command("convert", source, tmp_path / target, "--overwrite")
    assert (status, message in " ".join(told.split())) == (2, True)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [
        (fixtures / "formats/chromtab.csv").read_bytes()
    ]
