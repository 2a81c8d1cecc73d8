"""The native files of Shimadzu, EZChrom and Agilent."""

import struct
import tracemalloc
from contextlib import suppress
from random import Random

import numpy as np
import pytest
from pytest import approx

from chromasn import InputError, read, read_all
from tests.formats import native_files as made
from tests.formats.native_files import FILES

CHANNELS = {
    "lcd": ["Detector A-Ch1"],
    "gcd": ["Detector A-Ch1"],
    "dat": ["Front Signal"],
    "ch": ["export"],
    "uv": ["254 nm", "256 nm", "258 nm"],
    "mzML": ["303>156.1"],
    "mzML.gz": ["303>156.1"],
}
SCAN = [{43.1: 5, 57 + n % 10 / 20: 100 * n, 80.0 + n: 1} for n in range(41)]


@pytest.fixture
def folder(tmp_path, samples):
    """An Agilent run with a stored 254 nm signal, spectra, a scan and SIM."""
    files = {"DAD1.UV": FILES["uv"], "data.ms": made.agilent_ms(SCAN), "dataSim.ms": FILES["ms"]}
    for name, data in {"DAD1A.ch": (samples / "agilent-130.ch").read_bytes(), **files}.items():
        (tmp_path / name).write_bytes(data)
    return tmp_path


@pytest.mark.parametrize("kind", CHANNELS)
def test_a_native_file_is_recognised_by_content_and_read_whole(kind, saved, counts):
    traces = read_all(saved(FILES[kind]))
    assert [trace.channel for trace in traces] == CHANNELS[kind]
    assert traces[0].time == approx(np.arange(41) / 20)
    assert traces[0].signal[1:] == approx(counts[1:] / 1000, rel=1e-7)
    assert (traces[0].metadata["sample_name"], traces[0].warnings) == ("Standard 1", ())


def test_shimadzu_gives_its_peak_table_sample_and_wavelength(saved):
    about = read(saved(FILES["lcd"]), "260").metadata
    (peak,) = about["vendor_peaks"]
    assert (peak.retention_time, peak.start, peak.end) == (1, 0.5, 1.5)
    assert (peak.height, peak.area) == (2500, 37_600)
    assert (about["injection_time"], about["injection_volume"]) == ("2024-03-15T10:30:00+00:00", 10)


def test_the_older_layout_of_lcsolution_is_read_with_a_warning(saved, counts):
    streams = {n.replace("LSS", "LC"): s for n, s in made.shimadzu_streams().items() if "Ch" in n}
    trace = read(saved(made.ole(streams)))
    assert trace.signal[1:] == approx(counts[1:] / 1000)
    assert "compare once with its export" in trace.warnings[0]


def test_ezchrom_gives_its_time_of_injection(saved):
    assert read(saved(FILES["dat"])).metadata["injection_time"] == "2024-03-15T10:30:00"


@pytest.mark.parametrize(
    ("native", "export"),
    [
        ("ethanbass/multichannel_chrom.lcd", "ethanbass/multichannel_chrom.txt"),
        ("dgbowl/2023-06-29-014.dat", "dgbowl/2023-06-29-014.dat.asc"),
        ("FAIRChemistry/RAU-R505-03.D", "FAIRChemistry/RAU-R505-03.D/tic_front.csv"),
    ],
)
def test_a_real_native_file_equals_the_vendors_export(native, export, shared):
    ours, theirs = (read_all(shared / "more-real" / name) for name in (native, export))
    for one, other in zip(ours, theirs, strict=True):
        np.testing.assert_allclose(one.time, other.time, atol=1e-4, rtol=0)
        np.testing.assert_allclose(one.signal, other.signal, rtol=1e-5)
        areas = ([p.area for p in t.metadata.get("vendor_peaks", ())] for t in (one, other))
        assert next(areas) == approx(next(areas), abs=1e-3)


@pytest.mark.parametrize("name", ["DAD1.UV", "DAD1B.ch", "ADC1A.CH"])
def test_real_agilent_files_equal_what_rainbow_reads(name, shared):
    path = shared / "more-real/evanyeyeye/red.D" / name
    theirs = pytest.importorskip("rainbow.agilent.chemstation").parse_file(str(path))
    assert np.array_equal(np.transpose([trace.signal for trace in read_all(path)]), theirs.data)


def test_openlab_times_go_by_the_rate_and_not_by_the_stop_time(samples, saved):
    data = bytearray((samples / "agilent-179.ch").read_bytes())
    struct.pack_into(">f", data, 0x11E, 121_400)
    struct.pack_into(">2H", data, 0x101A, 3, 1)
    data[0x15B:0x160] = b"\2O\0L\0"
    assert read(saved(bytes(data))).time == approx(np.arange(41) / 20)


