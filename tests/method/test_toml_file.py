import re
from contextlib import suppress
from dataclasses import fields, is_dataclass

import pytest
from hypothesis import given
from hypothesis import strategies as st

from chromasn import InputError, Method
from chromasn.method import edits
from chromasn.method.settings import NamedAnalyte
from chromasn.method.toml_file import method_to_toml, read_method, unused_edits


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("methods") / "method.toml"

    def read(text, encoding="utf-8"):
        path.write_bytes(text.encode(encoding))
        return read_method(path)

    return read


@pytest.fixture(scope="module")
def stored(fixtures):
    return (fixtures / "methods" / "version-1.toml").read_text("utf-8")


def test_the_stored_method_opens_and_is_written_back_whole(read, stored):
    method = read(stored)
    assert method.integration.baseline_options == {"lam": 1e9}
    assert [analyte.name for analyte in method.analytes] == ["Caféine", "Theobromine"]
    assert (method.events[0].type, method.events[0].end) == ("off", 1.5)
    assert (method.manual_peaks[0].file, method.splits[0].time) == ("day1/run07.cdf", 5.1)
    assert (method.limits.weights, method.acceptance.least_r_squared) == ("1/x2", 0.995)
    assert read(method_to_toml(method)) == method


def test_every_key_is_optional(read):
    assert read("") == read("# nothing yet\n") == read(method_to_toml(Method())) == Method()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "retype",
    [
        lambda text: text.replace("\n", "\r\n"),
        lambda text: re.sub(r"(\d)\.(\d)", r"\1,\2", text),
        lambda text: re.sub(r'"(.*)"', r"“\1”", text),
        lambda text: text.replace('"', "").replace("true", "Yes"),
        lambda text: re.sub(r"(?m)^[\w\[\]]+", lambda key: key[0].title().replace("_", " "), text),
        lambda text: text.replace("end = 1.5", "end = 90 s  # the solvent"),
    ],
)
def test_a_method_is_read_as_people_type_and_save_it(read, stored, retype, encoding):
    assert read(retype(stored), encoding) == read(stored)


@pytest.mark.parametrize(
    "typed", [r'"data\new\run.cdf"', r'"data\\new\\run.cdf"', r"data\new\run.cdf"]
)
def test_a_windows_path_keeps_its_backslashes(read, typed):
    assert read(f"[splits]\ntime = 5\nfile = {typed}").splits[0].file == r"data\new\run.cdf"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("format_version = 2\n[future]", "newer chromasn"),
        ("[noise]\nwidht = 5", r"\[noise\]: .*Did you mean 'widths'"),
        ("[noise]\n\nwidths: 5", "line 3: 'widths: 5' cannot be read"),
        ("[analytes]\nname = 'A'\n[analytes]", r"line 3.*\[\[analytes\]\]"),
        ("[noise]\nwidths = 5\nWidths = 6", "given twice"),
        ("[limits]\nalpha = 5", r"\[limits\]: alpha"),
        ("a = " + "[" * 5000, "cannot be read"),
    ],
)
def test_a_fault_is_named_with_its_file_and_place(read, text, message):
    with pytest.raises(InputError, match=f"method.toml.*{message}"):
        read(text)


@given(st.text(min_size=1).filter(str.strip), st.floats(-1e9, 1e9))
def test_any_text_and_time_come_back(read, text, time):
    method = Method(
        analytes=[{"name": text, "retention_time": time}],
        splits=[{"time": time, "reason": f"'''{text}", "file": text}],
    )
    assert read(method_to_toml(method)) == method


@given(st.integers(0, 900), st.integers(0, 30), st.text(max_size=5))
def test_a_damaged_file_gives_a_method_or_an_input_error(read, stored, start, length, text):
    with suppress(InputError):
        assert isinstance(read(stored[:start] + text + stored[start + length :]), Method)


def test_an_edit_for_no_file_at_hand_is_pointed_out():
    method = Method(
        splits=[{"time": 1, "file": "a.cdf"}, {"time": 1, "file": "b.cdf"}, {"time": 2}]
    )
    (warning,) = unused_edits(method, [("runs/A.cdf", "UV")])
    assert "b.cdf" in warning


def test_the_manual_has_every_key_and_its_examples_open(read, fixtures):
    manual = (fixtures.parent / "docs" / "method-file.md").read_text("utf-8")
    sections = [*filter(is_dataclass, vars(Method()).values()), NamedAnalyte, edits.Event]
    assert [f.name for one in sections for f in fields(one) if f"`{f.name}`" not in manual] == []
    examples = re.findall(r"```toml\n(.*?)```", manual, re.DOTALL)
    assert examples
    assert all(read(example) != Method() for example in examples)


@pytest.mark.parametrize("saved_as", ["cp1250", "utf-8"])
def test_a_named_encoding_serves_for_a_method_that_is_not_unicode(tmp_path, saved_as):
    path = tmp_path / "method.toml"
    path.write_bytes('[study]\nchannel = "Čištění"'.encode(saved_as))
    assert read_method(path, "cp1250").study.channel == "Čištění"
