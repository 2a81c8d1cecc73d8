"""One sequence, from its sheet to its verdicts.

`validation` is the way in, and `results` what comes out; the subpackages are its five steps.
`table_study` does the same for a table of responses, which has no chromatograms.
"""
