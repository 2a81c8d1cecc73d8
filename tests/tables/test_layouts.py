"""The same injections, laid out as chemists and data systems do it, as text and as a workbook."""

import pytest

from chromasn import InputError
from chromasn.tables.response_table import read_responses
from tests.tables.typed import POINTS, TRIPLED, long, wide, workbook

PLAIN, OTHER = "Conc,Area\n" + long("{x},{y}"), "Conc,Area\n" + long("{x},{z}")
ABC = wide("{x},{a},{b},{c}")
ALONG = "101,198,395,806\n{}97,205,404,792\n{}104,201,409,799\n"

ONE_ANALYTE = {
    # Replicates side by side
    **{
        heading: f"Conc,{heading}\n{ABC}"
        for heading in [
            *("Trial 1,Trial 2,Trial 3", "R1,R2,R3", "Rep A,Rep B,Rep C", "Inj I,Inj II,Inj III"),
            *("Area1,Area2,Area3", "Area (1),Area (2),Area (3)", "Area,Area.1,Area.2", "Area,,"),
            *("First run,Second run,Third run", "Fläche 1,Fläche 2,Fläche 3", "y1,y2,y3", "1,2,3"),
            *("Injection #1,Injection #2,Injection #3", "Std 1,Std 2,Std 3", "n=1,n=2,n=3"),
            *("Area (Inj 1),Area (Inj 2),Area (Inj 3)", "Inj. No. 1,Inj. No. 2,Inj. No. 3"),
            *("Area (mAU*s) 1,Area (mAU*s) 2,Area (mAU*s) 3", "area_1,area_2,area_3", "#1,#2,#3"),
            *("Day 1,Day 2,Day 3", "Caffeine area 1,Caffeine area 2,Caffeine area 3"),
            *("Messung 1,Messung 2,Messung 3", "Monday,Tuesday,Friday", "Area I,Area II,Area III"),
        ]
    },
    "merged replicates": "Conc,Replicates,,,Mean\n" + wide("{x},{a},{b},{c},{mean}"),
    "symbols below": PLAIN + "\nσ,5.1\nS,99.7\n3.3σ/S,0.17\nStd. error,2\n",
    "roman, with their mean": "Conc,I,II,III,Mean\n" + wide("{x},{a},{b},{c},{mean}"),
    "a mean of unknown name": "Conc,A,B,C,Śr.\n" + wide("{x},{a},{b},{c},{mean}"),
    "operators, with a mean": "Conc,Ann,Bob,Cy,Mean\n" + wide("{x},{a},{b},{c},{mean}"),
    "a mean headed area": "Conc,Area 1,Area 2,Area 3,Area\n" + wide("{x},{a},{b},{c},{mean}"),
    "a mean with no heading": "Conc,Area,,,\n" + wide("{x},{a},{b},{c},{mean}"),
    "area cv": "Conc,Inj 1,Inj 2,Inj 3,Area CV\n" + wide("{x},{a},{b},{c},{rsd}"),
    "heights too": "Conc,Height 1,Height 2,Area 1,Area 2,Area 3\n"
    + wide("{x},{A},{B},{a},{b},{c}"),
    "with times": "Conc,RT 1,Area 1,RT 2,Area 2,RT 3,Area 3\n" + wide("{x},3,{a},3,{b},3,{c}"),
    "a spacer": "Conc,,Inj 1,Inj 2,Inj 3,,Mean\n" + wide("{x},,{a},{b},{c},,{mean}"),
    "serial numbers": "S.No,Level,Conc. (ppm),Inj-1,Inj-2,Inj-3,Average,% RSD\n"
    + wide("{level},{pct}%,{x},{a},{b},{c},{mean},{rsd}"),
    # Headings in two rows
    "numbered below": "Conc,Peak area,,,Mean\n,1,2,3,\n" + wide("{x},{a},{b},{c},{mean}"),
    "units below": "Conc,Peak area,,\n(ng/mL),Inj 1,Inj 2,Inj 3\n" + ABC,
    "bare unit below": "Concentration,Peak area,,\nng/mL,1,2,3\n" + ABC,
    "area above": ",Peak area,,\nConc,A,B,C,Mean\n" + wide("{x},{a},{b},{c},{mean}"),
    "centred above": ",,Peak area,\nConc,Inj 1,Inj 2,Inj 3\n" + ABC,
    "centred": "Conc,,Peak area,\n,Inj 1,Inj 2,Inj 3\n" + ABC,
    "wrapped": "Calculated,Nominal,Peak\nconc,conc,area\n" + long("{calc},{x},{y}"),
    "days of injections": "Conc,Day 1,,Day 2\n,Inj 1,Inj 2,Inj 1\n" + ABC,
    # Statistics and footers
    "amounts typed once": "Conc,Inj,Area\n" + long("{first},{i},{y}", ",Mean,{mean}\n,STD,{sd}"),
    "statistics beside": "Conc,Area,Mean,SD\n" + long("{first},{y},{mean},{sd}"),
    "std dev": "Name,Conc,Area\n"
    + long("Std,{x},{y}", "Average (n=3),{x},{mean}\nStd. Dev.,,{sd}"),
    "german": "Konz.,Fläche\n" + long("{x},{y}", "Mittelwert,{mean}\nStabw,{sd}"),
    "a level's mean": "Name,Conc,Area\n"
    + long("Std {level},{x},{y}", "Std {level} mean,{x},{mean}"),
    "labels to the right": "Conc,Area,Remark\n"
    + long("{x},{y},", "{x},{mean},Mean\n{x},{sd},S.D."),
    "any language": "Conc,Inj,Area\n" + long("{x},{i},{y}", "{x},Średnia,{mean}\n{x},s,{sd}"),
    "a level called loq": "Level,Conc,Area\n"
    + long("L{level},{x},{y}", ",Mean,{mean}").replace("L1", "LOQ"),
    "figures in a row": PLAIN + "Slope,Intercept\n99.7,1.7\n\nLINEST\n99.7,1.7\n0.5,2.4\n",
    "a range above": "Concentration range,1-8,ppm\n" + PLAIN,
    "a named check standard": "Name,Conc,Area\n" + long("Mix,{x},{y}") + "QC low,3,290\n",
    "replicates r1": "Rep,Conc,Area\n" + long("R{i},{x},{y}"),
    "footer": PLAIN + "Correlation coefficient (r),0.9999\nY-intercept,1.7\nR²,0.9998\nSTEYX,5.1\n"
    "Residual sum of squares,260\nLOD (ng/mL),0.17\nEquation,y = 99.7x + 1.7\nResult,Complies\n",
    "footer indented": "No,Conc,Area\n"
    + long("{n},{x},{y}")
    + ",Slope,99.7\n,r2,0.9998\n,LOQ,0.5\n",
    "signed": PLAIN + "\nAnalyst,AB\nChecked by,CD\n",
    "excel's regression": PLAIN + "\nSUMMARY OUTPUT\n\nRegression Statistics\nMultiple R,0.9999\n"
    "Observations,12\n\nANOVA\n,df,SS,MS\nRegression,1,857000,857000\nResidual,10,260,26\n\n"
    "RESIDUAL OUTPUT\n\nObservation,Predicted Y,Residuals\n1,101.4,-0.4\n2,101.4,-4.4\n",
    "slope on the headings": "Conc,Area,,Slope,99.7\n" + long("{x},{y}"),
    "a list beside": "Conc,Caffeine,,Parameter,Value\n1,101,,Slope,99.7\n1,97,,Intercept,1.7\n"
    + PLAIN.split("\n", 3)[3],
    "worked by hand": "x,y,x²,xy,y²\n" + long("{x},{y},{ng},{z},{z}") + "Sum,4511,1,1,1\n",
    "response factors": "Conc,Area,Area/Conc,log Conc\n" + long("{x},{y},{h},{level}"),
    "preamble": "Linearity of peak area\nAnalyst:,AB\nConcentration unit,ng/mL\n"
    "Injection volume,10\nStock conc,1000\n" + PLAIN,
    "a remark": "Conc,Area\n" + long("{x},{y}").replace("4,395", "pump restarted here\n4,395"),
    "level titles": "Conc,Area\n" + wide("Level {level}\n{x},{a}\n{x},{b}\n{x},{c}"),
    "a table for each level": wide("Level {level}\nConc,Area\n{x},{a}\n{x},{b}\n{x},{c}\n"),
    "a page break": PLAIN.replace("4,395", "Conc,Area\n4,395"),
    "its means again": PLAIN + "\nFor the plot\nConc,Mean area\n" + wide("{x},{mean}"),
    "and a precision table": PLAIN + "\nPrecision\nConc,Area\n4,400\n4,401\n4,399\n",
    # Amounts
    "an analyte's unit": "Caffeine (µg/mL),Area\n" + long("{x},{y}"),
    "standard with unit": "Standard (ppm),Area\n" + long("{x},{y}"),
    "units in the names": "Standard,Area\n" + long("{x} ng/mL,{y}"),
    "units in the labels": "Name,Area\n" + long("Std {level} ({x} ppm),{y}"),
    "two units": "Conc (µg/mL),Conc (ng/mL),Area\n" + long("{x},{ng},{y}"),
    "per cent of target": "Conc (%),Conc (ppm),Area\n" + long("{pct},{x},{y}"),
    "dilutions": "Stock (ppm),Volume taken (mL),Final volume (mL),Conc (ppm),Area\n"
    + long("100,{x},100,{x},{y}"),
    "found": "Found,Added (ng),Area,Recovery (%)\n" + long("{calc},{x},{y},{h}"),
    "in brackets": "Conc (calculated),Conc (nominal),Area\n" + long("{calc},{x},{y}"),
    "unmarked": "Amount,Conc,Area\n" + long("{calc},{x},{y}"),
    "mass": "Mass (ng),Area\n" + long("{x},{y}"),
    "a ratio": "Conc,Analyte area,IS area,Ratio\n" + long("{x},{z},{h},{y}"),
    "over the standard": "Conc,IS conc,Area,Area (IS),Area/IS\n" + long("{x},5,{z},{h},{y}"),
    "only the standard": "Conc,Caffeine area,ISTD area\n" + long("{x},{y},{z}"),
    "chinese": "浓度,峰面积\n" + long("{x},{y}"),
    # Transposed
    "with statistics": "Conc (ppm),1,2,4,8\nRep 1,"
    + ALONG.format("Rep 2,", "Rep 3,")
    + "Mean,100.7,201.3,402.7,799\nSD,3.5,3.5,7.1,7\n\nSlope,99.7\n",
    "under level numbers": "Level,1,2,3,4\nConc,1,2,4,8\nArea 1,"
    + ALONG.format("Area 2,", "Area 3,"),
    "under names": ",Std 1,Std 2,Std 3,Std 4\nAmount,1,2,4,8\nArea,"
    + ALONG.format("Area,", "Area,"),
    "one label": "Conc,1,2,4,8\nArea," + ALONG.format(",", ","),
    "two rows": "Area,"
    + ",".join(str(y) for _, y in POINTS)
    + "\nConc,"
    + ",".join(str(x) for x, _ in POINTS),
    "no labels": "1 ppm,2 ppm,4 ppm,8 ppm\n" + ALONG.format("", ""),
    "under a heading": ",Concentration (ppm)\nNo.,1,2,4,8\n1," + ALONG.format("2,", "3,"),
    "an empty corner": ",1,2,4,8\nInj 1," + ALONG.format("Inj 2,", "Inj 3,"),
    "by replicate": "Replicate,1,2,4,8\n1," + ALONG.format("2,", "3,"),
    # Data systems
    "empower": ",SampleName,Sample Type,Vial,Inj,Name,RT,Area,% Area,Height,Amount,Units\n"
    + long(
        "{n},Std {level},Standard,{level},{i},Caffeine,3.01,{y},99,{h},{x},ug/mL\n"
        "{n},Std {level},Standard,{level},{i},,1.2,5,1,1,,"
    )
    + "Mean,,,,,,3.01,376,,,,\nStd. Dev.,,,,,,0,280,,,,\n% RSD,,,,,,0,74,,,,\n",
    "empower's points": "Name,Level,X Value,Response,Calc. Value,% Deviation,Manual,Ignore\n"
    + long("Caffeine,{level},{x},{y},{calc},0.1,No,No")
    + "Caffeine,4,8,500,5,-37,No,Yes\n",
    "chromeleon": "No.,Injection Name,Type,Level,Ret.Time,Amount,Area,Rel.Area,Height\n"
    ",,,,min,µg/mL,mAU*min,%,mAU\n,,,,UV_VIS_1,UV_VIS_1,UV_VIS_1,UV_VIS_1,UV_VIS_1\n"
    ",,,,Caffeine,Caffeine,Caffeine,Caffeine,Caffeine\n"
    + long("{n},Cal {level},Calibration Standard,0{level},3.01,{x},{y},100,{h}")
    + "13,River,Unknown,,n.a.,n.a.,n.a.,n.a.,n.a.\n"
    "14,QC,Check Standard,02,3.01,2,200,100,40\n",
    "labsolutions": "ID#,1\nName,Caffeine\n"
    ",Data Filename,Sample Name,Sample Type,Level#,Area,ISTD Area,Area Ratio,Conc.,Std. Conc.\n"
    + long("{n},a{n}.lcd,Mix,Standard(Calc.Point),{level},{y},-----,0.000,{calc},{x}")
    + "13,b.lcd,River,Unknown,0,300,-----,0.000,2.99,-----\n"
    ",Average,,,,376,,,3.7,\n,%RSD,,,,74,,,74,\n",
    "chemstation": "#,RT,Signal,Compound,Lvl,Amt[ng/ul],Area,Rsp.Factor,Ref,ISTD\n"
    + long(",,,,{level},{x},{y},0.01,,").replace(",,,,", "1,3.01,DAD1 A,Caffeine,", 1),
    "masshunter": "Sample,,,,,,Caffeine Method,Caffeine Results,,,,Qualifier (110.0) Results,,"
    "Caffeine-d3 (ISTD) Results,\n"
    ",,Name,Data File,Type,Level,Exp. Conc.,RT,Resp.,Final Conc.,Accuracy,Ratio,Resp.,RT,Resp.\n"
    + long("!,,Cal{level},c{n}.d,Cal,L{level},{x},3.01,{y},{calc},99,{h},{h},3,{z}")
    + ",,Blank,b.d,DoubleBlank,,,,,,,,,,\n,,River,r.d,Sample,,,3.01,300,2.99,,30,90,3,500\n",
    "analyst": "Sample Name,Sample Type,Analyte Peak Area (counts),Analyte Concentration (ng/mL),"
    "IS Peak Area (counts),Use Record,Calculated Concentration (ng/mL),Accuracy (%)\n"
    + long("S{level},Standard,{y},{x},{z},1,{calc},99")
    + "S4,Standard,500,8,1500,0,5,62\n",
    "targetlynx": "Compound 1: Caffeine\n\n"
    ",#,Name,Type,Std. Conc,RT,Area,IS Area,Response,ng/mL,%Dev\n"
    + long("{n},{n},run{n},Standard,{x},3.01,{z},3,{y},{calc},1"),
}

