"""Whatever is done to a table's cells, it is read or refused, and nothing else happens."""

import random
from contextlib import suppress

import pytest

from chromasn import InputError
from chromasn.tables.response_table import read_responses
from chromasn.tables.sample_sheet import read_sheet
from tests.tables.test_layouts import ONE_ANALYTE, TWO_ANALYTES
from tests.tables.test_sequence_tables import SEQUENCES

CELLS = ["", "", "0", "-1", "1e308", "5 ppm", "Mean", "Conc", "Area", "file", "Blank", "#", "1:10"]


def spoilt(text, rng):
    rows = [line.split(",") for line in text.splitlines()]
    for _ in range(rng.randint(1, 4)):
        row = rng.choice(rows)
        match rng.randrange(6):
            case 0:
                rows.insert(rng.randrange(len(rows)), list(row))
            case 1:
                rows = rows[: rng.randint(1, len(rows))]
            case 2:
                row.insert(rng.randrange(len(row)), rng.choice(CELLS))
            case 3:
                rows = [list(column) for column in zip(*rows, strict=False)]
            case _:
                row[rng.randrange(len(row))] = rng.choice(CELLS)
    return "\n".join(map(",".join, rows))


@pytest.mark.parametrize(
    ("read", "tables"), [(read_responses, ONE_ANALYTE | TWO_ANALYTES), (read_sheet, SEQUENCES)]
)
def test_a_spoilt_table(read, tables, saved):
    rng = random.Random(1)
    for text in rng.choices(list(tables.values()), k=150):
        with suppress(InputError):
            assert len(read(saved(spoilt(text, rng))).understood) == 2
