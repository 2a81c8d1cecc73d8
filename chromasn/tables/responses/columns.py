"""Which columns of a table hold the responses, and which others go with each."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace

from chromasn.formats.units import AXIS_UNITS, conversion, key
from chromasn.tables.amount_columns import choose_amount, implied_amounts
from chromasn.tables.cells import counts_up, is_amount_unit
from chromasn.tables.headings import BARE_NAME, BARE_RATIO, OF_AN_ANALYTE, RATIO, UNNAMED, Meaning
from chromasn.tables.preparation import FIGURES_OF_STANDARD
from chromasn.tables.responses.replicates import (
    Responses,
    as_replicates,
    check_replicates,
    columns_agree,
)
from chromasn.tables.row_columns import Known
from chromasn.tables.table import Column, Table
from chromasn.tables.vocabulary import REPLICATE


@dataclass(frozen=True)
class Readout:
    """One column of responses, with its amounts, S/N and so on, by their kinds."""

    meaning: Meaning
    columns: Known
    is_replicate: bool  # it has others of its analyte beside it
    needs_dividing: bool = False  # by the internal standard's response


def choose_columns(
    table: Table, known: Known, amount: str | None, response: str | None
) -> list[Readout]:
    """None if no column holds responses. `amount` and `response` are the user's choice."""
    if len(table.columns) == 2 and not any(column.heading for column in table.columns):
        both = dict(zip(("amount", "response"), table.columns, strict=True))
        return [Readout(Meaning("response"), both, False)]
    named = table.find(amount) if amount else None
    amounts = [named] if named else [] if amount else _amounts(table, known)
    if response:
        same = [column for column in table.columns if column.heading == response]
        chosen = same or filter(None, [table.find(response)])
        found = {column: Meaning("response", rank=_rank_as_chosen(column)) for column in chosen}
        groups = [found] if found else []
    else:
        groups = _responses(table, known, amounts)
    readouts = []
    for group in groups:
        divisors = {} if response else _divisors(table, group)
        for column, meaning in group.items():
            own = {"response": column}
            rivals = _serving([c for c in amounts if c not in group], meaning, len(groups), True)
            if rivals:
                own["amount"] = choose_amount(table, rivals, column, ", or name one with --amount")
            for kind in (*OF_AN_ANALYTE[2:], *FIGURES_OF_STANDARD):
                shared = kind in FIGURES_OF_STANDARD or len(groups) == len(group) == 1
                others = [c for c in table.of_kind(kind) if _is_sound(c)]
                if serving := _serving(others, meaning, len(groups), shared):
                    own[kind] = serving[0]
            if column in divisors:
                own["internal_response"] = divisors[column]
            readouts.append(Readout(meaning, own, len(group) > 1, column in divisors))
    return readouts


def is_ratio(table: Table, response: Meaning) -> bool:
    """A data system's "Response" beside an "IS Area" is one, but not beside an "IS Response"."""
    names = [key(column.name) for column in table.of_kind("internal_response")]
    if response.rank < RATIO:
        return any("resp" not in name for name in names)
    return response.rank == RATIO


def _divisors(table: Table, group: Responses) -> dict[Column, Column]:
    """The internal standard's response for each replicate, unless the table leaves that open."""
    column, meaning = next(iter(group.items()))
    standards = [one for one in table.of_kind("internal_response") if any(one.rough)]
    is_height = "height" in key(column.name)
    standards = [one for one in standards if ("height" in key(one.name)) == is_height] or standards
    if len(standards) != len(group) or meaning.kind != "response" or is_ratio(table, meaning):
        return {}
    return dict(zip(group, standards, strict=True))


def _rank_as_chosen(column: Column) -> int:
    rank = column.meaning.rank if column.meaning.kind == "response" else UNNAMED
    return RATIO if rank == BARE_RATIO else rank


def _amounts(table: Table, known: Known) -> list[Column]:
    """Those headed so. Else those with an amount's unit, as "Toluene (ppm)" beside "Area"."""
    headed = [column for column in table.of_kind("amount") if not _is_text(column)]
    measured = {key(column.meaning.analyte) for column in table.of_kind("response", "mean")}
    with_unit = [c for c in table.of_kind("unknown") if is_amount_unit(c.unit) and c.is_numeric]
    own = [column for column in with_unit if key(column.name) in measured]
    by_mass = [c for c in table.of_kind("weight") if key(c.name) in ("mass", "sampleamount")]
    typed = "level" not in known and "multiplier" not in known
    return (
        [*headed, *own]
        or (with_unit if measured else with_unit[:1])
        or implied_amounts(table, "level", "name", "label", "unknown")
        or [column for column in by_mass if typed and column.varies]
        or table.of_kind("amount")
    )


def _is_text(column: Column) -> bool:
    return any(column.texts) and not any(value is not None for value in column.rough)


