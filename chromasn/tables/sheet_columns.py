"""Which columns of a sample sheet hold its files and its amounts."""

from __future__ import annotations

from collections.abc import Sequence

from chromasn.errors import InputError
from chromasn.formats.paths import candidates
from chromasn.formats.units import conversion, is_unit, key
from chromasn.tables.amount_columns import choose_amount, implied_amounts
from chromasn.tables.cells import counts_up, is_amount_unit
from chromasn.tables.headings import IMPLIED, OF_AN_ANALYTE
from chromasn.tables.roles import purpose_stated
from chromasn.tables.row_columns import Known, known_columns, texts_of
from chromasn.tables.table import Column, Table
from chromasn.tables.vocabulary import AMOUNT, INTERNAL, SPREAD, words_of

READ = ("file", "unit", "role", "curve", "channel", "name", "exclude", "include", "note")
_FIGURES = ("rt", "tr", "n", "sd", "cv", "rf")
_NO_ANALYTE = SPREAD | INTERNAL | {"stock", "mother", "blank", "lod", "loq", "error", "min", "max"}


def sheet_columns(table: Table) -> Known:
    """Empower and Chromeleon name no files, but their exports are called after the injections."""
    known = known_columns(table)
    known.pop("channel", None)
    if channel := table.find("channel", "detector", "signal"):
        known["channel"] = channel
    if "name" in known:  # beside "Sample name", a plain "Name" has always been the one shown
        known["name"] = next((c for c in table.columns if key(c.name) == "name"), known["name"])
    if "file" not in known:
        for column in table.of_kind("name", "unknown", "label"):
            texts = [] if column.is_numeric else [text for text in column.texts if text][:10]
            if 2 * sum(bool(candidates(text, table.file.parent)) for text in texts) > len(texts):
                return known | {"file": column}
    return known


def amount_columns(table: Table, known: Known, analytes: Sequence[str]) -> dict[Column, str | None]:
    """The columns that hold amounts, with their analytes; None is every analyte."""
    named = {key(name): name for name in analytes}
    spare = [c for c in table.columns if c.heading and c not in map(known.get, READ)]
    own: dict[Column, str] = {}
    for column in spare:
        meaning = column.meaning
        bare = key(column.name).removeprefix("amount").removesuffix("amount").removesuffix("conc")
        if name := named.get(key(column.name)) or named.get(bare):
            own[column] = name
        elif meaning.kind == "amount" and meaning.analyte:
            own[column] = named.get(key(meaning.analyte), meaning.analyte)
    common = [c for c in spare if c.meaning.kind == "amount" and c not in own]
    if own:  # beside "Toluene amount", "Analyte amount" is one more
        own |= {c: "Analyte" for c in common if "analyte" in words_of(c.name)}
        common = [column for column in common if column not in own]
    if all(column.meaning.rank == IMPLIED or len(column.name) == 1 for column in common):
        bare_names = _bare_names(table, known, [c for c in spare if c not in own])
        own |= {column: column.name for column in bare_names}
        common = [] if own else common or _last_resorts(table, known)
    holders: dict[Column, str | None] = {_common(table, common): None} if common else {}
    for name in dict.fromkeys(own[column] for column in table.columns if column in own):
        holders[choose_amount(table, [column for column in own if own[column] == name])] = name
    return holders


def _common(table: Table, rivals: list[Column]) -> Column:
    try:
        return choose_amount(table, rivals)
    except InputError:
        if all(key(column.name) in map(key, AMOUNT) for column in rivals):
            return table.require(*AMOUNT)  # "amount" is the sheet's own word, and goes first
        raise


def _bare_names(table: Table, known: Known, spare: list[Column]) -> list[Column]:
    """Numbers under an unknown name are an analyte's amounts, unless they behave otherwise."""
    roles = texts_of(table, known, "role")
    blanks = [row for row, role in enumerate(roles) if purpose_stated(role) == "blank"]

    def may_be_amounts(column: Column) -> bool:
        words, kind = set(words_of(column.name)), column.meaning.kind
        # A short name may be an element or a letter, whatever else it could mean: Sn, Se, X.
        is_symbol = 0 < len(column.name) < 3 and kind in (*OF_AN_ANALYTE, "statistic")
        is_name = kind in ("unknown", "analyte") or (is_symbol and key(column.name) not in _FIGURES)
        if is_name and is_amount_unit(column.unit):
            return True
        if _is_concentration(column.unit):  # whatever words its name has
            return kind in ("label", "statistic", "response") and not words & _NO_ANALYTE
        other_unit = is_unit(column.unit) or column.unit in ("nm", "°C", "bar", "psi")
        is_level = "level" in known and column.rough == known["level"].rough
        is_plain = is_name and not other_unit and not is_level
        return is_plain and not any(column.rough[row] for row in blanks)

    found = [column for column in spare if column.is_numeric and may_be_amounts(column)]
    sequence = "level" in known or "injection_volume" in known  # these are full of settings
    likely = [c for c in found if c.unit or (c.varies and not counts_up(c.cells))]
    if sequence or any(column.unit for column in found):
        return likely
    return [c for c in found if c.varies] or found


def _is_concentration(unit: str) -> bool:
    return is_amount_unit(unit) and unit != "%" and not conversion(unit, "g")


def _last_resorts(table: Table, known: Known) -> list[Column]:
    """To a data system, "Sample amount" is the sample's weight. To a chemist it may not be."""
    weight = known.get("weight")
    typed = not {"level", "multiplier", "internal_amount"} & known.keys()
    if weight and typed and weight.varies and key(weight.name) in ("sampleamount", "mass"):
        return [weight]
    return implied_amounts(table, "level")
