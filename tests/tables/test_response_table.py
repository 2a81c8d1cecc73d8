"""However a table is laid out, it gives the limits of its numbers or says what is wrong."""

import pytest

from chromasn import InputError, estimate_limits
from chromasn.method.settings import Method
from chromasn.study.table_study import Checks, evaluate_table

AMOUNTS = [1, 2, 4, 8, 16]
FIRST, SECOND = [11, 19, 42, 79, 161], [9, 22, 39, 83, 158]
ROWS = list(zip(AMOUNTS * 2, FIRST + SECOND, strict=True))
LOD = estimate_limits(AMOUNTS * 2, FIRST + SECOND).recommended.lod


def lines(heading, pattern):
    return "\n".join(
        [heading, *(pattern.format(n=n, x=x, y=y, z=3 * y) for n, (x, y) in enumerate(ROWS, 1))]
    )


def side_by_side(heading):
    rows = zip(AMOUNTS, FIRST, SECOND, strict=True)
    return "\n".join([heading, *(f"{x},{a},{b},{(a + b) / 2},1.5" for x, a, b in rows)])


PLAIN = lines("amount,area", "{x},{y}")


@pytest.fixture
def evaluate(tmp_path):
    def run(text, checks=None, **columns):
        (tmp_path / "table.csv").write_text(text, "utf-8")
        return evaluate_table(tmp_path / "table.csv", Method(), checks or Checks(), **columns)

    return run


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (PLAIN, ""),
        (lines("Peak Area;Conc. (µg/mL)", "{y},0;{x},0"), ""),
        (lines("Std conc\tResponse", "{x}\t{y}"), ""),
        (lines("µg/mL,y", "{x},{y}"), ""),
        (lines("", "{x} {y}"), "no headings"),
        (
            lines("S/N,Level (%),Height,Area %,Area", "{n},{x},{n},50,{y}"),
            "'S/N', 'Height' and 'Area %'",
        ),
        (lines("amount,area,IS area,area ratio", "{x},{n},5,{y}"), "'area ratio' as the response"),
        (side_by_side("amount,Inj 1,Inj 2,Mean,% RSD"), "as replicates"),
        (side_by_side("amount,Day 1,Day 2,Mean area,SD"), "as replicates"),
        (lines("amount,Mean area", "{x},{y}"), "means"),
        (lines("amount,area,exclude", "{x},{y},") + "\n4,400,air bubble", "air bubble"),
    ],
)
def test_layouts_of_one_analyte(evaluate, text, warning):
    study = evaluate(text)
    (analyte,) = study.analytes
    assert analyte.limits.recommended.lod == pytest.approx(LOD)
    assert warning in " ".join([*study.understood, *study.warnings])
    assert bool(warning) == bool(study.warnings)


@pytest.mark.parametrize(
    "text",
    [
        lines("No,amount,Toluene,Styrene", "{n},{x},{y},{z}"),
        lines("amount,Toluene peak area,Area Styrene", "{x},{y},{z}"),
        lines("amount,Area (Toluene),Area (Styrene)", "{x},{y},{z}"),
        lines("Toluene conc,Toluene area,Styrene conc,Styrene area", "{x},{y},{x},{z}"),
        lines("Compound,amount,area", "Toluene,{x},{y}\nStyrene,{x},{z}"),
    ],
)
def test_several_analytes(evaluate, text):
    toluene, styrene = evaluate(text).analytes
    assert (toluene.name, styrene.name) == ("Toluene", "Styrene")
    assert styrene.limits.recommended.lod == pytest.approx(LOD)
    assert styrene.limits.fits["ols"].slope == pytest.approx(3 * toluene.limits.fits["ols"].slope)


def test_an_analytes_signal_to_noise_is_not_lent_to_another(evaluate):
    toluene, styrene = evaluate(
        lines("amount,Toluene,Styrene,Toluene S/N", "{x},{y},{z},{y}")
    ).analytes
    assert toluene.limits["signal-to-noise"].applies
    assert not styrene.limits["signal-to-noise"].applies


def test_names_that_may_be_analytes_are_not_pooled_quietly(evaluate):
    study = evaluate(lines("Matrix,amount,area", "Toluene,{x},{y}\nStyrene,{x},{y}.5"))
    assert "Styrene and Toluene in 'Matrix' were pooled" in study.warnings[0]


def test_columns_can_be_named(evaluate):
    study = evaluate(
        lines("Amount,Known,Area,Counts", "{n},{x},{n},{y}"), amount="Known", response="counts"
    )
    assert study.analytes[0].limits.recommended.lod == pytest.approx(LOD)


def test_samples_and_confirmations_stay_out_of_the_line(evaluate):
    extra = "\n,100,sample,lot 7\n,n.d.,sample,lot 8" + "".join(
        f"\n2,{y},confirmation," for y in (17, 20, 23)
    )
    study = evaluate(lines("amount,area,role,name", "{x},{y},,") + extra)
    (analyte,) = study.analytes
    assert analyte.limits.recommended.lod == pytest.approx(LOD)
    assert analyte.samples[0].quantity.amount == pytest.approx(10, 0.01)
    assert (analyte.samples[1].name, analyte.samples[1].quantity) == ("lot 8", None)
    (check,) = analyte.confirmations
    assert (check.limit, check.rsd, study.passed) == ("loq", pytest.approx(15), False)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (lines("Level,area", "{x},{y}"), "no 'amount' column"),
        (lines("amount,note", "{x},fine"), "no 'response' column"),
        (lines("amount,nominal,area", "{n},{x},{y}"), "name one with --amount"),
        (PLAIN + "\n,50", "line 12: The amount is missing"),
        (PLAIN + "\n-1,50", "line 12: The amount is negative"),
        (PLAIN + "\n1,<5", "line 12, column 'area': '<5' is not a number"),
        (lines("amount,area,role", "{x},{y},blank"), "line 2: This blank has an amount"),
        (lines("amount,area,unit", "{x},{y},ng") + "\n1,9,mM", "'mM' cannot be converted"),
        (lines("amount,area,unit", "{x},{y},mM") + "\n3.1o,9,mM", "line 12, column 'amount'"),
        (lines("analyte,amount,area", "A,{x},{y}") + "\n,1,9", "line 12: The analyte is missing"),
        (
            "amount,A,B\n1,11,90\n2,19,61\n4,42,30",
            "table.csv, B: The response does not rise",
        ),
    ],
)
def test_faults_are_named_with_their_place(evaluate, text, message):
    with pytest.raises(InputError, match=message):
        evaluate(text)


def test_a_claim_needs_injections(evaluate):
    with pytest.raises(InputError, match="no injection at 3"):
        evaluate(PLAIN, Checks(loq=3))