def test_a_folder_gives_its_stored_traces_and_tells_of_the_rest(folder):
    traces = read_all(folder)
    assert [trace.channel for trace in traces] == ["DAD1A, Sig=254,4 Ref=off", "TIC 2", "TIC 3"]
    told = " ".join(traces[0].warnings)
    assert all(part in told for part in ("DAD1.UV holds spectra", "SIM ions 131, 202", "--channel"))


def test_a_wavelength_comes_on_request_unless_a_stored_signal_has_it(folder, counts):
    assert read(folder, "254").channel.startswith("DAD1A")
    assert read(folder, "254 nm").channel == "254 nm"
    assert read(folder, 256).signal == approx(-counts / 1000)
    assert read(folder, "258").signal == approx(0x18000 / 1000)
    with pytest.raises(InputError, match=r"no trace at 255 nm\. It has 254 nm, 256 nm, 258 nm"):
        read(folder, "255 nm")


def test_an_ion_comes_from_sim_if_it_was_monitored_and_else_from_the_scan(folder, counts):
    assert read(folder, "131").signal == approx(counts, rel=1e-3)  # stored in 14 bits
    assert read(folder, "m/z 57").signal == approx(100 * np.arange(41))
    assert read(folder, "mz 43").channel == "m/z 43"
    with pytest.raises(InputError, match="no ion at m/z 500"):
        read(folder, "m/z 500")


def test_a_selected_ion_has_points_only_while_it_was_monitored(saved):
    path = saved(made.agilent_ms([{91.1: 5, 92.1: 3}] * 30 + [{105.1: 7}] * 20))
    trace = read(path, "105")
    assert (trace.channel, trace.time[0], set(trace.signal)) == ("m/z 105.1", 1.5, {7})


def test_an_ion_that_two_detectors_have_must_be_asked_for_by_file(tmp_path):
    for name, intensity in (("MSD1.MS", 1), ("MSD2.MS", 2)):
        (tmp_path / name).write_bytes(made.agilent_ms([{200.0: intensity}] * 20))
    with pytest.raises(InputError, match="MSD1 m/z 200; MSD2 m/z 200"):
        read(tmp_path, "200")
    assert set(read(tmp_path, "MSD2 m/z 200").signal) == {2}


def test_the_total_ion_current_is_the_stored_one(saved):
    assert set(read(saved(made.agilent_ms([{50.0: 100}] * 5, [103] * 5))).signal) == {103}


def test_damaged_spectra_cost_only_the_wavelengths(folder):
    (folder / "DAD1.UV").write_bytes(FILES["uv"][:-100])
    assert len(read_all(folder)) == 3
    with pytest.raises(InputError, match=r"DAD1\.UV: .*cut short"):
        read(folder, "256")


@pytest.mark.parametrize("kind", FILES)
def test_a_native_file_that_is_cut_is_refused(kind, refusal):
    assert "cut short" in refusal(FILES[kind][: int(0.9 * len(FILES[kind]))])


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("kind", FILES)
def test_damage_anywhere_gives_traces_or_an_input_error_in_little_memory(kind, saved):
    data, random = FILES[kind], Random(kind)
    read_all(saved(data))
    places = [place for place, byte in enumerate(data) if 0 < byte < 255]
    tracemalloc.start()
    for at in random.choices(places, k=100):
        spoiler = random.choice([b"\0\0", b"\xff" * 4, b"\x7f\xff\xff\x7f", random.randbytes(1)])
        with suppress(InputError):
            assert read_all(saved(data[:at] + spoiler + data[at + len(spoiler) :]))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 3 * 10**7


def test_counts_beyond_the_limits_are_refused(refusal):
    huge = struct.pack("<4s2I", b"RC", 3000, 10**8) + bytes(30)
    streams = made.shimadzu_streams() | {"LSS Raw Data/Chromatogram Ch1": huge}
    spectra = (FILES[kind][:0x116] + b"\x7f" + FILES[kind][0x117:] for kind in ("uv", "ms"))
    for data in (made.ole(streams), *spectra):
        assert "the limit is 20,000,000" in refusal(data)


def test_an_ole_stream_that_loops_and_claims_gigabytes_is_refused(refusal):
    data = bytearray(FILES["dat"])
    struct.pack_into("<I", data, 512 + 4, 1)  # sector 1 is followed by itself
    struct.pack_into("<2I", data, data.index("Chrom H".encode("utf-16-le")) + 116, 1, 2**31)
    assert "damaged" in refusal(bytes(data))
