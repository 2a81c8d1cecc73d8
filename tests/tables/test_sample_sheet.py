import pytest

import chromasn
from chromasn import InputError
from chromasn.tables.sample_sheet import read_sheet
from chromasn.tables.sheet_template import find_sheet, write_template


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "sheet.csv").write_bytes(text.encode(encoding))
        return read_sheet(tmp_path / "sheet.csv")

    return read


@pytest.mark.parametrize(
    "text",
    [
        "file,amount,unit\na.cdf,0,\nb.cdf,0.5,µg/mL\nc.cdf,2,µg/mL\n",
        "Study 7\r\n\r\nConc. (µg/mL);File Name;\r\nblank;a.cdf;\r\n0,5;b.cdf;\r\n2;c.cdf;\r\n",
        "No\tData file\tAmount\n1\ta.cdf\t0\n2\tb.cdf\t500 ng/mL\n3\tc.cdf\t2 µg/mL\n\n".replace(
            "Amount", "Amount [µg/mL]"
        ),
        "file,Sample Type,amount,unit\na.cdf,Blank,,\nb.cdf,STD,.5,µg/mL\nc.cdf,,2000,ng/mL\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_sheet_as_people_type_it(read, text, encoding):
    sheet = read(text, encoding)
    assert [row.path.name for row in sheet.rows] == ["a.cdf", "b.cdf", "c.cdf"]
    assert [row.role for row in sheet.rows] == ["blank", "standard", "standard"]
    assert [(c.analyte, c.unit, c.values) for c in sheet.amounts] == [(None, "µg/mL", (0, 0.5, 2))]


def test_a_column_for_each_analyte(read):
    sheet = read("file,vial,Benzene (ppm),Toluene (ppb)\na,1,0,0\nb,2,1,30\nc,3,2,\n")
    assert [(c.analyte, c.unit, c.values) for c in sheet.amounts] == [
        ("Benzene", "ppm", (0, 1, 2)),
        ("Toluene", "ppb", (0, 30, None)),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("file,amount\na,1\nb,\n", "line 3: The amount is missing"),
        ("file,amount\na,1\nb,lots\n", "line 3.*'lots' is not a number"),
        ("file,amount\na,1\nb,-2\n", "line 3.*negative"),
        ("file,amount\na,1\n,2\n", "line 3.*No file"),
        ("file,amount\na,0\n", "no standard"),
        ("file,amount\na,1\na,2\n", "line 3.*line 2 with another amount"),
        ("file,amount\na,1\nb,2\nb,2\n", "line 4.*line 3"),
        ("file,amount,role\na,1,standrad\n", "Did you mean 'standard'"),
        ("file,amount,role\na,1,\nb,2,blank\n", "blank has an amount"),
        ("file,amount,exclude\na,1,\nb,2,yes\n", "needs a reason"),
        ("file,amount,unit\na,1,mg/L\nb,2,mM\n", "cannot be converted"),
        ("file,amount,role,vial\na,1,,1\nb,,sample,10\n", None),
        ("file,note\na,b\n", "no 'amount' column"),
    ],
)
def test_what_is_wrong_is_named(read, text, message):
    if message is None:
        assert "'vial' was not used" in read(text).warnings[0]
        return
    with pytest.raises(InputError, match=rf"sheet\.csv.*{message}"):
        read(text)


def test_a_draft_lists_the_files_in_order_and_guesses_no_amount(lab):
    for hour in 12, 10, 11:
        lab.inject(5, about={"injection_time": f"2025-03-14T{hour}:00:00", "sample_name": "5 ppm"})
    (lab.folder / "broken.cdf").write_bytes(b"CDF\x01")
    assert find_sheet(lab.folder) is None
    draft = write_template(lab.folder)
    rows = [line.split(",") for line in draft.read_text("utf-8-sig").splitlines()[1:]]
    assert [row[:2] for row in rows] == [
        [name, ""] for name in ("run2.cdf", "run3.cdf", "run1.cdf", "broken.cdf")
    ]
    with pytest.raises(InputError, match="amount is missing"):
        chromasn.validate(lab.folder)
    with pytest.raises(InputError, match="exists already"):
        write_template(lab.folder)
