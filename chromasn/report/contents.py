"""One report in two lengths: the pages that are signed, and everything."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from chromasn.report.document import Block, Document, Heading

TITLE = "Detection and quantitation limits"


@dataclass(frozen=True)
class Part:
    signed: Sequence[Block]
    more: Iterable[Block] = ()  # gone through once, and only when it is needed
    name: str = ""  # of the chapter that `more` continues

    @cached_property
    def further(self) -> list[Block]:
        return list(self.more)


@dataclass(frozen=True)
class Contents:
    subtitle: str
    footer: str
    parts: Sequence[Part]

    def to_sign(self, appendix: bool = False) -> Document:
        blocks: list[Block] = []
        has_own_pages = False  # an analyte's, on which no other chapter may follow
        for part in self.parts:
            if part.signed and isinstance(top := part.signed[0], Heading):
                blocks += [replace(top, new_page=top.new_page or has_own_pages), *part.signed[1:]]
                has_own_pages = top.new_page
            else:
                blocks += part.signed
        for part in self.parts if appendix else ():
            if part.further and not (
                isinstance(top := part.further[0], Heading) and top.level == 1
            ):
                blocks.append(Heading(f"Appendix: {part.name}".strip(": "), new_page=True))
            blocks += part.further
        return self._document(blocks)

    def in_full(self) -> Document:
        return self._document(b for part in self.parts for b in (*part.signed, *part.further))

    def _document(self, blocks: Iterable[Block]) -> Document:
        return Document(TITLE, self.subtitle, self.footer, list(filter(None, blocks)))
