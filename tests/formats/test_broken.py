"""Files that are cut, damaged or beyond the limits."""

import io
import struct
import tracemalloc
import zipfile
from contextlib import suppress
from pathlib import Path
from random import Random

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from chromasn import InputError, read_all
from tests.tables.first_table import read_table

NAMES = sorted(
    path.name
    for path in (Path(__file__).parents[2] / "fixtures/formats").iterdir()
    if path.suffix != ".md"
)
SPOILERS = [b"", b"\0" * 8, b"\xff" * 4, b"\n", b'"', b",", b"\t", b"-", b"e999", b"9" * 30]


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=60)
@given(st.integers(0, 2**32), st.sampled_from(SPOILERS) | st.binary(max_size=4))
def test_a_sample_cut_or_damaged_anywhere_gives_traces_or_an_input_error(
    samples, saved, name, seed, spoiler
):
    data = (samples / name).read_bytes()
    at = Random(seed).choice([place for place, byte in enumerate(data) if byte])
    for broken in (data[:at], data[:at] + spoiler + data[at + (len(spoiler) or 1) :]):
        with suppress(InputError):
            assert read_all(saved(broken))


@given(st.lists(st.text('a1.,;\t "#-', max_size=12), max_size=6))
def test_any_typed_text_gives_a_table_or_an_input_error(saved, lines):
    with suppress(InputError):
        table = read_table(saved("\n".join(lines)), ["a"])
        for column in table.columns:
            assert len(table.amounts(column)[0]) == len(table.lines)


@pytest.mark.parametrize(
    ("name", "share"),
    [
        *[("andi.cdf", 0.99), ("andi-netcdf4.cdf", 0.99), ("openlab.dx", 0.9)],
        *[("agilent-130.ch", 0.99), ("agilent-179.ch", 0.99), ("agilent-181.ch", 0.995)],
        *[("shimadzu.txt", 0.7), ("chromeleon.txt", 0.9), ("ezchrom.asc", 0.9)],
        *[("peaksimple.asc", 0.9), ("allotrope.json", 0.9), ("workbook.xlsx", 0.9)],
        *[("metrohm.txt", 0.4), ("duoflow.txt", 0.9), ("wingpc.txt", 0.5)],
    ],
)
def test_a_format_that_states_its_length_is_refused_when_cut(name, share, samples, refusal):
    data = (samples / name).read_bytes()
    assert "cut short" in refusal(data[: int(share * len(data))])


def test_a_plain_table_that_stops_inside_a_row_is_refused(refusal, saved):
    text = "".join(f"{n / 100:.2f},{n % 7 + 10:.3f}\n" for n in range(200))
    assert "line 200: The file is cut short" in refusal(text[:-6])
    assert read_all(saved(text[:-1]))[0].time.size == 200


@pytest.mark.parametrize(("offset", "byte"), [(16, 0), (24, 255)])
def test_a_damaged_heap_is_refused_before_hdf5_can_loop_in_it(offset, byte, samples, refusal):
    data = bytearray((samples / "andi-netcdf4.cdf").read_bytes())
    data[data.index(b"GCOL") + offset] = byte
    assert "damaged" in refusal(bytes(data))


def test_a_header_that_claims_too_much_is_refused_before_allocating(samples, refusal):
    data = (samples / "andi.cdf").read_bytes()
    claim = data.replace(b"point_number\0\0\0\x29", b"point_number" + struct.pack(">I", 10**8))
    tracemalloc.start()
    message = refusal(claim)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "cut short" in message
    assert peak < 10**7


def test_too_many_lines_are_refused(refusal):
    assert "limit is 20,000,000" in refusal(b"t,y\n" + b"1,2\n" * 20_000_001)


def test_too_large_a_file_is_refused(monkeypatch, refusal):
    monkeypatch.setattr("chromasn.formats.source.MOST_BYTES", 10)
    assert "12 bytes; the limit is 10" in refusal("0,1\n1,2\n2,3\n")


def test_an_archive_that_unpacks_to_too_much_is_refused(refusal):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("injection.acmd", "")
        archive.infolist()[0].file_size = 2 * 10**9
    assert "once unpacked; the limit is 1,000,000,000" in refusal(buffer.getvalue())


def test_a_workbook_with_one_far_cell_is_refused(refusal):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1000000"] = 1
    book.save(buffer := io.BytesIO())
    assert "the limit is 60,000,000" in refusal(buffer.getvalue())


@pytest.mark.parametrize("depth", [100, 100_000])
def test_deep_json_is_refused(depth, refusal):
    assert "nested more than 64" in refusal('{"a":' * depth + "1" + "}" * depth)


@pytest.mark.parametrize(
    ("content", "message"), [(b"", "is empty"), (b"\x89PNG\r\n\x1a\n\0\0\0\r", "not text")]
)
def test_an_empty_or_unknown_file_is_refused(content, message, refusal):
    assert message in refusal(content)


def test_a_path_is_only_ever_a_local_file(tmp_path):
    for path, message in [
        ("https://example.invalid/run.cdf", "network address"),
        (tmp_path / "absent.cdf", "no such file"),
        (tmp_path, "folder"),
    ]:
        with pytest.raises(InputError, match=message):
            read_all(path)
