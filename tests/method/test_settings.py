import pickle

import pytest

from chromasn import InputError, Method
from chromasn.method.settings import NoiseRule


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"integraton": {}}, "Did you mean 'integration'"),
        ({"least_area": 1}, r"Put it under \[integration\]"),
        ({"integration": {"min_area": 1}}, r"^\[integration\].*Did you mean 'least_area'"),
        ({"integration": {"start": "soon"}}, "Give minutes"),
        ({"integration": {"start": True}}, "start cannot be True"),
        ({"integration": {"start": 5, "end": 2}}, "later end"),
        ({"integration": {"least_area": float("nan")}}, "cannot be nan"),
        ({"integration": {"least_area": "1,234"}}, "Write 1.234 or 1234"),
        ({"integration": {"least_height": -1}}, "0 or more"),
        ({"integration": {"hold_up_time": 0}}, "above 0"),
        ({"integration": {"subtract_blank": "blank.cdf"}}, "true or false"),
        ({"integration": {"baseline": "arpsl"}}, "Did you mean 'arpls'"),
        ({"integration": {"baseline": "snip", "baseline_options": {"lam": 1}}}, "no option 'lam'"),
        ({"integration": {"baseline_options": {"lam": 1}}}, "Name a baseline"),
        ({"noise": {"widths": 3}}, "5 to 20"),
        ({"noise": {"start": 3}}, "both start and end"),
        ({"noise": 5}, "Give it keys"),
        ({"analytes": [{"name": "A"}]}, "number 1: retention_time is missing"),
        ({"analytes": [{"name": "A", "retention_time": 1, "window": "5 %"}]}, "Give minutes"),
        ({"analytes": [{"name": n, "retention_time": 1} for n in "Aa"]}, "Two analytes"),
        ({"events": [{"type": "off"}, {"type": "vally"}]}, "number 2.*Did you mean 'valley'"),
        ({"limits": {"sample_replicates": 1.5}}, "whole number"),
        ({"acceptance": {"max_rsd": [10]}}, r"^\[acceptance\]: max_rsd cannot be"),
    ],
)
def test_a_bad_value_is_refused_with_its_place_and_a_remedy(given, message):
    with pytest.raises(InputError, match=message):
        Method(**given)


def test_a_section_checks_itself():
    with pytest.raises(InputError, match="widths cannot be 'many'"):
        NoiseRule(widths="many")


@pytest.mark.parametrize(
    ("typed", "value"),
    [("1,5", 1.5), ("0,125", 0.125), ("1,000.5", 1000.5), ("1.000,5", 1000.5), ("12 000", 12000)],
)
def test_numbers_may_be_typed_as_in_any_country(typed, value):
    assert Method(integration={"least_area": typed}).integration.least_area == value


def test_a_method_can_be_sent_to_another_process_and_used_as_a_key():
    method = Method(splits=[{"time": "90 s"}], noise={"convention": "h/rms"})
    assert (method.splits[0].time, method.noise.convention) == (1.5, "H/RMS")
    assert pickle.loads(pickle.dumps(method)) in {method}
