import pytest
import typer
from typer.testing import CliRunner

import chromasn
from chromasn import InputError, Method
from chromasn.cli.method_options import with_method
from chromasn.method.toml_file import read_method
from tests.processing.editing.runs import trace
from tests.processing.traces import gaussian


def method_of(line, *more):
    """The method that a command gets from these options."""
    got, app = [], typer.Typer()

    @app.command()
    @with_method
    def command(overwrite: bool = False, *, method: Method) -> None:
        got.append(method)

    CliRunner().invoke(app, [*line.split(), *map(str, more)], catch_exceptions=False)
    return got[0]


def test_every_option_sets_its_key():
    assert method_of("") == Method()
    assert method_of(
        "--analyte 2,4-D=3-3.4 --analyte B=5,2 --start 30s --end 9 --least-height 1 --least-area 2"
        " --least-sn 3 --event off=-1.5 --event valley --event drop=7- --manual-peak 4.8:5.3"
        " --split 5.1 --baseline snip --baseline-option max_half_window=40 --fit emg"
        " --subtract-blank --hold-up-time 0.8 --sn-convention H/h --noise-widths 5"
        " --noise-window 1e-1-2"
    ) == Method(
        analytes=[
            {"name": "2,4-D", "retention_time": 3.2, "window": 0.2},
            {"name": "B", "retention_time": 5.2},
        ],
        integration={
            "start": 0.5,
            "end": 9,
            "least_height": 1,
            "least_area": 2,
            "least_signal_to_noise": 3,
            "baseline": "snip",
            "baseline_options": {"max_half_window": 40},
            "fit": "emg",
            "subtract_blank": True,
            "hold_up_time": 0.8,
        },
        events=[{"type": "off", "end": 1.5}, {"type": "valley"}, {"type": "drop", "start": 7}],
        manual_peaks=[{"start": 4.8, "end": 5.3}],
        splits=[{"time": 5.1}],
        noise={"convention": "H/h", "widths": 5, "start": 0.1, "end": 2},
    )


def test_options_outrank_the_file_and_edits_add_to_it(fixtures):
    line = "--start 10 --end 12 --baseline auto --split 7 --analyte theobromine=6 --method"
    method = method_of(line, fixtures / "methods" / "version-1.toml")
    assert (method.integration.start, method.integration.least_area) == (10, 1.5)
    assert [split.time for split in method.splits] == [5.1, 7]
    assert [analyte.retention_time for analyte in method.analytes] == [5, 6]


def test_a_split_by_hand_is_saved_and_replays(tmp_path):
    saved = tmp_path / "saved.toml"
    method_of("--split 5.1 --save-method", saved)
    peaks = chromasn.process(trace(gaussian(5) + gaussian(5.2), sd=0), read_method(saved)).peaks
    assert [peak.area for peak in peaks] == pytest.approx([751.99] * 2, rel=2e-4)
    assert all("manual" in peak.flags for peak in peaks)
    with pytest.raises(InputError, match="exists already"):
        method_of("--save-method", saved)
    with pytest.raises(InputError, match="is an input"):
        method_of("--overwrite --method", saved, "--save-method", saved)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--event vally=1-2", "^--event: .*'valley'"),
        ("--manual-peak 5", "^--manual-peak: '5' is not a range"),
        ("--analyte Caffeine", "Caffeine=5.2"),
        ("--analyte A=5-4", "later end"),
        ("--least-sn many", "^--least-sn: "),
    ],
)
def test_a_bad_option_is_named(line, message):
    with pytest.raises(InputError, match=message):
        method_of(line)
