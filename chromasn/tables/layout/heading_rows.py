"""Which lines are headings, and one heading for each column where they take several lines."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise

from chromasn.formats.units import is_unit, key
from chromasn.tables.cells import as_text, is_amount_unit, is_void
from chromasn.tables.headings import IMPLIED, OF_AN_ANALYTE, UNNAMED, meaning_in, name_and_unit
from chromasn.tables.layout.grids import Line
from chromasn.tables.roles import purpose_in
from chromasn.tables.vocabulary import REGRESSION, SPELT, words_of

# Not the likes of "Ret.Time", "Std.Dev" or "n.a".
FILE_NAME = re.compile(
    r"(?<!\bn)(?<=[\w)\]])\.(?!(?:time|area|dev|no|conc|amt|vol|name|type|wt|ppm)$)[a-z]\w{0,3}$",
    re.IGNORECASE,
)
_CHANNEL = re.compile(r"[A-Z]+(?:_[A-Z]+)*_\d")  # Chromeleon's row of UV_VIS_1
_OWN_NAME = {*OF_AN_ANALYTE, "unknown", "mean", "label", "calculated", "statistic"}


@dataclass(frozen=True)
class Heading:
    text: str
    name: str
    unit: str


def kinds_in(line: Line, expected: Collection[str] = ()) -> dict[int, str]:
    """What each text would head. A column that the user has named may be the amount."""
    return {
        n: "amount" if key(text) in expected or key(name_and_unit(text)[0]) in expected else kind
        for n, text in line.texts.items()
        if not text.endswith(":") or len(line.filled) > 2 or n
        for kind in [meaning_in(text).kind]
    }


def without_side_note(line: Line) -> Line:
    """Up to a figure that stands beside the headings: "Conc, Area, , Slope, 99.8"."""
    for n in line.numbers:
        if n > 2 and n - 1 in line.texts and len(line.texts) > 2:
            label = set(words_of(line.texts[n - 1]))
            if label & REGRESSION or (line[n - 2] == "" and n + 1 not in line.numbers):
                return Line(line.number, [*line.cells[: n - 1], *[""] * len(line.cells[n - 1 :])])
    return line


def counts_replicates(line: Line) -> bool:
    """Whether its numbers are 1, 2, 3, perhaps several times over."""
    texts = [as_text(cell) for cell in line.numbers.values()]
    steps = (b == "1" or (a.isdigit() and b == str(int(a) + 1)) for a, b in pairwise(texts))
    return texts[:2] == ["1", "2"] and all(steps)


def weight_as_heading(line: Line, expected: Collection[str] = ()) -> tuple[bool, int]:
    """Whether it names the files or the amounts, and how many headings it has that are known."""
    line = without_side_note(line)
    if len(line.filled) < 2 or (line.numbers and not counts_replicates(line)):
        return False, 0
    files = sum(bool(FILE_NAME.search(text)) for text in line.texts.values())
    if is_unit_row(line) or 2 * files >= len(line.filled):
        return False, 0
    kinds = kinds_in(line, expected)
    if not {"file", "amount", "response", "mean"} & set(kinds.values()):
        return False, 0
    leading = [n for n, kind in kinds.items() if kind in ("file", "amount")]
    strong = any(not is_unit(line.texts[n]) for n in leading)
    return strong, sum(kind != "unknown" for kind in kinds.values())


def starts_another_table(line: Line, after_gap: bool, expected: Collection[str]) -> bool:
    """Among rows, a heading needs more to show: a remark such as "low conc" is none."""
    strong, known = weight_as_heading(line, expected)
    texts = line.texts.values()
    if not known or any(FILE_NAME.search(text) or is_void(text) for text in texts):
        return False
    kinds = kinds_in(line, expected)
    telling = [n for n, kind in kinds.items() if kind != "unknown" and not purpose_in(str(line[n]))]
    if strong:
        return len(telling) > 1 or kinds.get(min(line.filled)) in ("file", "amount")
    spelt = any(key(name_and_unit(line.texts[n])[0]) in SPELT for n in telling)
    return after_gap and (spelt or len(telling) > 1)


def is_unit_row(line: Line) -> bool:
    texts = [as_text(cell) for cell in line.filled.values() if not is_void(cell)]
    return bool(texts) and all(map(_is_unit_cell, texts))


def _is_unit_cell(text: str) -> bool:
    product = all(is_unit(part) or part == "counts" for part in re.split(r"\s?[*·]\s?", text))
    return product or ("*" in text and len(text) < 12) or text[0] + text[-1] in ("()", "[]")


def continues_headings(line: Line, headings: Line) -> bool:
    """Whether a line below the headings holds their units, replicates or analytes."""
    kinds = kinds_in(headings)
    own = {n: cell for n, cell in line.filled.items() if cell != headings[n]}  # else merged
    if not own or is_unit_row(Line(0, list(own.values()))):
        return True
    leading = [n for n, kind in kinds.items() if kind in ("file", "amount") and n in own]
    if line.numbers:
        stated = any(not _is_unit_cell(as_text(own[n])) for n in leading)
        return counts_replicates(line) and not stated and min(line.numbers) > 0
    if any(kinds[n] == "file" and len(set(own.values())) > 1 for n in leading):
        return False
    labels = [text for n, text in line.texts.items() if n in own and not _heads_numbers(text)]
    is_entry = any(FILE_NAME.search(text) or purpose_in(text) for text in labels)
    is_title = len(own) == 1 and min(own) == min(headings.filled)
    return not is_entry and not is_title and not all(map(is_void, own.values()))


def _heads_numbers(text: str) -> bool:
    """True of "Std conc" and "Std dev", but not of the name "Std 1"."""
    meaning = meaning_in(text)
    return meaning.kind in ("amount", "response", "statistic") and meaning.rank != UNNAMED


def tops_headings(line: Line, headings: Line) -> bool:
    """Whether the line above is needed to tell the headings apart, as with analytes' names."""
    texts = list(line.texts.values())
    if line.numbers or line.number + 1 < headings.number or any(t.endswith(":") for t in texts):
        return False
    if str(line)[0] == "#" or (line.is_lone_text and min(line.filled) <= min(headings.filled)):
        return False
    repeated = len(set(headings.filled.values())) < len(headings.filled)
    above, below = kinds_in(line), kinds_in(headings)
    missing = any(kind == "amount" and n < min(headings.filled) for n, kind in above.items())
    qualified = any({kind, below.get(n)} <= {"amount", "calculated"} for n, kind in above.items())
    unnamed = "response" in above.values() and "response" not in below.values()
    indented = min(line.filled) > min(headings.filled) and "file" not in below.values()
    return repeated or missing or qualified or (unnamed and indented)


