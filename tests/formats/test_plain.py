import numpy as np
import pytest
from pytest import approx

from chromasn import InputError, process, read, read_all

SECONDS = np.arange(60) / 2
SIGNAL = np.round(1200 * np.exp(-0.5 * ((SECONDS - 15) / 2) ** 2) + np.sin(7 * SECONDS), 2)


def rows(pattern="{t},{y}", **changed):
    """The trace as lines. `at5="…"` replaces the line with index 5."""
    return "".join(
        changed.get(f"at{n}", pattern).format(n=n, t=t, y=y) + "\n"
        for n, (t, y) in enumerate(zip(SECONDS, SIGNAL, strict=True))
    )


HEAD = "Time (s),Signal\n"
UNTIDY = {
    "a signal headed S": "Time (s),S\n" + rows(),
    "units in a row of their own": "Time,Signal\nsec,counts\n" + rows(),
    "a rule under the headings": "Time (s)   Signal\n--------   ------\n" + rows("{t}   {y}"),
    "a comment under the headings": HEAD + "# started\n" + rows(),
    "Excel's separator line": "sep=;\nTime (s);Signal\n" + rows("{t};{y}"),
    "from pandas": ",time_s,signal\n" + rows("{n},{t},{y}"),
    "from R": '"Time..s." "Signal"\n' + rows('"{n}" {t} {y}'),
    "from NumPy": "# time_s signal\n" + rows("{t:.18e} {y:.18e}"),
    "another language": "Punkt,Laufzeit [s],Wert\n" + rows("{n},{t},{y}"),
    "full-width brackets": "時間（秒）,強度\n" + rows(),
    "a date before the time": "Date,Time (s),Signal\n" + rows("2024-03-15,{t},{y}"),
    "a pressure log": "Time (s),Pressure (bar),Signal\n" + rows("{t},101.5,{y}"),
    "events beside it": "Time (s),Signal,Event\n" + rows(at9="{t},{y},valve 2"),
    "each line quoted": '"Time (s),Signal"\n' + rows('"{t},{y}"'),
    "numbers in title and footer": "Batch 12,2024,5\n\n" + HEAD + rows() + "\nTotal,60\n",
    "a row of totals": "," + HEAD + rows(",{t},{y}") + "Total,885,12030\n",
    "prose after spaces": "Time(s) Signal\n" + rows("{t} {y}") + "60 rows from 1 run\n",
}


@pytest.mark.parametrize("form", UNTIDY)
def test_an_untidy_table_reads_as_the_clean_one(form, saved):
    trace = read(saved(UNTIDY[form]))
    assert (trace.time * 60, trace.signal, trace.warnings) == (approx(SECONDS), approx(SIGNAL), ())


@pytest.mark.parametrize(
    "text",
    [
        "Time (s),A,Flow through\n" + rows("{t},{y},{y}"),
        "Time (s),A,Time (s).1,Flow through\n" + rows("{t},{y},{t},{y}"),
        "Detector,Time (s),Signal\n" + rows("A,{t},{y}") + rows("Flow through,{t},{y}"),
        "Time (s),Signal,Name\n" + rows("{t},{y},A\n{t},{y},Flow through"),
        "A\n" + HEAD + rows() + "\nFlow through\n" + HEAD + rows(),
    ],
    ids=["wide", "pairs", "long", "interleaved", "blocks"],
)
def test_several_traces_in_one_table(text, saved):
    traces = read_all(saved(text))
    assert [trace.channel for trace in traces] == ["A", "Flow through"]
    assert all((t.time * 60, t.signal) == (approx(SECONDS), approx(SIGNAL)) for t in traces)


@pytest.mark.parametrize(
    ("text", "signal"),
    [
        ("0\t999.5\n1\t1,000.5\n2\t999.5\n", [999.5, 1000.5, 999.5]),
        ("0;999,5\n1;1.000,5\n2;999,5\n", [999.5, 1000.5, 999.5]),
        ("0.5\t1,234\n1\t1,235\n1.5\t1,236\n", [1234, 1235, 1236]),
        ("0,5\t1,234\n1\t1,235\n1,5\t1,236\n", [1.234, 1.235, 1.236]),
        ("0, 12\n1, 13\n2, 14\n", [12, 13, 14]),
    ],
)
def test_decimal_marks_and_thousands(text, signal, saved):
    assert read(saved(text)).signal.tolist() == signal


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        ("0\t1,234\n1\t1,235\n2\t1,236\n", 1234, 1.234),
        ("0;1.234\n1;1.235\n2;1.236\n", 1.234, 1234),
        ("0\t1.234\n1\t987\n2\t986\n", 1.234, 1234),
    ],
)
def test_a_mark_that_nothing_settles_is_asked_for(text, point, comma, saved, refusal):
    assert "--decimal" in refusal(text)
    assert read(saved(text), decimal="point").signal[0] == point
    assert read(saved(text), decimal="comma").signal[0] == comma


