from chromasn.limits import Finding
from chromasn.report.chapters.remarks import left_unsaid, of_findings, said_once


def findings(**evidence):
    return [
        (name, of_findings(Finding("code", text, "Mend it.") for text in texts))
        for name, texts in evidence.items()
    ]


def texts(by_analyte, most=None):
    return [remark.text for remark in said_once(by_analyte, most)]


def test_one_analyte_is_not_named():
    assert texts(findings(A=["Bad."])) == ["Bad. Mend it."]


def test_what_holds_for_many_is_said_once():
    assert texts(findings(A=["Bad."], B=["Bad."])) == ["Both analytes: Bad. Mend it."]
    assert texts(findings(A=["Bad."], B=[], C=["Bad."])) == ["A and C: Bad. Mend it."]
    many = findings(Z=[], **{name: ["Bad."] for name in "ABCDEF"})
    assert texts(many, most=2) == ["A, B and 4 more: Bad. Mend it."]


def test_a_figure_is_laid_only_to_the_analyte_that_has_it():
    every = findings(A=["Off by 1."], B=["Off by 2."], C=["Off by 1."], D=[])
    assert texts(every) == ["A and C (likewise B): Off by 1. Mend it."]
    assert {name: [x.text for x in own] for name, own in left_unsaid(every).items()} == {
        "B": ["Off by 2."]
    }


def test_two_findings_of_one_kind_on_one_analyte_are_both_said():
    assert texts(findings(A=["In x.", "In y."])) == ["In x. Mend it.", "In y. Mend it."]


def test_another_remedy_or_severity_is_another_finding():
    kinds = ("A", "Dilute.", "warning"), ("B", "Wash.", "warning"), ("C", "Wash.", "note")
    every = [(name, of_findings([Finding("code", "Bad.", *kind)])) for name, *kind in kinds]
    assert len(said_once(every)) == 3
