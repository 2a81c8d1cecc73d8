"""How a table was understood, in words."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import groupby

from chromasn.tables.table import Column, Table

LISTED = 6  # more names than this are cut short
_CALLED = {"signal_to_noise": "S/N", "exclude": "exclusion", "include": "inclusion"}
_CALLED |= {"detected": "detection", "replicate": "replicates"}
_CALLED |= {"internal_response": "divisor"}


def listed(items: Iterable[object], most: int | None = None) -> str:
    texts = list(map(str, items))
    if most and len(texts) > most:
        texts[most - 1 :] = [f"{len(texts) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


def spans(numbers: Sequence[int], name: Callable[[int], str] = str) -> str:
    """Such as "3 to 5 and 9"."""
    runs = ([n for _, n in run] for _, run in groupby(enumerate(numbers), lambda p: p[1] - p[0]))
    return listed(name(r[0]) + f" to {name(r[-1])}" * (len(r) > 1) for r in runs)


def not_used(table: Table, reason: str) -> str:
    last = table.where(len(table.lines) - 1).rpartition(" ")[2]
    title = f" '{table.title}'" * bool(table.title)
    return f"The table{title} at {table.where(0)} to {last} was not used: {reason}."


def columns_read(used: Iterable[tuple[str, Column]], tables: Sequence[Table]) -> str:
    """Such as "Read 'Conc' as the amount; 'Inj 1' and 'Inj 2' as replicates."."""
    by_kind: dict[str, dict[object, str]] = defaultdict(dict)
    for kind, column in used:
        by_kind[kind][column.heading, column.number * (len(tables) == 1)] = str(column)
    parts: list[str] = []
    plain: list[str] = []
    for kind, names in by_kind.items():
        if [name.lower() for name in names.values()] == [f"'{kind}'"]:  # it says what it is
            plain += names.values()
        else:
            parts.append(f"{listed(names.values(), LISTED)} as {_called(kind, len(names))}")
    parts[:0] = [listed(plain)] * bool(plain)
    how = [f"from {len(tables)} tables"] * (len(tables) > 1)
    how += ["along the rows"] * any(table.transposed for table in tables)
    return f"Read {''.join(f'{one}, ' for one in how)}{'; '.join(parts)}."


def _called(kind: str, count: int) -> str:
    name = _CALLED.get(kind, kind.replace("_", " "))
    return name if kind == "replicate" else f"the {name}" if count == 1 else f"{name}s"


def design(roles: Sequence[str], amounts: Sequence[float | None], unit: str) -> str:
    """Such as "4 levels from 1 to 8 ppm with 3 injections each, 2 blanks and no samples"."""
    pairs = list(zip(roles, amounts, strict=True))
    levels = Counter(amount for role, amount in pairs if role == "standard" and amount)
    counts = Counter("blank" if role == "standard" and x == 0 else role for role, x in pairs)
    text = _counted(len(levels), "level")
    if levels:
        fewest, most = min(levels.values()), max(levels.values())
        span = f"from {min(levels):g} to " if len(levels) > 1 else "at "
        each = f"{fewest} to " * (fewest < most) + _counted(most, "injection")
        text += (
            f" {span}{f'{max(levels):g} {unit}'.strip()} with {each}{' each' * (len(levels) > 1)}"
        )
    others = [_counted(counts[role], role) for role in ("blank", "sample")]
    rarer = {"qc": "check standard", "confirmation": "confirmation"}
    others += [_counted(counts[role], name) for role, name in rarer.items() if counts[role]]
    return listed([text, *others])


def rows_read(designs: Mapping[str, str]) -> str:
    """The designs of the analytes, by their names. Those that are alike are told once."""
    alike = defaultdict(list)
    for name, text in designs.items():
        alike[text].append(name)
    parts = [
        text + f" for {listed(filter(None, names), LISTED)}" * any(names)
        for text, names in list(alike.items())[:LISTED]
    ]
    return f"Found {'; '.join(parts)}{'; and more' * (len(alike) > LISTED)}."


def _counted(count: int, noun: str) -> str:
    return f"{count or 'no'} {noun}{'s' * (count != 1)}"
