import netCDF4
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.io import netcdf_file

from chromasn import InputError, Trace, read
from chromasn.errors import OutputWarning
from chromasn.formats.andi_writer import andi_bytes
from chromasn.formats.vendor_peaks import VendorPeak, pair_peaks

SIGNAL = [1.0, 2.0, 4.0, 2.0, 1.0]
EVEN = {"ordinate_values": SIGNAL, "actual_sampling_interval": 6}
KINDS = ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA", "NETCDF4"]


@pytest.fixture
def written(tmp_path):
    """A file that the netCDF4 library wrote."""

    def write(variables, kind=KINDS[0], growing=False, **attributes):
        with netCDF4.Dataset(tmp_path / "run.cdf", "w", format=kind) as file:
            file.setncatts(attributes)
            for name, values in variables.items():
                shape = {f"n{length}": length for length in np.shape(values)}
                for dimension in shape.keys() - file.dimensions.keys():
                    file.createDimension(dimension, None if growing else shape[dimension])
                file.createVariable(name, "f4", tuple(shape))[...] = values
        return tmp_path / "run.cdf"

    return write


def test_a_file_with_no_descriptive_attributes_is_read_with_empty_fields(written):
    trace = read(written(EVEN))
    assert (trace.time, trace.signal) == (approx([0, 0.1, 0.2, 0.3, 0.4]), approx(SIGNAL))
    assert (trace.unit, trace.channel, set(trace.metadata)) == ("", "", {"file", "format"})
    assert "seconds were assumed" in trace.warnings[0]


def test_a_file_with_neither_interval_nor_times_is_refused(written):
    with pytest.raises(InputError, match="neither a sampling interval nor the time"):
        read(written({"ordinate_values": SIGNAL, "actual_run_time_length": 24}))


