"""Sample sheets as the data systems write them, and as chemists add to them."""

import pickle

import pytest

from chromasn import InputError
from chromasn.tables.sample_sheet import read_sheet
from chromasn.tables.sheet_template import find_sheet
from tests.tables.typed import workbook

FILES = ["b.cdf", "s1.cdf", "s2.cdf", "u.cdf"]
START = "file,amount,role,{}\nb.cdf,0,,\ns1.cdf,1,,\ns2.cdf,5,,\nu.cdf,,sample,{}\n"

SEQUENCES = {
    "empower": "Vial,Inj Vol (uL),# of Injs,SampleName,Level,Function,Run Time (Minutes),Amount\n"
    ",,,,,Equilibrate,30,\n1,10,1,b,,Inject Samples,6,0\n2,10,1,s1,Level 1,Inject Standards,6,1\n"
    "3,10,1,s2,Level 2,Inject Standards,6,5\n4,10,1,u,,Inject Samples,6,\n,,,,,Calibrate,,\n"
    "".replace(",b,", ",Blank,"),
    "chromeleon": "#,Name,Type,Level,Position,Volume [µl],Weight,Dilution,IntStd,Caffeine (ppm)\n"
    "1,b,Matrix,,RA1,20,1,1,1,\n2,s1,Calibration Standard,01,RA2,20,1,1,1,1\n"
    "3,s2,Calibration Standard,02,RA3,20,1,1,1,5\n4,u,Unspiked,,RA4,20,1,1,1,\n",
    "labsolutions": "Vial#,Sample Name,Sample Type,Data File,Level#,ISTD Amt.,Sample Amt.,"
    "Std. Conc.\n"
    "-1,Blank,0:Unknown,C:\\Data\\b.lcd,0,1,1,\n1,A,1:Standard:(I),C:\\Data\\s1.lcd,1,1,1,1\n"
    "2,B,1:Standard,C:\\Data\\s2.lcd,2,1,1,5\n3,C,0:Unknown,C:\\Data\\u.lcd,0,1,2.5,\n",
    "openlab": "Sample type,Level,Inj/Vial,Sample amount,ISTD amount 1,Multiplier 1,"
    "Data file,Caffeine\n"
    "Double blank,,1,0,0,1,b,\nCal. Std.,1,1,0,2,1,s1,1\nCal. Std.,2,1,0,2,1,s2,5\n"
    "Sys Suit,,2,25,2,1,u,\n",
    "masshunter": "Sample,,,,Caffeine Method,Caffeine Results\n"
    "Name,Data File,Type,Level,Exp. Conc.,Final Conc.\nB,b.d,DoubleBlank,,,0.01\n"
    "C1,s1.d,Cal,1,1,1.02\nC2,s2.d,Cal,2,5,4.96\nU,u.d,Sample,,,3.1\n",
    "titles among the rows": "file,amount\nBlanks\nb.cdf,\nStandards\ns1.cdf,1\ns2.cdf,5\n"
    "Samples\nu.cdf,\n",
    "two tables": "Standards\nfile,amount\nb.cdf,0\ns1.cdf,1\ns2.cdf,5\n\nSamples\nfile,name\n"
    "u.cdf,River\n",
    "transposed": "file,b.cdf,s1.cdf,s2.cdf,u.cdf\namount,0,1,5,sample\n",
    "by name": "file,name,amount\nb.cdf,Solvent blank,\ns1.cdf,Cal 1,1\ns2.cdf,Cal 2,5\n"
    "u.cdf,River,\n",
    "roles unheaded": "file,Category,amount\nb.cdf,Blank,0\ns1.cdf,Std,1\ns2.cdf,Std,5\n"
    "u.cdf,Unknown,1\n",
    "remarks": "file,amount,role,note\nb.cdf,0,,mean\ns1.cdf,1,,low conc\ns2.cdf,5,,\n\n"
    "u.cdf,,Sample,area of concern\n\nPrepared by,AB\n",
    "a list beside": "file,amount,role,,Stock,100\nb.cdf,0,,,,\ns1.cdf,1,,,Flask,10\ns2.cdf,5,,,,\n"
    "u.cdf,?,sample,,,\n",
    "units below": "file,Conc,Vol\n,ppm,µL\nb.cdf,0,5\ns1.cdf,1,5\ns2.cdf,5,5\nu.cdf,Unknown,5\n",
    "a first row of words": "file,amount\nb,Blank\ns1,1\ns2,5\nu,Unknown\n",
    "german": "Datei,Konz. (mg/L),Probentyp\nb.cdf,0,Blindwert\ns1.cdf,1,Standard\n"
    "s2.cdf,5,Standard\nu.cdf,,Probe\n",
}


@pytest.fixture(params=["csv", "xlsx"])
def read(request, tmp_path):
    for name in [*FILES, "Blank.cdf"]:
        (tmp_path / name).touch()

    def read(text):
        path = tmp_path / f"sheet.{request.param}"
        if request.param == "csv":
            path.write_text(text, "utf-8")
        else:
            workbook(path, {"Sheet1": text})
        return read_sheet(path)

    return read


@pytest.mark.parametrize("name", SEQUENCES)
def test_roles_and_amounts(read, name):
    sheet = read(SEQUENCES[name])
    assert [row.path.name.replace("Blank", "b") for row in sheet.rows] == FILES
    assert [row.role for row in sheet.rows] == ["blank", "standard", "standard", "sample"]
    assert [column.values for column in sheet.amounts] == [(0, 1, 5, None)]
    assert find_sheet(sheet.path.parent) == sheet.path


