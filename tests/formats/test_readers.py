"""What every reader must give, and the traps of each dialect."""

import json
import shutil
import struct
import subprocess
import sys

import numpy as np
import openpyxl
import pytest
from pytest import approx

from chromasn import read, read_all

NAME, TIME = "Standard 1", "2024-03-15T10:30:00"
# The format, the channels, the unit, the sample and the injection time.
SAMPLES = {
    "andi.cdf": ("ANDI", ["UV"], "mAU", NAME, TIME),
    "andi-netcdf4.cdf": ("ANDI", ["UV"], "mAU", NAME, TIME),
    "converted.cdf": ("ANDI", ["UV"], "mAU", NAME, TIME),
    "converted.csv": ("table", ["UV"], "mAU", None, None),
    "agilent-130.ch": ("Agilent", ["DAD1A, Sig=254,4 Ref=off"], "mAU", NAME, TIME),
    "agilent-179.ch": ("Agilent", ["DAD1A, Sig=254,4 Ref=off"], "mAU", NAME, TIME),
    "agilent-181.ch": ("Agilent", ["export"], "mAU", NAME, TIME),
    "openlab.dx": ("OpenLab", ["DAD1A"], "mAU", NAME, TIME),
    "allotrope.json": ("Allotrope", ["DAD1A"], "mAU", NAME, TIME),
    "shimadzu.txt": ("Shimadzu", ["Detector A-Ch1"], "mAU", "標準 1", TIME),
    "chromeleon.txt": ("Chromeleon", ["UV_VIS_1"], "mAU", NAME, TIME),
    "ezchrom.asc": ("EZChrom", ["Channel 1", "Channel 2"], "mAU", NAME, TIME),
    "empower.arw": ("Empower", ["2487Channel 1"], "mAU", NAME, TIME),
    "chromtab.csv": ("Agilent GC-MS", ["TIC", "FID1A"], "", NAME, TIME),
    "masshunter.csv": ("MassHunter", ["DAD1 - A:Sig=254,4"], "mAU", "run1", None),
    "unicorn.csv": ("UNICORN", ["UV 1_280", "Cond"], "mAU", None, None),
    "metrohm.txt": ("Metrohm", ["Anions"], "µS/cm", NAME, f"{TIME}-04:00"),
    "duoflow.txt": ("Bio-Rad DuoFlow", ["QuadTec 1 (280.0 nm)"], "mAU", NAME, TIME),
    "chromlab.csv": ("Bio-Rad ChromLab", ["UV1 (280 nm)", "Conductivity"], "mAU", NAME, None),
    "wingpc.txt": ("WinGPC", ["RI"], "", NAME, "Friday 15-03-24 10:30:00"),
    "chemstation.csv": ("table", ["220.00000", "254.00000"], "", None, None),
    "clarity.txt": ("table", [""], "mAU", NAME, TIME),
    "plain.csv": ("table", [""], "mAU", None, None),
    "workbook.xlsx": ("table", [""], "mAU", None, None),
}


@pytest.fixture
def edited(samples, saved):
    """The traces of a sample with some of its text replaced."""

    def edit(name, *changes, encoding="latin-1"):
        text = (samples / name).read_bytes().decode(encoding)
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        return read_all(saved(text.encode(encoding)))

    return edit


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_is_recognised_by_content_and_read_whole(name, samples, saved, counts):
    traces = read_all(saved((samples / name).read_bytes()))
    first, about = traces[0], traces[0].metadata
    assert first.time == approx(np.arange(41) / 20)
    assert first.signal == approx(counts / 1000, rel=1e-7)
    found = about["format"], [trace.channel for trace in traces], first.unit
    assert (*found, about.get("sample_name"), about.get("injection_time")) == SAMPLES[name]
    assert bool(first.warnings) == (name in ("chemstation.csv", "chromlab.csv"))  # no unit; mL


@pytest.mark.parametrize("name", ["andi.cdf", "andi-netcdf4.cdf", "shimadzu.txt", "allotrope.json"])
def test_the_vendors_peaks_come_in_the_units_of_ours(name, samples):
    (peak,) = read(samples / name).metadata["vendor_peaks"]
    assert (peak.name, peak.retention_time, peak.start, peak.end) == ("Caffeine", 1, 0.5, 1.5)
    assert (peak.height, peak.area) == approx((2500, 2500 * 6 * np.sqrt(2 * np.pi)))


def test_real_files_give_the_points_that_others_read(shared):
    files = json.loads((shared / "real/expected.json").read_text("utf-8"))["files"]
    for name, want in {facts["format"]: (name, facts) for name, facts in files.items()}.values():
        trace = read_all(shared / "real" / name)[0]
        assert trace.time.size == approx(want["points"], abs=want["format"] == "agilent-ch"), name
        assert trace.signal.max() == approx(want["high"], rel=1e-4), name


def test_an_andi_file_loads_no_other_reader_and_no_heavy_library(samples):
    script = "import chromasn, sys; chromasn.read(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script, samples / "andi.cdf"]).split()
    assert [name for name in loaded if b".readers." in name] == [b"chromasn.formats.readers.andi"]
    assert not {b"netCDF4", b"scipy", b"numba", b"chromasn.formats.text"} & set(loaded)


def test_chromeleon_7_1_has_other_titles_and_a_first_step_of_zero(edited, counts):
    (trace,) = edited("chromeleon.txt", ("Chromatogram Data", "Raw Data"), ("n.a.", "0.000"))
    assert (trace.metadata["format"], trace.signal) == ("Chromeleon", approx(counts / 1000))


