import pytest

from chromasn.tables.sheet_grid import draft_grid
from chromasn.tables.sheet_proposals import from_names, proposals


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["0p5ug"], ("standard", "0.5", "µg")),
        (["Std_2,5_ug_mL_r2"], ("standard", "2.5", "µg/mL")),
        (["cal 10ppm"], ("standard", "10", "ppm")),
        (["run04", "Simulated standard, 0.05 %"], ("standard", "0.05", "%")),
        (["0p5ug", "0,5 ug/ml"], ("standard", "0.5", "µg/mL")),
        (["100nM"], ("standard", "100", "nM")),
        (["blanc2"], ("blank", "0", "")),
        (["sample 3 500mg"], ("sample", "", "")),
        (["STD3-1"], ("standard", "", "")),  # a level's number is no amount
        (["20240115_run7"], ("", "", "")),
        (["std 0_5ppm"], ("standard", "", "")),  # 0.5 or 5
        (["std 1,000 ppm"], ("standard", "", "")),
        (["5ppm", "10 ppm"], ("", "", "")),
        (["std 5ppm 10uL"], ("standard", "5", "ppm")),
    ],
)
def test_names_suggest_only_what_they_say_plainly(names, expected):
    assert from_names(*names) == expected


def test_what_the_user_typed_gets_no_proposal(tmp_path):
    rows = [["file", "amount", "unit"], ["5ppm.csv", "4.8", ""], ["10ppm.csv", "", ""]]
    found = proposals(draft_grid(tmp_path / "sheet.csv", rows), {})
    assert found == {(2, 1): "10", (2, 2): "ppm", (0, 3): "role", (2, 3): "standard"}
