"""Fonts for the characters that DejaVu Sans lacks, such as Chinese, Japanese and Korean ones."""

from __future__ import annotations

import re
import warnings
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from chromasn.errors import OutputWarning

if TYPE_CHECKING:
    from matplotlib.figure import Figure

OWN = "DejaVu Sans"  # it comes with matplotlib, so every installation has it
# Tried first, as a computer may have a thousand: parts of the usual files' names on each system.
LIKELY = "msyh", "yugoth", "meiryo", "malgun", "pingfang", "hiragino", "gothic", "cjk", "wqy"
EXAMPLES = 6
# Latin, Greek and Cyrillic letters and the usual signs, which need no look into the font.
SURE = re.compile("[ -ɏΑ-ΡΣ-ώЀ-ӿ‐-‧‰⁰⁴-₎←-⇿∀-⋿]")


def own_folder() -> Path:
    """Found without loading matplotlib, which takes longer than a report."""
    spec = find_spec("matplotlib")
    folder = Path((spec and spec.origin) or "").with_name("mpl-data")
    if not folder.is_dir():  # as Linux distributions package it
        import matplotlib

        folder = Path(matplotlib.get_data_path())
    return folder / "fonts" / "ttf"


def extra_fonts(text: str) -> list[str]:
    """The installed font files that `text` needs. It warns of characters that none of them has."""
    lacking = {ord(c) for c in set(text) if c.isprintable() and not SURE.match(c)}
    if lacking:
        lacking -= _characters(str(own_folder() / "DejaVuSans.ttf"))
    files = []
    for file in _installed() if lacking else ():
        if found := lacking & _characters(file):
            files.append(file)
            if not (lacking := lacking - found):
                break
    if lacking:
        some = " ".join(map(chr, sorted(lacking)[:EXAMPLES]))
        message = (
            f"No font on this computer has {some}, so PDF files and pictures show boxes instead. "
            "Install one that does, such as Noto Sans CJK."
        )
        warnings.warn(message, OutputWarning, stacklevel=1)
    return files


def supply_fonts(figure: Figure) -> None:
    """Let each text of a figure fall back on the fonts that it needs."""
    from matplotlib.font_manager import fontManager
    from matplotlib.text import Text

    texts = [text for text in figure.findobj(Text) if not text.get_text().isascii()]
    files = extra_fonts("".join(text.get_text() for text in texts))
    for file in set(files) - {font.fname for font in fontManager.ttflist}:
        fontManager.addfont(file)  # installed since matplotlib made its list
    families = [next(f.name for f in fontManager.ttflist if f.fname == file) for file in files]
    for text in texts if families else ():
        text.set_fontfamily([OWN, *families])


@cache
def _installed() -> list[str]:
    from matplotlib.font_manager import findSystemFonts

    # The "last resort" font has a box for every character.
    files = sorted(file for file in findSystemFonts() if "lastresort" not in file.lower())
    return sorted(files, key=lambda file: not any(part in file.lower() for part in LIKELY))


@cache
def _characters(file: str) -> frozenset[int]:
    from matplotlib.ft2font import FT2Font

    with suppress(OSError, RuntimeError, ValueError):
        if (font := FT2Font(file)).scalable:
            return frozenset(font.get_charmap())
    return frozenset()