def join_headings(lines: list[Line], main: Line) -> list[Heading]:
    """A heading with nothing to its right spans the headings below that space."""
    width = max(max(line.filled, default=-1) for line in lines) + 1
    rows = [[as_text(line[n]) for n in range(width)] for line in lines]
    if len(lines) > 1:
        rows = [row for row in rows if not all(_CHANNEL.fullmatch(t) for t in row if t)] or rows
    for upper, lower in pairwise(rows):
        for n in range(1, width):
            if not upper[n] and lower[n] and lower[n - 1] and not _is_unit_cell(lower[n]):
                upper[n] = upper[n - 1]
    headings = [_joined([row[n] for row in rows], as_text(main[n])) for n in range(width)]
    return _named_in_brackets(headings)


def _joined(parts: list[str], main: str) -> Heading:
    parts = [part for part in dict.fromkeys(parts) if part and (part == main or not is_void(part))]
    if len(parts) < 2:
        text = "".join(parts)
        return Heading(text := text.lstrip("# ") or text, *name_and_unit(text))
    names, units, shown = [], [], []
    for part in parts:
        bare = part != parts[0] and _is_unit_cell(part)
        name, unit = name_and_unit(f"({part.strip('()[]')})" if bare else part)
        names.append(name)
        units.append(unit)
        shown.append(f"({unit})" if bare and unit else part)
    own = name_and_unit(main)[0]
    spanned = SPELT.get(key(own), ("unknown",))[0] in _OWN_NAME or "IS" in " ".join(names)
    name = " ".join(filter(None, names)) if spanned or key(" ".join(names)) in SPELT else own
    return Heading(" ".join(shown), name, next(filter(None, reversed(units)), ""))


def _named_in_brackets(headings: list[Heading]) -> list[Heading]:
    """In "Area (toluene)" beside "Area (benzene)", the brackets hold no unit."""

    def is_name(one: Heading) -> bool:
        return bool(one.unit) and not _is_unit_cell(one.unit) and not is_amount_unit(one.unit)

    units = Counter(name for name, _ in {(key(h.name), h.unit) for h in headings if is_name(h)})
    return [
        Heading(one.text, f"{one.name} {one.unit}", "")
        if is_name(one) and units[key(one.name)] > 1
        else one
        for one in headings
    ]


def names_amount(text: str) -> bool:
    meaning = meaning_in(text)
    return (
        meaning.kind == "amount"
        and not meaning.replicate
        and (meaning.rank < IMPLIED or not is_unit(text))
    )