@pytest.mark.parametrize(
    "heading",
    [
        *("Lvl", "Cal Level", "Inj. Volume (µL)", "Multiplier", "ISTD Amount", "IS conc", "IntStd"),
        *("Internal standard (ppm)", "SampleWeight", "Dil. Factor", "Calc. Conc.", "Tray No"),
        *("Stock conc (ppm)", "Run Time (min)", "Spike (µL)"),
    ],
)
def test_what_is_no_amount(read, heading):
    with pytest.raises(InputError, match="no 'amount' column"):
        read(f"file,role,{heading}\ns1.cdf,Standard,1\ns2.cdf,Standard,5\n")


@pytest.mark.parametrize(
    ("heading", "cell", "expected"),
    [
        *[
            ("Dil. Factor", cell, {"dilution": 10})
            for cell in ("10", "1:10", "1 in 10", "1+9", "10x")
        ],
        ("DF", "2/50", {"dilution": 25, "diluted": True}),
        ("dilution", "neat", {"dilution": 1, "diluted": False}),
        (
            "dilution",
            "see notebook",
            {"dilution": None, "unreadable": ("dilution",), "diluted": True},
        ),
        ("dilution", "10:1", {"dilution": None, "unreadable": ("dilution",)}),
        ("weight", "-1", {"weight": None, "unreadable": ("weight",)}),
        ("dilution", "-10", {"dilution": None, "unreadable": ("dilution",)}),
        ("Volume (mL)", "50", {"injection_volume": None, "unreadable": ()}),
        ("Multiplier", "0.5", {"multiplier": 0.5, "diluted": False}),
        ("Sample Wt (mg)", "25.1", {"weight": 25.1, "weight_unit": "mg"}),
        ("weight", "0.25 g", {"weight": 0.25, "weight_unit": "g"}),
        ("Sample Amount", "0", {"weight": None, "unreadable": ()}),
        ("injection_volume", "20", {"injection_volume": 20}),
        ("Inj Vol (mL)", "0.02", {"injection_volume": 20}),
        ("Prep", "A", {"preparation": "A"}),
        ("ISTD Amount", "2", {"internal_amount": 2}),
    ],
)
def test_the_preparation(read, heading, cell, expected):
    sheet = read(START.format(heading, cell))
    assert {name: getattr(sheet.rows[-1], name) for name in expected} == expected
    assert ("Not understood at line 5" in " ".join(sheet.warnings)) == bool(
        expected.get("unreadable")
    )


def test_a_check_standard_is_a_sample_with_a_nominal_amount(read):
    sheet = read("file,A (ppm),B (ppm),type\ns1.cdf,1,2,Cal\ns2.cdf,5,9,Cal\nu.cdf,3,4,QC\n")
    assert [(row.role, row.nominal) for row in sheet.rows[1:]] == [
        ("standard", ()),
        ("sample", (3, 4)),
    ]
    assert [column.values[-1] for column in sheet.amounts] == [None, None]
    assert "1 check standard" in sheet.understood[1]


@pytest.mark.parametrize(
    ("text", "message", "cell"),
    [
        ("Title\nrole,file,amount\nstd,s1.cdf,\n", "amount is missing", (3, 3)),
        ("role,file,amount\nstd,s1.cdf,1\nstx,s2.cdf,1\n", "not a role", (3, 1)),
        ("amount,file\n1,s1.cdf\n2,s1\n", "also on line 2", (3, 2)),
    ],
)
def test_an_error_knows_its_cell(read, text, message, cell):
    with pytest.raises(InputError, match=message) as caught:
        read(text)
    place = pickle.loads(pickle.dumps(caught.value)).cell
    assert (place.line, place.column) == cell


@pytest.mark.parametrize("heading", ["{}", "{} (ppm)", "{} amount", "Conc {} (ppm)"])
def test_analytes_whose_names_look_like_other_headings(read, heading):
    names = ["X", "Sn", "Se", "NO3", "Peak 1", "Residual toluene", "Factor X", "Total THC"]
    headings = ",".join(map(heading.format, names))
    sheet = read(f"file,{headings}\ns1.cdf{',2' * len(names)}\ns2.cdf{',5' * len(names)}\n")
    assert [column.analyte for column in sheet.amounts] == names


def test_a_name_that_fits_two_files_is_asked(read, tmp_path):
    (tmp_path / "s1.txt").touch()
    with pytest.raises(InputError, match=r"'s1' could be s1\.cdf or s1\.txt"):
        read("file,amount\ns1,1\n")


def test_further_worksheets_are_read_unless_they_are_copies(tmp_path):
    first, second = "file,amount (ppm)\na.cdf,1\nb.cdf,2", "file,amount (ppb)\nc.cdf,500"
    worksheets = {"Day 1": first, "Day 2": second, "Old": first.replace("2", "3")}
    sheet = read_sheet(workbook(tmp_path / "sheet.xlsx", worksheets))
    assert sheet.amounts[0].values == (1, 2, 0.5)
    assert [row.curve for row in sheet.rows] == ["Day 1", "Day 1", "Day 2"]
    assert "sheet 'Old', line 2 to 3 was not used" in sheet.warnings[0]
