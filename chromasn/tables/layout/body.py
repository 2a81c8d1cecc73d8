"""A table's own rows, apart from the statistics, titles and remarks among them."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from chromasn.formats.units import key
from chromasn.tables import vocabulary
from chromasn.tables.cells import ERROR, as_text, is_void, split_amount
from chromasn.tables.headings import meaning_in, meaning_of
from chromasn.tables.layout.blocks import Block, analyte_named
from chromasn.tables.layout.grids import TOP_ROWS, Line
from chromasn.tables.layout.heading_rows import FILE_NAME
from chromasn.tables.roles import purpose_in, purpose_stated
from chromasn.tables.vocabulary import MEAN, REGRESSION, REPLICATE, SPREAD, words_of

_SUMMARIES = MEAN | SPREAD | REGRESSION | {"total", "sum", "minimum", "maximum", "eot", "end"}
# These may also name a level or a replicate: LOQ, R2.
_MAY_SUMMARISE = {"lod", "loq", "dl", "ql", "r", "n", "min", "max", "count", "error", "sem", "se"}
_MAY_SUMMARISE |= {"rf", "bias", "recovery", "accuracy", "residual", "limit", "sigma", "range"}
_MAY_SUMMARISE |= {"σ", "sy", "syx"}
_WITH_SUMMARIES = vocabulary.FILLER | {"std", "standard", "area", "response", "relative", "rel"}
_WITH_SUMMARIES |= {"grand", "y", "r", "variation", "determination", "type", "wert", "overall"}
_WITH_SUMMARIES |= {"level", "cal", "peak", "height"}
_NO_ROLE = _SUMMARIES | {"error"}  # "Std dev" is no standard
_OF_A_LEVEL = MEAN | {"sd", "rsd", "stdev"}  # these may bear its number: "Std 2 mean"
_AFTER_A_MEAN = ("std", "s", "n", "sem", "se", "min", "max", "count")
_FREE_TEXT = ("note", "exclude", "analyte", "unit", "channel")


@dataclass
class Body:
    rows: list[Line] = field(default_factory=list)
    sections: list[str] = field(default_factory=list)  # for each row, the last title above it
    left_out: list[Line] = field(default_factory=list)


def sort_out(block: Block, exists: Callable[[str], bool]) -> Body:
    """`exists` tells whether a text names a file, in which case its row is always kept."""
    judge, body = _Judge(block, exists), Body()
    section, previous = "", block.heading_line
    in_footer = in_other_table = False
    for line in block.body:
        after_gap = line.number > previous.number + 1
        after_mean = not body.rows or body.rows[-1] is not previous
        in_other_table &= not (after_gap and previous.numbers)
        if judge.names_file(line):
            keep = True
        elif title := judge.title(line):
            keep, section = False, title
        else:
            in_other_table |= judge.heads_statistics(line, after_gap or in_footer)
            is_summary = judge.is_summary(line, after_mean and bool(body.rows), in_footer)
            keep = not (in_other_table or is_summary or judge.is_remark(line))
        if keep:
            body.rows.append(line)
            body.sections.append(section)
            judge.labels.update(map(key, line.texts.values()))
            in_footer &= not judge.is_full(line)
        else:
            body.left_out.append(line)
            in_footer |= not REGRESSION.isdisjoint(words_of(str(line)))
        previous = line
    _drop_footers(body, judge)
    return body


def _drop_footers(body: Body, judge: _Judge) -> None:
    """Lines at the end, set apart from the rows, whose text stands where an amount should."""
    fitted = [line.number for line in body.left_out if REGRESSION & set(words_of(str(line)))]
    start = len(body.rows)
    while start > 1 and judge.is_odd(body.rows[start - 1], max(fitted, default=2**31)):
        start -= 1
    while 0 < start < len(body.rows) and body.rows[start].number == body.rows[start - 1].number + 1:
        start += 1
    body.left_out = sorted([*body.left_out, *body.rows[start:]], key=lambda line: line.number)
    del body.rows[start:], body.sections[start:]


class _Judge:
    def __init__(self, block: Block, exists: Callable[[str], bool]) -> None:
        self.kinds = [meaning_of(one.name, one.unit).kind for one in block.headings]
        self.file, self.role = self._first("file"), self._first("role")
        self.amounts = [n for n, kind in enumerate(self.kinds) if kind == "amount"]
        measured = (n for n, kind in enumerate(self.kinds) if kind in ("response", "unknown"))
        top = block.body[:TOP_ROWS]
        self.response = next((n for n in measured if any(n in row.numbers for row in top)), None)
        # Under "Injection", among 1, 2 and 3, a word in any language is a statistic.
        self.counters = [
            n
            for n, one in enumerate(block.headings)
            if self.kinds[n] in ("label", "preparation")
            and REPLICATE.intersection(words_of(one.name))
            and {"1", "2"} <= {as_text(row[n]) for row in top}
        ]
        self.exists = exists
        self.labels: set[str] = set()  # the texts of the rows so far
        files = [as_text(line[self.file]) for line in block.body if len(line.filled) > 1]
        self.has_suffixes = any(map(FILE_NAME.search, files))

    def _first(self, kind: str) -> int | None:
        return self.kinds.index(kind) if kind in self.kinds else None

    def names_file(self, line: Line) -> bool:
        if not (text := as_text(line[self.file])):
            return False
        if FILE_NAME.search(text) and not str(line).startswith(("# ", "//")):
            return True
        return self.exists(text)

    def is_full(self, line: Line) -> bool:
        """Whether it has an amount and another number."""
        has_amount = not self.amounts or any(n in line.numbers for n in self.amounts)
        return has_amount and len(line.numbers) > 1

    def has_role(self, line: Line) -> bool:
        texts = [text for text in line.texts.values() if not _NO_ROLE & set(words_of(text))]
        return any(map(purpose_in, texts)) or bool(purpose_stated(as_text(line[self.role])))

    def title(self, line: Line) -> str:
        if line.numbers or self.is_remark(line) == "comment":
            return ""
        if not line.is_lone_text:
            return analyte_named(line)
        ((column, text),) = line.texts.items()
        is_file = column == self.file and not self.has_suffixes and " " not in text
        is_blank = column in self.amounts and split_amount(text)[0] == 0
        is_row = is_file or is_blank or ERROR.match(text) or text[0] == "<"
        return "" if is_row or _SUMMARIES & set(words_of(text)) else analyte_named(line) or text

    def is_remark(self, line: Line) -> str:
        first = as_text(line[min(line.filled)])
        is_data = first[1:].strip().isdigit() or ERROR.match(first) or is_void(first)
        if first.startswith(("#", "//")) and not is_data:
            return "comment"
        is_pair = first.endswith(":") and not self.is_full(line) and not self.has_role(line)
        beside = all(n >= len(self.kinds) for n in line.filled)
        return "remark" if is_pair or beside else ""

    def heads_statistics(self, line: Line, apart: bool) -> bool:
        """As "Observation, Predicted Y, Residuals" does in the output of Excel's regression."""
        kinds = {meaning_in(text).kind for text in line.texts.values()}
        is_text = not line.numbers and len(line.texts) > 1 and not self.has_role(line)
        words = set(words_of(str(line)))
        is_derived = bool(apart and kinds & {"statistic", "calculated"})
        return "linest" in words or (is_text and (is_derived or {"slope", "intercept"} <= words))

    def is_summary(self, line: Line, after_summary: bool, in_footer: bool) -> bool:
        if purpose_stated(as_text(line[self.role])) == "sample":
            return False
        last = len(self.kinds) if self.response is None else max([self.response, *self.amounts[:1]])
        for column, text in line.texts.items():
            # To the right of the responses, a label with a number after it is a note of its own.
            beside = column > last and column + 1 in line.numbers
            if beside or is_void(text) or column >= len(self.kinds):
                continue
            bare = re.sub(r"\(.*\)|n ?= ?\d+", "", text)
            words = {key(bare)} if key(bare) in _SUMMARIES else set(words_of(bare))
            plain = {word for word in words if not word.isdigit() or not words & _OF_A_LEVEL}
            if words & _SUMMARIES and plain <= _SUMMARIES | _WITH_SUMMARIES:
                return True
            if column in self.counters and not any(map(str.isdigit, bare)) and not purpose_in(text):
                return True
            if column > last or (self.kinds[column] in _FREE_TEXT and self.is_full(line)):
                continue
            if key(text) in _AFTER_A_MEAN and after_summary and key(text) not in self.labels:
                return True
            doubtful = in_footer or not (self.is_full(line) or self.has_role(line))
            if words & (_SUMMARIES | _MAY_SUMMARISE) and doubtful and self._may_label(text):
                return True
        return False

    def _may_label(self, text: str) -> bool:
        """R2 is a replicate after R1, and LOQ is a level if it has come before."""
        counted = key(text)[:1] in "rn" and key(text)[1:].isdigit() and self.labels & {"r1", "n1"}
        return not counted and key(text) not in self.labels

    def is_odd(self, line: Line, regression: int) -> bool:
        if self.names_file(line) or self.has_role(line) or self.is_full(line):
            return False
        if self.file is not None and "response" not in self.kinds:
            return not any(n in line.numbers for n in self.amounts) and self.has_suffixes
        texts = [line.texts[n] for n in self.amounts if n in line.texts]
        is_text = any(text[0].isalpha() and not is_void(text) for text in texts)
        return is_text or not line.numbers or (line.number > regression and bool(line.texts))