def _responses(table: Table, known: Known, amounts: list[Column]) -> list[Responses]:
    """For each analyte: its replicates side by side, else its one response, else its mean."""
    found = as_replicates(table, _candidates(table, known, amounts))
    groups: dict[tuple[str, int], Responses] = defaultdict(dict)
    for column, meaning in found.items():
        groups[key(meaning.analyte), meaning.rank][column] = meaning
    for (analyte, rank), group in sorted(groups.items()):  # "Area Inj 1, Inj 2, Inj 3"
        bare = groups.get((analyte, UNNAMED), {}) if rank < UNNAMED else {}
        tags = [meaning.replicate for meaning in (group | bare).values()]
        if bare and all(tags) and len(set(tags)) == len(tags):
            group.update(groups.pop((analyte, UNNAMED)))
    best: dict[str, tuple[tuple[bool, int], Responses]] = {}
    for (analyte, rank), group in groups.items():
        merit = len(group) == 1 and rank > RATIO, rank
        if analyte not in best or merit < best[analyte][0]:
            best[analyte] = merit, group
    if plain := best.pop("", None):
        rank = plain[0][1]
        named = {
            name: one for name, one in best.items() if one[0] < plain[0] and rank != BARE_RATIO
        }
        best = named or {"": plain}
    chosen = [g for (_, rank), g in best.values() if rank < BARE_NAME] or [
        g for _, g in best.values()
    ]
    for group in chosen:
        check_replicates(table, group)
    means = {key(c.meaning.analyte): c for c in reversed(table.of_kind("mean")) if c.is_numeric}
    only_bare = all(meaning.rank == BARE_NAME for group in chosen for meaning in group.values())
    most = max((len(set(column.rough)) for group in chosen for column in group), default=0)
    # Beside a mean for each row, a lone column of unknown name is no injection.
    if only_bare and len(chosen) < 2 and any(len(set(c.rough)) >= most for c in means.values()):
        return [{column: column.meaning} for column in reversed(means.values())]
    return chosen


def _candidates(table: Table, known: Known, amounts: list[Column]) -> Responses:
    found: Responses = {}
    before = None
    for column in table.columns:
        meaning = column.meaning
        if column in amounts or column in known.values() or _is_text(column):
            before = None
        elif meaning.kind == "response":
            has_standard = "internal_response" in known and meaning.rank == BARE_RATIO
            found[before := column] = replace(meaning, rank=RATIO) if has_standard else meaning
        elif meaning.kind == "unknown" and _may_be_responses(column):
            found[before := column] = replace(meaning, kind="response")
        elif not column.heading and before and _continues(column, before):  # a merged heading
            found[column] = found.setdefault(before, Meaning("response", rank=UNNAMED))
            before = column
        else:
            before = column if key(column.name) in REPLICATE else None
    # A data system exports its columns whether or not the method fills them.
    varying = {key(meaning.analyte) for column, meaning in found.items() if column.varies}
    return {
        column: meaning
        for column, meaning in found.items()
        if column.varies
        or not varying
        or (meaning.replicate and any(column.texts))
        or (meaning.analyte and meaning.rank < BARE_NAME and key(meaning.analyte) not in varying)
    }


def _may_be_responses(column: Column) -> bool:
    other_unit = key(column.unit) in AXIS_UNITS or conversion(column.unit, "L")
    is_serial = len(column.cells) > 2 and counts_up(column.cells)
    return column.is_numeric and not other_unit and not is_serial


def _continues(column: Column, before: Column) -> bool:
    adjoins = column.number == before.number + 1
    return adjoins and column.is_numeric and column.varies and columns_agree([before, column])


def _is_sound(column: Column) -> bool:
    """In many countries, S/N above 1, 2, 3... is the serial number. "Found" may be an amount."""
    if column.meaning.kind == "detected":
        return set(column.rough) <= {None, 0, 1}
    return column.meaning.kind != "signal_to_noise" or not counts_up(column.cells)


def _serving(columns: list[Column], response: Meaning, analytes: int, shared: bool) -> list[Column]:
    """Those that go with a response: its analyte's own, else any that may be `shared`."""
    columns = [c for c in columns if c.meaning.replicate in ("", response.replicate)]
    if paired := [column for column in columns if column.meaning.replicate]:
        # "Conc 1" beside a plain "Conc" may have been calculated, so both are weighed.
        columns, shared = columns if paired[0].meaning.kind == "amount" else paired, True
    own = [
        c for c in columns if response.analyte and key(c.meaning.analyte) == key(response.analyte)
    ]
    plain = [column for column in columns if not column.meaning.analyte]
    if own and (shared or not response.replicate):
        return own
    # "Toluene conc" serves a plain "Area", and "Mix conc" serves every analyte.
    alone = len({key(column.meaning.analyte) for column in columns}) == 1
    is_amount = all(column.meaning.kind in ("amount", "unknown") for column in columns)
    lent = columns if analytes == 1 or (alone and is_amount) else []
    return (plain or lent) if shared else []
