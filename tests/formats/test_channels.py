import pytest

from chromasn import InputError, Trace
from chromasn.formats.channels import own_names, pick_channel

TRACES = [Trace([0, 1, 2], [0, 1, 0], channel=name) for name in ("UV 254 nm", "UV 280 nm", "1")]


@pytest.mark.parametrize(
    ("channel", "place"),
    [("UV 280 nm", 1), ("uv_254nm", 0), ("280", 1), (2, 1), ("2", 1), (1, 0), ("1", 2)],
)
def test_a_channel_is_picked_by_name_part_or_number(channel, place):
    assert pick_channel(TRACES, channel) is TRACES[place]


@pytest.mark.parametrize("channel", [None, "UV", "FID", "?", 0, 4, "25"])
def test_any_other_choice_gets_the_list(channel):
    with pytest.raises(InputError, match="1: UV 254 nm; 2: UV 280 nm; 3: 1"):
        pick_channel(TRACES, channel)


@pytest.mark.parametrize("channel", ["200", "360", "100", "20.0"])
def test_a_wavelength_is_not_cut_out_of_other_numbers_or_the_reference(channel):
    with pytest.raises(InputError, match="no channel"):
        pick_channel([Trace([0, 1, 2], [0, 1, 0], "", "Sig=220.0,4.0 Ref=360,100")], channel)


def test_a_wavelength_goes_before_a_position():
    traces = [Trace([0, 1, 2], [0, 1, 0], channel=f"{nm}.00000") for nm in range(190, 401)]
    assert pick_channel(traces, "200").channel == "200.00000"
    assert pick_channel(traces, 200) is traces[199]


def test_empty_and_shared_names_are_numbered():
    assert own_names(["TIC", "FID", "TIC", ""]) == ["TIC 1", "FID", "TIC 3", "Channel 4"]
    assert own_names([""]) == [""]