def test_chromlab_names_a_column_that_it_cannot_pair(edited):
    (trace,) = edited("chromlab.csv", ("UV1 (280 nm)_volume", "x"))
    assert "Column 1, 2 is not in a pair" in trace.warnings[0]


def test_duoflow_keeps_its_seconds_under_an_added_row(edited):
    (trace,) = edited("duoflow.txt", ("Volume,Fraction\r\n", "Volume,Fraction\r\n-,-,-\r\n"))
    assert trace.time[-1] == 2


def test_peaksimple_takes_the_first_value_of_a_row(samples, counts):
    trace = read(samples / "peaksimple.asc")
    assert trace.time * 60 == approx(np.arange(41) / 5)
    assert trace.signal == approx(counts)


def test_ezchrom_gives_each_channel_its_own_rate_and_multiplier(samples):
    trace = read(samples / "ezchrom.asc", 2)
    assert (trace.time * 60, trace.signal) == (approx([0, 1, 2, 3]), approx([1, 2, 3, 4]))


@pytest.mark.parametrize("changes", [[("\t", ",")], [(".", ",")], [(".", ","), ("\t", ",")]])
def test_shimadzu_with_commas_as_separator_or_decimal_mark(changes, edited, counts):
    kept = [("R,Time", "R.Time")] if (".", ",") in changes else []
    (trace,) = edited("shimadzu.txt", *changes, *kept)
    assert (trace.time[-1], trace.signal) == (2, approx(counts / 1000))


def test_a_shimadzu_section_on_its_own_still_gets_its_multiplier(samples, saved, counts):
    text = (samples / "shimadzu.txt").read_text("cp932")
    assert read(saved(text[text.index("[LC Chromatogram") :])).signal == approx(counts / 1000)


def test_a_shimadzu_batch_gives_a_trace_for_each_injection(samples, saved):
    one = (samples / "shimadzu.txt").read_text("cp932")
    traces = read_all(saved(one + "\n" + one.replace("標準 1", "Blank")))
    assert [trace.metadata["sample_name"] for trace in traces] == ["標準 1", "Blank"]


def test_empower_fields_that_look_like_a_point_are_not_one(edited, counts):
    changes = ('"Channel"', '"Vial"'), ('"Standard 1"\t"2487Channel 1"', '"1"\t"5"')
    (trace,) = edited("empower.arw", *changes)
    assert (trace.metadata["sample_name"], trace.signal) == ("1", approx(counts / 1000))


def test_unicorn_volumes_are_never_called_minutes(edited):
    trace = edited("unicorn.csv", ("min\t", "ml\t"), encoding="utf-16")[0]
    assert trace.metadata["x_unit"] == "mL"
    assert "in mL, not minutes" in trace.warnings[0]
    assert "min" not in repr(trace)


def test_an_agilent_folder_gives_its_channels(samples, tmp_path):
    shutil.copy(samples / "agilent-130.ch", tmp_path / "DAD1A.ch")
    shutil.copy(samples / "agilent-181.ch", tmp_path / "FID1A.CH")
    (tmp_path / "._DAD1A.ch").write_bytes(b"\0\5\26\7")
    assert [trace.channel[:5] for trace in read_all(tmp_path)] == ["DAD1A", "FID1A"]


def test_an_agilent_solvent_peak_beyond_32_bits_keeps_its_sign(samples, saved):
    values = [100, 3 * 2**30, 2**33 + 2**31, -5, *[100] * 37]
    body = b"".join(b"\x7f\xff" + value.to_bytes(6, signed=True) for value in values)
    trace = read(saved((samples / "agilent-181.ch").read_bytes()[:0x1800] + body))
    assert trace.signal == approx(np.array(values) / 1000)


def test_an_agilent_spectra_file_gives_the_total_ion_current(saved):
    head = bytearray(b"\x012\0\0\x11MSD Spectral File\0\0\x03Std".ljust(0x200, b"\0"))
    struct.pack_into(">H10xI", head, 0x10A, 0x101, 3)
    scans = (struct.pack(">2xI6xH4x4H10x", 600 * n, 2, 2000, 10 * n, 3000, 5) for n in (1, 2, 3))
    trace = read(saved(bytes(head) + b"".join(scans)))
    assert (trace.time, trace.signal) == (approx([0.01, 0.02, 0.03]), approx([15, 25, 35]))
    assert (trace.channel, trace.metadata["sample_name"]) == ("TIC", "Std")


def test_agilent_files_need_no_extra(samples, monkeypatch, counts):
    monkeypatch.setitem(sys.modules, "rainbow", None)
    assert read(samples / "agilent-130.ch").signal == approx(counts / 1000)


def test_each_worksheet_is_a_channel_and_a_pasted_export_keeps_its_dialect(samples, tmp_path):
    book = openpyxl.Workbook()
    for line in (samples / "shimadzu.txt").read_text("cp932").splitlines():
        book.active.append(line.split("\t"))
    sheet = book.create_sheet("Blank")
    for second in range(50):
        sheet.append([second, 1.234])
    book.save(tmp_path / "book.xlsx")
    pasted, blank = read_all(tmp_path / "book.xlsx")
    assert (pasted.channel, pasted.signal.max()) == ("Sheet Detector A-Ch1", approx(2500.107))
    assert (blank.channel, blank.signal[0]) == ("Blank", 1.234)