TWO_ANALYTES = {
    "titles": f"Benzene\n{PLAIN}Slope,99.7\n\nToluene\n{OTHER}Slope,299\n",
    "titles with no gap": f"Benzene\n{PLAIN}Toluene\n{OTHER}",
    "titles below the headings": "Conc,Area\nBenzene\n"
    + long("{x},{y}")
    + "Toluene\n"
    + long("{x},{z}"),
    "one heading": f"Benzene\n{PLAIN}\nToluene\n" + long("{x},{z}"),
    "labelled": f"Analyte:,Benzene\n{PLAIN}\nAnalyte:,Toluene\n{OTHER}",
    "labsolutions": f"ID#,1\nName,Benzene\n{PLAIN}\nID#,2\nName,Toluene\n{OTHER}",
    "adjoining": "Benzene,,Toluene,\nConc,Area,Conc,Area\n" + long("{x},{y},{x},{z}"),
    "apart": "Benzene,,,,,Toluene\nConc,1,2,3,,Conc,1,2,3\n"
    + wide("{x},{a},{b},{c},,{x},{A},{B},{C}"),
    "above replicates": ",Benzene,,,Toluene,,\nConc,Inj 1,Inj 2,Inj 3,Inj 1,Inj 2,Inj 3\n"
    + wide("{x},{a},{b},{c},{A},{B},{C}"),
    "above numbers": "Conc,Benzene,,,Toluene,,\n,1,2,3,1,2,3\n"
    + wide("{x},{a},{b},{c},{A},{B},{C}"),
    "below area": "Conc,Peak area,\n,Benzene,Toluene\n" + long("{x},{y},{z}"),
    "own amounts": "Benzene (ppm),Benzene area,Toluene (ppm),Toluene area\n"
    + long("{x},{y},{x},{z}"),
    "with heights": "Conc,Benzene area,Benzene height,Toluene area,Toluene height,Temp\n"
    + long("{x},{y},{h},{z},{h},{n}"),
    "named once": "Compound,Conc,Area\nBenzene" + long(",{x},{y}") + "Toluene" + long(",{x},{z}"),
    "in name": "Name,Conc,Area\n" + long("Benzene,{x},{y}\nToluene,{x},{z}"),
    "beside their standard": "Compound,Conc,Area\n"
    + long("Benzene,{x},{y}\nToluene,{x},{z}\nToluene-d8,5,{h}"),
    "transposed": "Benzene\nConc,1,2,4,8\nInj 1,"
    + ALONG.format("Inj 2,", "Inj 3,")
    + "\nToluene\nConc,1,2,4,8\nInj 1,303,594,1185,2418\nInj 2,291,615,1212,2376\n"
    "Inj 3,312,603,1227,2397\n",
    "masshunter": "Sample,,Benzene Method,Benzene Results,,Toluene Method,Toluene Results,\n"
    "Name,Type,Exp. Conc.,Resp.,Calc. Conc.,Exp. Conc.,Resp.,Calc. Conc.\n"
    + long("Cal{level},Cal,{x},{y},{calc},{x},{z},{calc}"),
    "chromeleon": "No.,Name,Amount,Amount,Area,Area\n,,ppm,ppm,pA*min,pA*min\n"
    ",,Benzene,Toluene,Benzene,Toluene\n" + long("{n},Cal {level},{x},{x},{y},{z}"),
}