@pytest.mark.parametrize("kind", KINDS)
def test_a_file_cut_to_half_its_bytes_is_refused(kind, written, refusal):
    data = written({**EVEN, "ordinate_values": np.arange(5000)}, kind).read_bytes()
    assert "cut short" in refusal(data[: len(data) // 2])


@pytest.mark.parametrize("growing", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_stored_times_outrank_the_interval(kind, growing, written):
    seconds = [6, 12, 19, 24, 30]
    trace = read(written({**EVEN, "raw_data_retention": seconds}, kind, growing))
    assert (trace.time * 60, trace.signal) == (approx(seconds), approx(SIGNAL))


@pytest.mark.parametrize(
    ("attributes", "minutes"),
    [
        ({"retention_unit": "SECONDS"}, 0.1),
        ({"retention_unit": "Time in Seconds"}, 0.1),
        ({"retention_unit": "Time-Sec"}, 0.1),
        ({"retention_units": "s"}, 0.1),
        ({"retention_unit": "Minutes"}, 6),
    ],
)
def test_the_retention_unit_in_each_spelling(attributes, minutes, written):
    trace = read(written({**EVEN, "actual_delay_time": -6}, **attributes))
    assert (trace.time[:3], trace.warnings) == (approx([-minutes, 0, minutes]), ())


def test_andi_ms_gives_the_total_ion_current(written):
    scans = {"total_intensity": [SIGNAL], "scan_acquisition_time": [[60, 66, 72, 79, 84]]}
    trace = read(written(scans, "NETCDF4"))
    assert (trace.channel, trace.time[0], trace.signal) == ("TIC", 1, approx(SIGNAL))


def test_a_value_never_written_is_left_out_and_told(written):
    trace = read(written({**EVEN, "ordinate_values": [*SIGNAL, 9.97e36]}, retention_unit="s"))
    assert trace.signal == approx(SIGNAL)
    assert "missing value" in trace.warnings[0]


@pytest.mark.parametrize(("name", "encoding"), [("Lösung µ", "latin-1"), ("标准溶液", "gbk")])
def test_text_in_a_legacy_code_page_ends_at_the_first_nul(name, encoding, written, saved):
    stored = name.encode(encoding) + b"\0\xff\x01"
    data = written(EVEN, sample_name="x" * len(stored), injection_date_time_stamp="?").read_bytes()
    assert read(saved(data.replace(b"x" * len(stored), stored))).metadata["sample_name"] == name


def test_vendor_figures_in_no_known_unit_are_absent_rather_than_wrong(written, counts):
    table = {"peak_retention_time": [60, 0], "peak_height": [2.5e9, 1], "peak_area": [3e8, 1]}
    run = {"ordinate_values": counts, "actual_sampling_interval": 3, **table}
    (peak,) = read(written(run)).metadata["vendor_peaks"]
    assert (peak.height, peak.area) == (approx(2.5e6), None)


def test_each_of_our_peaks_is_paired_with_the_vendors_inside_it():
    first, second = VendorPeak(1.0, 0.9, 1.1), VendorPeak(3.0, 2.9, 3.1)
    near, far, alone = VendorPeak(1.01), VendorPeak(1.08), VendorPeak(2.0)
    pairs = pair_peaks([first, second], [far, near, alone])
    assert pairs == [(first, near), (None, far), (None, alone), (second, None)]


@given(
    steps=st.lists(st.sampled_from([0.01, 0.011]), min_size=20, max_size=30),
    gain=st.floats(1e-9, 1e9),
    name=st.sampled_from(["Caffeine", "β-carotène", "標準" * 20]),
)
def test_what_we_write_reads_back_whole_here_and_in_scipy(saved, steps, gain, name):
    time = np.cumsum(steps)
    about = {"sample_name": name, "injection_time": "2024-03-15T10:30:00+01:00", "sample_amount": 2}
    trace = Trace(time, gain * np.sin(50 * time), "µV", "FID 1", about)
    peak = VendorPeak(time[9], time[5], time[15], gain, -3 * gain, name)
    path = saved(andi_bytes(trace, [peak], np.zeros(time.size)))

    back, single = read(path), np.float32(trace.signal).tolist()
    assert (back.time, back.signal.tolist()) == (approx(time, rel=2e-6), single)
    assert (back.unit, back.channel) == ("µV", "FID 1")
    assert about.items() <= back.metadata.items()
    assert [vars(found) for found in back.metadata["vendor_peaks"]] == [approx(vars(peak))]
    with netcdf_file(path, mmap=False) as file:
        assert file.variables["ordinate_values"][:].tolist() == single
        assert {variable.typecode() for variable in file.variables.values()} == {"f", "c"}
        assert file.variables["peak_retention_time"][:] == approx([60 * time[9]])


@pytest.mark.parametrize(
    ("recorded", "stamp"),
    [
        ("2024-03-15T10:30:00-05:30", "20240315103000-0530"),
        ("2024-03-15T10:30:00", "20240315103000+0000"),
        ("5/15/2025 10:18:57 PM BST", "20250515221857+0000"),
        ("01/09/2024 21:12:59", "19000101000000+0000"),
        (None, "19000101000000+0000"),
    ],
)
def test_there_is_always_a_stamp_but_no_time_is_invented_for_us(saved, recorded, stamp):
    about = {"injection_time": recorded} if recorded else {}
    path = saved(andi_bytes(Trace(range(5), SIGNAL, metadata=about)))
    with netcdf_file(path, mmap=False) as file:
        assert file.injection_date_time_stamp.decode() == stamp
    assert read(path).metadata.get("injection_time") == recorded


def test_what_single_precision_cannot_hold_is_told():
    time, noise = np.arange(500.0), np.random.default_rng(1).normal(size=500)
    with pytest.warns(OutputWarning, match="seven digits"):
        andi_bytes(Trace(time, 1e8 + noise))
    with pytest.raises(InputError, match="too large"):
        andi_bytes(Trace(time, 1e40 * noise))
    with pytest.raises(InputError, match="too close"):
        andi_bytes(Trace([0, 100, 100 + 1e-7, 300], noise[:4]))
