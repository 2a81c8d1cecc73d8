import pytest

from chromasn import InputError, Method
from chromasn.method.toml_file import read_method
from chromasn.study.revising import corrections
from chromasn.study.revising.method_text import rewritten

DRAWN = {"start": 5.0, "end": 6.0, "start_level": 0.5, "end_level": 0.25, "file": "a.cdf"}


def redrawn(method, was, **keys):
    return corrections.corrected(method, "manual_peaks", DRAWN | keys, "a.cdf", was)


def test_a_peak_that_is_drawn_again_has_one_entry_and_other_files_keep_theirs():
    method = Method(manual_peaks=[DRAWN, DRAWN | {"file": "b.cdf"}])
    after = redrawn(method, (5.001, 6.001), end=5.5).manual_peaks
    assert [(one.file, one.end) for one in after] == [("b.cdf", 6), ("a.cdf", 5.5)]


def test_an_edit_for_all_has_no_levels_and_replaces_this_file_s_own():
    (after,) = redrawn(Method(manual_peaks=[DRAWN]), (5, 6), file=None).manual_peaks
    assert (after.file, after.start_level, after.end_level) == (None, None, None)


def test_a_peak_that_is_added_is_no_longer_removed():
    method = Method(removed_peaks=[{"time": t, "file": "a.cdf"} for t in (5.5, 8)])
    assert [one.time for one in redrawn(method, ()).removed_peaks] == [8]


def test_a_new_name_is_followed_wherever_the_old_one_stood():
    method = Method(
        analytes=[{"name": "A", "retention_time": 5, "target_loq": 2}],
        study={"internal_standard": "A"},
        manual_peaks=[DRAWN | {"analyte": "A"}],
    )
    after = corrections.with_analyte(method, "A", {"name": "B", "retention_time": "5,2"})
    (analyte,) = after.analytes
    assert (analyte.name, analyte.retention_time, analyte.target_loq) == ("B", 5.2, 2)
    assert after.study.internal_standard == after.manual_peaks[0].analyte == "B"


def test_an_internal_standard_in_another_letter_case_outlasts_a_change_of_names():
    method = Method(
        analytes=[{"name": "A", "retention_time": 5}, {"name": "ISTD", "retention_time": 7}],
        study={"internal_standard": "istd"},
    )
    assert corrections.with_analyte(method, "A", {"name": "B"}).study.internal_standard == "istd"
    assert corrections.with_analyte(method, "ISTD", {"name": "d3"}).study.internal_standard == "d3"
    assert corrections.with_analyte(method, "ISTD", None).study.internal_standard is None


@pytest.mark.parametrize("values", [{"name": ""}, {"retention_time": ""}, {"name": "b"}])
def test_an_analyte_is_not_lost_by_an_empty_box_or_a_name_in_use(values):
    method = Method(analytes=[{"name": name, "retention_time": 5} for name in "AB"])
    with pytest.raises(InputError):
        corrections.with_analyte(method, "A", values)


def test_found_analytes_are_written_only_while_the_method_names_none():
    found = [{"name": "Peak at 5.00 min", "retention_time": 5, "channel": None}]
    method = corrections.with_found(Method(), found)
    assert [one.name for one in method.analytes] == ["Peak at 5.00 min"]
    assert corrections.with_found(method, found) == method


def test_settings_are_typed_as_in_a_file():
    method = corrections.with_setting(Method(), "acceptance", {"recovery": "85 to 115"})
    assert method.acceptance.recovery == (85, 115)
    assert corrections.with_setting(method, "acceptance", {"recovery": ""}) == Method()
    with pytest.raises(InputError):
        corrections.with_setting(method, "acceptance", {"max_rsd": "much"})


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("# SOP 12\n[acceptance]\nmax_rsd = 15  # agreed", ["# SOP 12", "= 15  # agreed"]),
        ("# SOP 12\r\n[[splits]]\r\ntime = 3  # isomer\r\n", ["# SOP 12", "# isomer"]),
        ("manual_peaks = [{start = 1, end = 2}]\n", []),
        ("[Acceptance]\nmax_rsd = 1,5\n", []),
    ],
)
def test_the_file_says_what_the_method_does_and_keeps_its_comments(tmp_path, text, kept):
    (path := tmp_path / "method.toml").write_bytes(text.encode())
    old = read_method(path)
    new = redrawn(old, (), reason='He said "no"\n[noise] \\ µ')
    new = corrections.with_setting(new, "acceptance", {"target_loq": "0.1"})
    path.write_bytes((after := rewritten(text, old, new)).encode())
    assert read_method(path) == new
    assert all(words in after for words in kept)