ASKED = {
    "Conc,Area 1,Area 2,Conc 1,Conc 2\n" + wide("{x},{a},{b},{x}.01,{x}.03"): "could each be the",
    "Conc,A,B,C\n" + ABC: "could be replicates or analytes",
    "Conc,Area 1,Area 2\n" + long("{x},{y},{z}"): "differ as analytes do",
    "Conc,Std area,Sample area\n" + long("{x},{y},{y}1"): "could each be the response",
    f"{PLAIN}\n{OTHER}": "A second table starts here",
    PLAIN + OTHER: "A second table starts here",
    "Nominal conc,Actual conc,Area\n" + long("{x},{x}.02,{y}"): "could each be the amount",
    "Name,Level#,Area,Conc.\n" + long("Mix,{level},{y},{calc}"): "as if calculated",
    "Conc.,Area\n0.9957,101\n1.9683,198\n3.9436,395\n8.0648,806\n": "as if calculated",
    "Level,Area,Calc. Conc.\n" + long("{level},{y},{calc}"): "a calculated amount will not do",
    "Inj Vol,ISTD Amount,Multiplier,Area\n" + long("{x},{x},{x},{y}"): "no 'amount' column",
    "Conc,Area\n" + long("{first},{y}", ",{mean}"): "looks like the mean",
    "Conc,Area,Unit\n1,101,ng\n2,198,µg\n4,395,\n": "has no unit",
    "Peak,RT,Area,Height\n1,1.2,50,9\n2,3.4,70,8\n3,5.6,20,2\n": "peak report",
    "RT,Area,Amount\n1.2,50,0.7\n3.4,70,0.2\n5.6,20,2\n7,30,3\n": "peak report",
    "Name,RT,Area,Amount\nA,1.2,50,0.7\nB,3.4,70,0.2\nC,5.6,20,2\n": "peak report",
    PLAIN + "8,#REF!\n": "'#REF!' is not a number",
    PLAIN + "#DIV/0!,800\n": "'#DIV/0!' is not a number",
}


