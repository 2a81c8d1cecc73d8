"""What is no trace is refused as what it is, and what is one is read."""

import netCDF4
import numpy as np
import pytest
from pytest import approx

from chromasn import InputError, read, read_all
from tests.formats.native_files import ole

TIMES = [0.54, 0.6, 1.78, 2.1, 2.92, 5.33, 5.5, 8.9, 9.1, 13.7]
AREAS = [31.8, 60.5, 22549.3, 465.1, 5.9, 1200.4, 18.2, 777.7, 9.3, 52.1]
ROWS = "".join(f"{n / 100:.2f}\t0.6\t{n * 7 % 11 + 1}.5\n" for n in range(200))


def report(row, peaks=10):
    rows = enumerate(zip(TIMES[:peaks], AREAS, strict=False), 1)
    return "".join(row.format(n=n, t=t, a=a, h=round(a / 7, 2)) + "\n" for n, (t, a) in rows)


@pytest.mark.parametrize(
    "text",
    [
        report('{n},{t},"BB  ",0.05,{a},{h}'),
        report("{n},{t},{a},{h}"),
        report("{n},{t},{a},{h}", 4),
        report("{t},{a}"),
        "".join(f"{n},{2 * n},BV,{a}\n" for n, a in enumerate(AREAS, 1)),
        "".join(f"{n},{2 * n + a % 0.7:.3f},{a},{a / 9:.2f}\n" for n, a in enumerate(AREAS, 1)),
        "Name,Level,RT,Resp.,Final Conc.\n" + report("Cal,{n},5.01,{a},{h}"),
        report("{t};Compound {n};{a}", 5),
        "No.\tRetention Time\tArea\tHeight\n\tmin\tnC*min\tnC\nED\tED\tED\tED\n"
        + report("{n}\t{t}\t{a}\t{h}"),
        "Ret.-Zeit;Fläche;Höhe\n" + report("{t};{a};{h}", 3).replace(".", ","),
        "保持時間,面積,高さ\n" + report("{t},{a},{h}", 4),
        "RT [min],Area [mAU*s],Area%\n" + report("{t},{a},{h}", 1),
        '"SampleName"\t"RT"\t"% Area"\n' + report('"Std"\t{t}\t{a}'),
        "Peak RetTime Type  Width     Area      Height\n  #   [min]        [min]   [mAU*s]  [mAU]\n"
        "----|-------|----|-------|----------|--------|\n"
        + report("  {n}   {t} BB    0.0512 {a}  {h}", 2)
        + "Totals :   92.3  13.2\n",
    ],
)
def test_a_report_of_peaks_is_refused_as_one(text, refusal):
    assert "report" in (message := refusal(text))
    assert "chromasn limits" in message


@pytest.mark.parametrize(
    "header",
    [
        "Unknown Data Information:\nData Points\t200\n\nTime (min)\tSchritt (s)\tValue (mAU)\n",
        "Area reject\t100\nPeak height\t5\nTime (min)\tStep (s)\tValue (mAU)\n",
        "Ret. Time\tArea\tHeight\n1.2\t300\t40\n\nTime (min)\tStep (s)\tValue (mAU)\n",
        "Gradient\n0\t95\t5\n10\t5\t95\n12\t95\t5\n\nTime (min)\tStep (s)\tValue (mAU)\n",
        "Vial\t12\t3\nVolume\t10\tuL\n<run id=4>\n[data]\nTime (min)\tStep (s)\tValue (mAU)\n",
    ],
)
def test_an_unfamiliar_header_does_not_stop_a_plain_table(header, saved):
    trace = read(saved(header + ROWS.replace("0.6", "0.0", 1)))
    assert (trace.time[-1], trace.signal[:3]) == (1.99, approx([1.5, 8.5, 4.5]))


def test_a_trace_with_numbered_rows_and_uneven_times_is_no_report(saved):
    time = np.cumsum(np.random.default_rng(1).uniform(0.001, 0.15, 150))
    rows = (f"{n},{t:.4f},{5 + 90 * np.exp(-((t - 5) ** 2)):.4f}\n" for n, t in enumerate(time, 1))
    assert read(saved("".join(rows))).time == approx(time, abs=1e-4)


def test_the_gradient_in_a_printed_method_is_no_trace(refusal):
    text = "Stop time : No limit\n" * 120 + "Time  A  B\n0.0  95  5\n8.0  5  95\n9.0  95  5\n"
    assert "No trace was found" in refusal(text)


