import pytest

from chromasn.formats.metadata import iso_time


@pytest.mark.parametrize(
    ("stamp", "moment"),
    [
        ("20240315103000-0500", "2024-03-15T10:30:00-05:00"),
        ("3/15/2024 12:30:00 AM", "2024-03-15T00:30:00"),
        ("15/3/2024 12:30:00 PM", "2024-03-15T12:30:00"),
        ("01.02.2024 13:00", "2024-02-01T13:00:00"),
        ("06 Jun 24  02:53 pm", "2024-06-06T14:53:00"),
    ],
)
def test_a_stamp_with_one_meaning_becomes_iso(stamp, moment):
    assert iso_time(stamp) == moment


@pytest.mark.parametrize("stamp", ["01/02/2024 13:48:27", "39910409093300+0000", "31.02.2024 1:00"])
def test_an_ambiguous_or_malformed_stamp_is_kept_as_written(stamp):
    assert iso_time(stamp) == stamp