@pytest.fixture(params=["csv", "xlsx"])
def read(request, tmp_path):
    def read(text):
        path = tmp_path / f"table.{request.param}"
        if request.param == "csv":
            path.write_text(text, "utf-8")
        else:
            workbook(path, {"Sheet1": text})
        return read_responses(path)

    return read


@pytest.mark.parametrize("name", ONE_ANALYTE)
def test_one_analyte(read, name):
    (series,) = read(ONE_ANALYTE[name]).series
    assert sorted(series.points) == POINTS
    assert sum(map(bool, series.values("amount"))) == len(POINTS)


@pytest.mark.parametrize("name", TWO_ANALYTES)
def test_two_analytes(read, name):
    found = {series.name: sorted(series.points) for series in read(TWO_ANALYTES[name]).series}
    assert found == {"Benzene": POINTS, "Toluene": TRIPLED}


@pytest.mark.parametrize("text", ASKED, ids=ASKED.values())
def test_what_has_two_readings_or_none_is_asked(read, text):
    with pytest.raises(InputError, match=ASKED[text]) as caught:
        read(text)
    assert caught.value.remedy


@pytest.mark.parametrize(
    "text",
    [
        PLAIN + "Blank,1\nSample 1,300\n",
        PLAIN + "\nBlanks\nConc,Area\n0,1\n\nSamples\nName,Area\nRiver,300\n",
        PLAIN + "0,1\n\nSample,Area,Conc\nSample 1,300,2.99\n",
        "Conc,Area,,Sample,Area\n0,1,,River,300\n" + long("{x},{y}"),
        "Name,Conc,Area\nBlank,,1\n" + long("Std {level},{x},{y}") + "River,,300\n",
        "Name,Conc,Area\nBlank,0,1\n" + long("Std {level},{x},{y}") + "Unknown 1,2.99,300\n",
        "Name,Conc,Area\nMeOH,0,1\n" + long("Mix,{x},{y}") + "Samples\nRiver,,300\n",
        "Name,Conc,Area\nBlank,,1\n" + long("Mix,{first},{y}") + "Sample A,,300\n",
        "Conc,Area,Type\n,1,MatrixBlank\n" + long("{x},{y},Cal") + "<LOQ,300,Sample\n",
    ],
)
def test_blanks_and_samples_stay_out_of_the_line(read, text):
    (series,) = read(text).series
    assert sorted(series.points) == POINTS
    assert [one.response for one in series.injections if one.amount == 0] == [1]
    assert series.values("response", "sample") == [300]


