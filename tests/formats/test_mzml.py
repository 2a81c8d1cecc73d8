import gzip

import numpy as np
import pytest
from pytest import approx

from chromasn import read, read_all
from chromasn.formats import reading
from chromasn.study.sequence.raw_files import read_traces
from chromasn.tables.sample_sheet import read_sheet
from tests.formats.native_files import SECONDS, TRANSITION, array, chromatogram, mzml, term

RUN = mzml(
    chromatogram("TIC", kind=1000235),
    TRANSITION,
    chromatogram(
        "SRM SIC Q1=303 Q3=70 name=Cocaine", (303, 70), time=SECONDS / 60, unit="UO:0000031"
    ),
    chromatogram("SRM SIC Q1=195 Q3=138 CE=10", (195, 138)),
    chromatogram("SRM SIC Q1=195 Q3=138 CE=30", (195, 138)),
    chromatogram("Pump pressure", kind=1003019),
)


@pytest.mark.parametrize(
    ("channel", "place"),
    [("303>156.1", 1), ("303 -> 156.1", 1), ("156.1", 1), ("Q1=303 Q3=70", 2), ("cocaine", 2)],
)
def test_a_transition_is_picked_by_its_masses_name_or_id(channel, place, saved):
    trace = read(saved(RUN), channel)
    assert trace.channel == ["TIC", "303>156.1", "303>70 Cocaine"][place]
    assert trace.time == approx(SECONDS / 60)  # each array has its own unit


def test_twin_transitions_are_told_apart_logs_left_out_and_the_tic_marked(saved):
    traces = read_all(saved(RUN))
    assert [trace.channel[-6:] for trace in traces[3:]] == ["CE=10)", "CE=30)"]
    assert [bool(trace.warnings) for trace in traces] == [True, *[False] * 4]


def test_an_empty_chromatogram_is_named_and_the_rest_are_read(saved):
    (trace,) = read_all(saved(mzml(chromatogram("BPC", time=[]), TRANSITION)))
    assert "'BPC' was left out" in trace.warnings[0]


def test_times_without_a_unit_are_never_guessed(saved, refusal):
    data = mzml(chromatogram("UV", unit=""))
    assert "--time-unit" in refusal(data)
    told = read(saved(data), time_unit="s")
    assert (told.time[-1], told.warnings) == (2, ())


@pytest.mark.parametrize(
    ("packing", "packed"),  # as pynumpress packs them
    [
        (1002312, "4024000000000000e8030000f203000058c53a0cada42394e306abd0"),
        (1002313, "6466566af309f5160180"),
        (1002314, "40b3880000000000245a555aeb6bcede56370000"),
    ],
)
def test_numpress(packing, packed, saved):
    signal = array(bytes.fromhex(packed), term(packing), term(1000515))
    trace = read(saved(mzml(chromatogram("a", time=np.arange(6), signal=signal))))
    assert trace.signal == approx([100, 101, 250, 90000, 16, 0], rel=1e-3)


@pytest.mark.parametrize("entity", ['"text"', 'SYSTEM "other.xml"'])
def test_entities_are_neither_expanded_nor_fetched(entity, refusal):
    declared = f"?><!DOCTYPE mzML [<!ENTITY a {entity}>]>".encode()
    assert "declares entities" in refusal(RUN.replace(b"?>", declared))


def test_the_limits_of_size_hold(refusal, monkeypatch):
    assert "limit is 20,000,000" in refusal(RUN.replace(b'Length="41"', b'Length="30000000"'))
    assert "limit is 64" in refusal(mzml("<a>" * 100))
    monkeypatch.setattr("chromasn.formats.source.MOST_BYTES", 2000)
    assert "once unpacked" in refusal(gzip.compress(RUN))


def test_spectra_alone_are_refused_as_such(refusal):
    assert "spectra but no chromatogram" in refusal(mzml("<spectrum/>"))


def test_a_sheet_reads_each_file_once_in_whatever_order_it_lists_them(tmp_path, monkeypatch):
    for name in "abc":
        (tmp_path / f"{name}.mzML").write_bytes(RUN)
    rows = [f"{n}.mzML,{ord(n)},{mass}" for mass in ("303>70", "156.1") for n in "abc"]
    (tmp_path / "sheet.csv").write_text("\n".join(["file,amount,channel", *rows]))
    parsed, parse = [], reading.read_source
    monkeypatch.setattr(reading, "read_source", lambda source: parsed.append(1) or parse(source))
    sheet = read_sheet(tmp_path / "sheet.csv")
    traces = read_traces(sheet, None, {"time_unit": "s"}, lambda *_: None)
    assert [trace.channel[:7] for trace in traces] == ["303>70 "] * 3 + ["303>156"] * 3
    assert len(parsed) == 3
