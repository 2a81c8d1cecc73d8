"""What is to be measured: the method's analytes, or else the peaks that grow with the amount."""

from __future__ import annotations

from chromasn.errors import InputError, suggest
from chromasn.formats.units import key
from chromasn.method.settings import Method
from chromasn.study.identifying.identity import NAME_THEM, Target, by_growth, by_method
from chromasn.study.identifying.tracking import Track
from chromasn.study.sequence.series import Series
from chromasn.tables.sample_sheet import Sheet


def internal_standard(method: Method) -> str:
    """Its name as the method's analytes spell it; empty if there is none."""
    if not (wanted := method.study.internal_standard):
        return ""
    names = [analyte.name for analyte in method.analytes]
    if same := [name for name in names if key(name) == key(wanted)]:
        return same[0]
    cause = f"The internal standard, '{wanted}', is not among the method's analytes"
    raise InputError(cause, suggest(wanted, names) if names else NAME_THEM)


def choose(
    tracks: list[Track], series: Series, sheet: Sheet, method: Method, internal: str
) -> list[Target]:
    """The method's analytes; or, if it names only an internal standard, the peaks that grow."""
    named = by_method(method.analytes, tracks, series, sheet.amounts)
    if all(analyte.name == internal for analyte in method.analytes):
        rest = [track for track in tracks if not any(track is one.track for one in named)]
        columns = [
            c for c in sheet.amounts if not internal or key(c.analyte or "") != key(internal)
        ]
        return [*by_growth(rest, series, columns), *named]
    for target in named:
        if target.name != internal and not any(target.amounts):
            cause = f"There are no amounts of {target.name}"
            raise InputError(cause, f"Give the sheet a column headed '{target.name}'")
    return named
