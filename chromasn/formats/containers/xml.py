"""XML as a stream of chosen elements, with no entities and no network."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from chromasn.errors import InputError
from chromasn.formats.size_limits import MOST_DEPTH, MOST_ELEMENTS, within

CHUNK = 1 << 20  # bytes


def elements(data: bytes, whole: Collection[str], bare: Collection[str] = ()) -> Iterator[Element]:
    """Elements by their names without prefix: `whole` with all inside, `bare` with attributes."""
    chooser = _Chooser(whole, bare)
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = chooser.start, chooser.end
    parser.CharacterDataHandler = chooser.text
    parser.EntityDeclHandler = parser.AttlistDeclHandler = _refuse_declaration
    for at in range(0, len(data), CHUNK):
        parser.Parse(data[at : at + CHUNK], at + CHUNK >= len(data))
        yield from chooser.done
        chooser.done.clear()


def _refuse_declaration(*_: object) -> None:
    raise InputError(
        "The XML declares entities or default values, which could expand without limit",
        "Convert the run again; no data system writes them",
    )


class _Chooser:
    def __init__(self, whole: Collection[str], bare: Collection[str]) -> None:
        self.whole, self.bare = whole, bare
        self.done: list[Element] = []
        self.builder: TreeBuilder | None = None
        self.depth = self.built_from = self.built = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, self.depth = tag.rpartition(":")[2], self.depth + 1
        within(self.depth, MOST_DEPTH, "levels of nesting")
        if not self.builder and tag in self.whole:
            self.builder, self.built_from, self.built = TreeBuilder(), self.depth, 0
        if self.builder:
            self.built += 1
            within(self.built, MOST_ELEMENTS, "XML elements inside one")
            self.builder.start(tag, attributes)
        elif tag in self.bare:
            self.done.append(Element(tag, attributes))

    def text(self, text: str) -> None:
        if self.builder:
            self.builder.data(text)

    def end(self, tag: str) -> None:
        if self.builder:
            element = self.builder.end(tag.rpartition(":")[2])
            if self.depth == self.built_from:
                self.done.append(element)
                self.builder = None
        self.depth -= 1
