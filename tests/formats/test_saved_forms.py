"""However a table is saved, it gives what the clean file gives."""

import numpy as np
import pytest
from hypothesis import given, note, settings
from hypothesis import strategies as st
from pytest import approx

from chromasn import InputError, read, read_all
from chromasn.formats.source import read_text
from chromasn.tables.vocabulary import AMOUNT
from tests.tables.first_table import read_table

ENCODINGS = st.sampled_from(
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
LINE_ENDS = st.sampled_from(["\n", "\r\n", "\r"])
TIMES = {"Time (min)": 1, "TIME [s]": 60, "time_ms": 60_000, "RT/h": 1 / 60, "Minutes": 1}


@st.composite
def forms(draw):
    """A function from rows, the first of them headings, to the bytes of a file."""
    separator = draw(st.sampled_from([",", ", ", ";", "\t", "   "]))
    mark = draw(st.sampled_from(".,"))
    group = draw(st.sampled_from(["", "," if mark == "." else ".", "\u00a0", "'"]))
    quote_all, indexed, swapped, trailing, spaced, closed = (draw(st.booleans()) for _ in range(6))
    title = draw(st.sampled_from([[], ["Résumé of run 12", ""], ["# exported 15.03.2024"]]))
    footer = draw(st.sampled_from([[], ["EOT"], ["", "End of report"]]))
    encoding, end = draw(ENCODINGS), draw(LINE_ENDS)

    def cell(value):
        if isinstance(value, float):
            value = f"{value:,.8f}".translate({ord(","): group, ord("."): mark})
        must = any(sign in str(value) for sign in separator.strip(" "))
        return f'"{value}"' if quote_all or must else str(value)

    def write(rows):
        rows = [row[::-1] if swapped else row for row in rows]
        rows = [[n or "No.", *row] if indexed else row for n, row in enumerate(rows)]
        lines = [separator.join(map(cell, row)) + separator * trailing for row in rows]
        lines[3:3] = [""] * spaced
        return (end.join([*title, *lines, *footer]) + end * closed).encode(encoding)

    return write


@settings(max_examples=200)
@given(forms(), st.sampled_from(list(TIMES)), st.integers(5, 150), st.integers(0, 99))
def test_a_trace(saved, write, heading, points, seed):
    time = np.arange(points) * 0.03
    signal = np.random.default_rng(seed).normal(0, 1000, points) * (-1) ** np.arange(points)
    signal[1:3] = 5000, -5000
    rows = zip((time * TIMES[heading]).tolist(), signal.tolist(), strict=True)
    note(content := write([[heading, "Signal (µV)"], *map(list, rows)]))
    trace = read(saved(content))
    assert (trace.time, trace.signal) == (approx(time), approx(signal, abs=1e-8))
    assert (trace.unit, trace.warnings) == ("µV", ())


@settings(max_examples=100)
@given(
    forms(),
    st.sampled_from(["Amount (µg/mL)", "CONC [µg/mL]", "concentration_µg_mL"]),
    st.sampled_from(["blank", "Blank", 0.0]),
    st.lists(st.integers(1, 10**7).map(lambda n: n / 100), min_size=2, max_size=8),
)
def test_a_sheet(saved, write, heading, blank, amounts):
    files = [f"données\\std {n}.cdf" for n in range(len(amounts) + 1)]
    rows = map(list, zip(files, [blank, *amounts], strict=True))
    table = read_table(saved(write([["File", heading], *rows])), ["file", *AMOUNT])
    assert list(table.require("file").texts) == files
    assert table.amounts(table.require(*AMOUNT)) == ([0, *amounts], "µg/mL")


@given(ENCODINGS, LINE_ENDS)
def test_a_text(saved, encoding, end):
    text = '[[analyte]]\nname = "caféine, 5 µg"\n'
    assert read_text(saved(text.replace("\n", end).encode(encoding))) == text


@pytest.mark.parametrize("name", ["Müller", "標準液", "Проба 5", "β-Carotin 25 °C", "Łódź"])
def test_one_windows_letter_in_utf_8_garbles_nothing(tmp_path, name):
    path = tmp_path / "mixed.csv"
    path.write_bytes(f"Sample Name,{name}\n".encode() + "Operator,René (5 µL)\n".encode("cp1252"))
    assert read_text(path) == f"Sample Name,{name}\nOperator,René (5 µL)\n"


@pytest.mark.parametrize(("text", "page"), [("VÝŠKA píku", "cp1250"), ("PÓŁ próbki", "cp1250")])
def test_letters_that_are_utf_8_by_chance_keep_their_code_page(tmp_path, text, page):
    (path := tmp_path / "names.txt").write_bytes(text.encode(page))
    assert read_text(path) == text


@pytest.mark.parametrize("wide_rows", [[0], [29], [0, 1, 7], range(30)])
@pytest.mark.parametrize("heading", [[], ["Time (min),UV (mAU)"]])
def test_wide_digits_are_numbers_in_any_row(tmp_path, wide_rows, heading):
    wide = str.maketrans("0123456789.-", "０１２３４５６７８９．－")
    rows = [f"{n / 10},{n * n - 2.5}" for n in range(30)]
    rows = [row.translate(wide) if n in wide_rows else row for n, row in enumerate(rows)]
    (path := tmp_path / "wide.csv").write_text("\n".join([*heading, *rows, ""]), "utf-8")
    assert read(path).signal.tolist() == [n * n - 2.5 for n in range(30)]


def rearranged(source, target, separator, arrange):
    """As a spreadsheet saves it, with every row as wide as the widest."""
    rows = [line.rstrip().split(separator) for line in source.read_text("cp1252").splitlines()]
    width = max(map(len, rows))
    lines = [separator.join(arrange([*row, *[""] * width][:width])) for row in rows]
    target.write_text("\n".join([*lines, ""]), "cp1252")
    return target


@pytest.mark.parametrize(
    ("name", "separator"), [("metrohm.txt", ";"), ("wingpc.txt", "\t"), ("chromlab.csv", ",")]
)
def test_columns_in_reverse_order_give_the_same_traces(fixtures, tmp_path, name, separator):
    def numbers(path):
        return sorted((t.time.tolist(), t.signal.tolist(), t.unit) for t in read_all(path))

    source = fixtures / "formats" / name
    assert numbers(rearranged(source, tmp_path / name, separator, reversed)) == numbers(source)


def test_a_molar_mass_distribution_is_no_trace_without_its_marks_either(fixtures, tmp_path):
    path = rearranged(fixtures / "formats/wingpc.txt", tmp_path / "a", "\t", lambda row: row[1:])
    with pytest.raises(InputError, match="results, and not a chromatogram"):
        read_all(path)