def test_an_assumed_time_unit_is_stated_and_the_option_settles_only_that(saved):
    assert "minutes were assumed" in read(saved(rows())).warnings[0]
    told = read(saved(rows()), time_unit="s")
    assert (told.time * 60, told.warnings) == (approx(SECONDS), ())
    assert read(saved(rows()), time_unit="min").warnings == ()
    stated = read(saved(HEAD + rows()), time_unit="h")
    assert stated.time * 60 == approx(SECONDS)
    assert "--time-unit h was not used" in stated.warnings[0]


@pytest.mark.parametrize("rate", [5, 20])
@pytest.mark.parametrize(("unit", "gain"), [("mAU", 1), ("AU", 1e-3)])
@pytest.mark.parametrize(("heading", "per_minute"), [("Time (s)", 60), ("Time (min)", 1)])
def test_the_same_peak_in_any_unit_and_at_any_rate(rate, unit, gain, heading, per_minute, saved):
    time = np.arange(600 * rate + 1) / 60 / rate
    signal = 100 * gain * np.exp(-0.5 * ((time - 5) / 0.05) ** 2)
    lines = (f"{t * per_minute:.6f},{y:.9f}\n" for t, y in zip(time, signal, strict=True))
    result = process(read(saved(f"{heading},Signal ({unit})\n" + "".join(lines))))
    (peak,) = result.peaks
    assert (peak.retention_time, peak.area / gain) == approx((5, 751.99), rel=2e-3)
    assert f"({unit})" in repr(result)


@pytest.mark.parametrize(
    ("changed", "points", "warning"),
    [
        ({"at0": "{t},"}, 59, "missing value (first at line 2)"),
        ({"at0": ",{y}"}, 59, "not a row of numbers"),
        ({"at0": "{t},#VALUE!"}, 59, "not a row of numbers"),
        ({"at9": "{t},NaN"}, 59, "missing value (first at line 11)"),
        ({"at59": "{t}"}, 59, "missing value (first at line 61)"),
        ({"at9": "{t},{y}\n{t},{y}"}, 60, "repeat the time before"),
        ({"at9": "paused\n{t},{y}"}, 60, "Line 11 is not a row"),
        ({"at9": "", "at10": ""}, 58, "a gap from 0.0667 to 0.0917 min"),
        ({"at9": "{t},{y},,2.5"}, 60, "column 4 are too few"),
    ],
)
def test_a_fault_is_repaired_with_a_warning(changed, points, warning, saved):
    trace = read(saved(HEAD + rows(**changed)))
    assert trace.time.size == points
    assert trace.signal == approx(np.interp(trace.time * 60, SECONDS, SIGNAL))
    assert warning in trace.warnings[0]


def test_rows_in_reverse_are_turned_round(saved):
    trace = read(saved(HEAD + "".join(rows().splitlines(True)[::-1])))
    assert trace.signal == approx(SIGNAL)
    assert "reversed" in trace.warnings[0]


def test_times_rounded_until_they_repeat_are_spaced_evenly(saved):
    trace = read(saved("Time (min),Signal\n" + "".join(f"{n / 300:.2f},{n}\n" for n in range(300))))
    assert trace.time == approx(np.arange(300) / 300, abs=1e-4)
    assert "spaced evenly" in trace.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + rows(at9="1.2,{y}"), "line 11: The time runs backwards"),
        (HEAD + rows(at9="{t},OVER"), "line 11: 'OVER' is not a number"),
        (HEAD + rows(at59="{t},#VALUE!"), "line 61: '#VALUE!' is not a number"),
        (HEAD + rows(**{f"at{n}": "{t}," for n in range(9, 30)}), "21 of 60 points have a missing"),
        (HEAD + rows("{t},{y:,}"), "without thousands separators"),
        (rows("{t};{y}").translate(str.maketrans(".;", ",,")), "both the decimal mark and the"),
        ("Point,Signal\n" + rows("{n},{y}"), "only one is here"),
        ("Wavelength (nm),Absorbance\n" + rows(), "not in a unit of time"),
        ("amount,response\n1,10\n2,20\n3,31\n", "not in a unit of time"),
        ("RT,Area,Height\n1.5,10,2\n2.5,20,4\n3.1,31,6\n", "a table of peaks"),
        ("Dear colleague,\nthe run is attached.\n", "No trace was found"),
        ("Data Points,61\n" + HEAD + rows(), "states 61 points but there are 60"),
    ],
    ids=range(12),
)
def test_what_cannot_be_trusted_is_refused_with_its_cause(text, message, refusal):
    assert message in refusal(text)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Détecteur", "cp1252"), ("検出器", "cp932"), ("检测器", "gbk"), ("Детектор", "cp1251")],
)
def test_legacy_code_pages_are_recognised(name, encoding, saved, monkeypatch):
    monkeypatch.setattr("locale.getencoding", lambda: "UTF-8")
    assert read(saved(f"Time (s),{name}\n{rows()}".encode(encoding))).channel == name


def test_any_other_code_page_can_be_named(saved):
    path = saved(f"Time (s),Stężenie\n{rows()}".encode("cp1250"))
    assert read(path, encoding="cp1250").channel == "Stężenie"


@pytest.mark.parametrize("option", ["time_unit", "decimal", "encoding"])
def test_a_mistyped_option_is_refused(option, saved):
    with pytest.raises(InputError, match="'nonsense'"):
        read(saved(rows()), **{option: "nonsense"})