def test_a_pressure_log_under_a_plain_trace_is_no_detector(saved):
    rows = "".join(f"{n};{n % 7}\n" for n in range(30))
    assert read(saved(f"min;mV\n{rows}\nmin;MPa\n{rows}")).unit == "mV"


def test_a_conductivity_that_rises_steadily_is_no_time_in_milliseconds(saved):
    rows = "".join(f"{n},{n % 7},{10 + n / 8}\n" for n in range(30))
    traces = read_all(saved(f"Time (min),UV (mAU),Cond (mS/cm)\n{rows}"))
    assert [trace.channel for trace in traces] == ["UV", "Cond"]


def sim_and_scan(offset=0.002, lost=None):
    pairs = [((n * 0.0064, 900 + n), (n * 0.0064 + offset, 40_000 - n)) for n in range(100)]
    rows = [f"{time:.5f},{value}\n" for pair in pairs for time, value in pair]
    return "".join(row for n, row in enumerate([*rows, "0.64,1000\n0.6464,1001\n"]) if n != lost)


@pytest.mark.parametrize("offset", [0.002, 0.0032, 0.006])
def test_a_sim_and_scan_run_is_separated(offset, saved):
    scan, sim = read_all(saved("Start of data points\n" + sim_and_scan(offset)))
    assert (scan.channel, scan.signal) == ("TIC scan", approx(40_000 - np.arange(100)))
    assert (sim.channel, sim.signal) == ("TIC SIM", approx(900 + np.arange(102)))


def test_a_sim_and_scan_run_that_is_in_doubt_is_never_one_quiet_sawtooth(saved, refusal):
    assert ".D folder" in refusal("Start of data points\n" + sim_and_scan(lost=101))
    assert "high and low in turn" in read(saved("min,counts\n" + sim_and_scan())).warnings[0]


@pytest.mark.parametrize("totals", [[-9999] * 3, [0] * 3, [3, -9999, 15], None])
def test_a_missing_total_ion_current_is_summed_from_the_scans(totals, tmp_path):
    variables = {"scan_acquisition_time": [1, 2, 3], "total_intensity": totals}
    variables |= {"scan_index": [0, 2, 3], "point_count": [2, 1, 3]}
    with netCDF4.Dataset(tmp_path / "ms.cdf", "w", format="NETCDF3_CLASSIC") as file:
        for name, values in (variables | {"intensity_values": [1, 2, 3, 4, 5, 6]}).items():
            if values:
                file.createDimension(name, len(values))
                file.createVariable(name, "f8", name)[:] = values
    assert read(tmp_path / "ms.cdf").signal == approx([3, 3, 15])


@pytest.mark.parametrize("heading", ["Volume", "m/z", "Wavelength (nm)", "Conc (mg/L)"])
def test_no_time_unit_is_advised_for_what_is_no_time(heading, refusal):
    assert "--time-unit" not in refusal(f"{heading},y\n1,5\n2,6\n3,5\n")


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b'<?xml version="1.0"?>\n<GAML version="1.20">', "GAML"),
        (b'{"detectors": {"a": {"nValuesPerSecond": 50}}}', "Fusion"),
        (b"\x11\x47\x11\x47\x18\0\0\0", "UNICORN"),
        (b"<TYPE>=CHROM\r\n<RATE>=5Hz\r\n\1\0\0\0\2\0\0\0", "PeakSimple"),
        (b"\x01\xa1" + "Finnigan".encode("utf-16-le"), "Thermo"),
        (b"\x018" + bytes(600), "version 8"),
        (ole({"GCMS Raw Data/a": b"1"}), "GCMSsolution"),
        (ole({"LSS Raw Data/a": b"1", "PDA 3D Raw Data/b": b"1"}), "diode-array"),
        (ole({"WordDocument": b"1"}), "not text"),
        (b"\0\xd8\0\xd8\0a\xd8\0" + b"\0a" * 100, "not text"),
    ],
    ids=range(10),
)
def test_a_sound_file_that_is_not_read_is_named_and_not_called_damaged(content, name, refusal):
    assert name in (message := refusal(content))
    assert "damaged" not in message


@pytest.mark.parametrize(
    ("file", "name"), [("_HEADER.TXT", "Waters"), ("AcqData/DAD1.cg", "MassHunter")]
)
def test_a_folder_that_is_not_read_is_named(file, name, tmp_path):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).write_bytes(b"\x80\0\1" + bytes(100) + b"\1")
    for path in (tmp_path, tmp_path / file):
        with pytest.raises(InputError, match=name):
            read_all(path)