def test_worksheets_are_analytes_or_days(tmp_path):
    def read(**worksheets):
        return read_responses(workbook(tmp_path / "table.xlsx", worksheets))

    titled = read(Benzene=f"Linearity\n{PLAIN}", Toluene=f"Linearity\n{OTHER}", Notes="Flow,1.5")
    assert [series.name for series in titled.series] == ["Benzene", "Toluene"]
    assert "'Notes' has no known heading" in titled.warnings[0]
    (series,) = read(Day1=PLAIN, Day2=PLAIN.replace("01", "02")).series
    assert series.values("curve") == ["Day1"] * 12 + ["Day2"] * 12
    (series,) = read(Linearity=PLAIN, Accuracy=OTHER, Samples="Name,Area\nRiver,300").series
    assert (sorted(series.points), series.values("name", "sample")) == (POINTS, ["River"])


def test_the_reading_is_told_and_every_number_accounted_for(read):
    rows = wide("{level},{x},{a},{b},{c},{mean},,7")
    found = read(
        f"Flow,1.5\nNo,Conc (ppm),Inj 1,Inj 2,Inj 3,Mean,,\n{rows},0,1,2,,,,\nSlope,99.7\n"
    )
    assert found.understood == (
        "Read 'Conc (ppm)' as the amount; 'Inj 1', 'Inj 2' and 'Inj 3' as replicates.",
        "Found 4 levels from 1 to 8 ppm with 3 injections each, 2 blanks and no samples.",
    )
    for unused in "Flow 1.5", "Slope 99.7", "'No', 'Mean' and column H":
        assert unused in " ".join(found.warnings)


def test_a_check_standard_keeps_its_nominal_amount(read):
    text = "Conc,Area,Type,Dil.,IS area\n" + long("{x},{y},Cal,1,50") + "3,300,QC,1:10,48\n"
    check = read(text).series[0].injections[-1]
    assert (check.role, check.amount, check.nominal) == ("sample", None, 3)
    assert (check.dilution, check.internal_response) == (10, 48)


@pytest.mark.parametrize(
    ("text", "line", "column"),
    [(PLAIN + "8,8o0\n", 14, 2), ("Title\nConc,1,2,4\nArea,101,1g8,395\n", 3, 3)],
)
def test_an_error_knows_its_cell(read, text, line, column):
    with pytest.raises(InputError) as caught:
        read(text)
    assert (caught.value.cell.line, caught.value.cell.column) == (line, column)
