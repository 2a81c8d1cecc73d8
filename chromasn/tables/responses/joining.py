"""Several tables: are they analytes, days, the samples, or one table continued?"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from statistics import fmean

from chromasn.formats.units import conversion
from chromasn.tables.responses.analytes import GROUP_LEVELS
from chromasn.tables.responses.replicates import agree
from chromasn.tables.responses.rows import Part
from chromasn.tables.responses.series import Series
from chromasn.tables.summary import not_used
from chromasn.tables.titles import curve_in, name_in

COPY = 0.005  # a table of means repeats the means of another to this share, for all its rounding


def join(parts: list[Part], notes: list[str]) -> list[Series]:
    """One series for each analyte, in the order of the file."""
    parts = [p for n, p in enumerate(parts) if not _is_copy(p, parts[:n], parts[n + 1 :], notes)]
    calibrating = [part for part in parts if part.series.levels] or parts
    found: dict[str, Series] = {}
    homes: list[tuple[Part, Series]] = []
    named = _named(calibrating)
    has_calibration = any(len(part.series.levels) >= GROUP_LEVELS for part in calibrating)
    for part, (name, curve) in zip(calibrating, named, strict=True):
        alone = [own for own, _ in named].count(name) == 1 and not part.series.name
        if alone and has_calibration and len(part.series.levels) < 2:
            notes.append(not_used(part.table, "it has only one level"))
            continue
        series = found.setdefault(name.casefold(), replace(part.series, name=name, injections=[]))
        earlier = [p for p, own in homes if own is series and not curve]
        if earlier:
            _check_continues(earlier[-1], part, notes)
        _extend(series, part, curve)
        homes.append((part, series))
    for part in parts:
        if not any(part is own for own in calibrating):
            if home := _home(part, homes):
                _extend(home, part, None)
            elif part.series.name:
                notes.append(f"The rows of {part.series.name} were not used: it has no standard.")
            else:
                notes.append(not_used(part.table, "nothing tells which analyte it is of"))
    return list(found.values())


def _is_copy(part: Part, before: list[Part], after: list[Part], notes: list[str]) -> bool:
    """Tables are often repeated for a plot, whole or as their means."""
    points = part.series.points
    for other in [*before, *after] if len(points) >= GROUP_LEVELS else []:
        if other.table is part.table or part.series.name not in ("", other.series.name):
            continue
        theirs = other.series.points
        is_shorter = len(points) < len(theirs)
        is_same = set(points) <= set(theirs) and (is_shorter or any(other is p for p in before))
        if is_same or (is_shorter and all(_is_mean(x, y, theirs) for x, y in points)):
            notes.append(not_used(part.table, "it repeats another table, or its means"))
            return True
    return False


def _is_mean(amount: float, response: float, points: list[tuple[float, float]]) -> bool:
    level = [y for x, y in points if x == amount]
    return bool(level) and abs(fmean(level) - response) <= COPY * abs(response)


def _named(parts: list[Part]) -> list[tuple[str, str | None]]:
    """Each part's analyte and curve, from as few of its titles as tell the parts apart."""
    titles = [(p.section or p.table.title, p.table.title, p.table.worksheet) for p in parts]
    for n, part in enumerate(parts):  # a remark among the rows is no title
        first = next(
            p for p in parts if p.table is part.table and p.series.name == part.series.name
        )
        if not first.section and not curve_in(part.section) and _continue(first, part):
            titles[n] = (part.table.title, *titles[n][1:])
    varying = [n for n in range(3) if len({own[n] for own in titles}) > 1]
    labels = [list(dict.fromkeys(own[n] for n in varying if own[n])) for own in titles]
    curves = [curve_in(*own) for own in labels]
    names = [list(dict.fromkeys(filter(None, map(name_in, own)))) for own in labels]
    schemes: list[Callable[[list[str]], str]] = [
        lambda _: "",
        lambda own: "".join(own[:1]),
        ", ".join,
    ]
    for scheme in schemes:
        called = [_called(p.series.name, scheme(own)) for p, own in zip(parts, names, strict=True)]
        keys = list(zip(called, curves, strict=True))
        # Parts may share a key only if they have the same names to choose from.
        pairs = {(one, tuple(own)) for one, own in zip(keys, names, strict=True)}
        unnamed = {tuple(own) for name, own in zip(called, names, strict=True) if not name}
        if len(pairs) == len(set(keys)) and len(unnamed) < 2:
            break
    return keys


def _called(analyte: str, title: str) -> str:
    return f"{analyte} ({title})" if analyte and title else analyte or title


def _continue(first: Part, second: Part) -> bool:
    """Whether both could lie on one line."""
    short = min(len(first.series.levels), len(second.series.levels)) < 2
    factor = conversion(
        second.series.unit or first.series.unit, first.series.unit or second.series.unit
    )
    return short or agree(first.series.sensitivity * (factor or 1), second.series.sensitivity)


def _check_continues(first: Part, second: Part, notes: list[str]) -> None:
    """Headings repeat at the top of a page, and a low range may have a table of its own."""
    one, other = first.table, second.table
    adjoins = one.worksheet == other.worksheet and 0 < other.lines[0] - one.lines[-1] <= 2
    new_levels = len(first.series.levels & second.series.levels) < 2
    if not _continue(first, second) or not (
        one is other or adjoins or new_levels or first.series.name
    ):
        raise other.error(
            0,
            "A second table starts here. It may be another analyte, or more of the first",
            "Write each analyte's name above its table, or 'Day 1' and 'Day 2' for one analyte's "
            "curves. Or else make one table of them",
        )
    if one is not other:
        notes.append(f"The table at {other.where(0)} was read as more of the one before it.")


def _home(part: Part, homes: list[tuple[Part, Series]]) -> Series | None:
    """The analyte of a table of samples or blanks."""
    name = part.series.name.casefold()
    above = [(p, s) for p, s in homes if p.table is part.table]
    titled = f"{part.section} {part.table.title} {part.table.worksheet}".casefold()
    for fitting in (
        [s for p, s in homes if name and name in (p.series.name.casefold(), s.name.casefold())],
        [s for _, s in homes if not name and s.name and s.name.casefold() in titled],
        [s for p, s in above if not name],
        [s for p, s in homes if not name and p.table.worksheet == part.table.worksheet],
        [s for _, s in homes if not name],
    ):
        if len({id(series) for series in fitting}) == 1:
            return fitting[0]
    return None


def _extend(series: Series, part: Part, curve: str | None) -> None:
    own = part.series.unit
    series.unit = series.unit or own
    factor = conversion(own or series.unit, series.unit)
    if factor is None and any(one.amount or one.nominal for one in part.series.injections):
        cause = f"The amounts are in both '{series.unit}' and '{own}'"
        raise part.table.error(0, cause, "Give them in one unit")

    def converted(amount: float | None) -> float | None:
        return float(f"{amount * factor:.15g}") if amount and factor and factor != 1 else amount

    series.injections += [
        replace(
            one,
            amount=converted(one.amount),
            nominal=converted(one.nominal),
            curve=one.curve or curve,
        )
        for one in part.series.injections
    ]
