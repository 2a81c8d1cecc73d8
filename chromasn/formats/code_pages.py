"""Which Windows code page some text is in: the one in which it looks most like a language.

General detectors go by the frequencies of letters, and so need sentences. An instrument's file
has a unit and a name or two.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

Rule = Callable[[str], str]  # takes out of a text all that its language accounts for

# Those of units and typing. Their bytes are letters in other pages, so their place counts.
_SIGNS = re.compile(
    r"[°№\xa0]|(?<=[A-Za-z\d])[’–—™®]|(?<!\w)[„“‘](?=[^„“‘]*\w[“‘”’](?!\w))|[“‘”’](?![^\0-/:-?])"
    r"|(?<![^\W\d_])[µμ](?![^\0-\x7f°])|(?<=[mм\d])[²³](?!\w)"
    r"|(?<![^\0-\x7f])(?:[±×·«»©§½¼ºª´](?![^\0-\x7f])|[•–—…€‰](?![^\0-?]))"
)
WESTERN = (
    "äöüß",  # German
    "àâçéèêëîïôùûœ",  # French
    "áéíóúüñ",  # Spanish
    "àèéìòù",  # Italian
    "áàâãçéêíóôú",  # Portuguese, whose õ has a rule of its own
    "åäöæøé",  # Nordic
)
CENTRAL = ("ąćęłńóśźż", "áäčďéěíĺľňóôřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž")
TURKISH = "çğıİöşü"
# Korean takes the same bytes as half of common Chinese, so only its frequent syllables count.
HANGUL = (
    "가각간감강값개거건검게결경계고공과관광교구규그극글금기나날내널넓노농높는니다단대데도동되된"
    "드들등디라란래램량러레력로록료류르를름리린립마매머메면명목무문물미민바반발방배백버번범법변"
    "보복본부분불블비빈사산상색샘생서석선설성세소속수순스시식신실심아안압액야약양어업없에여역"
    "연염영오온완외요용우운원위유율으은을음응의이인일입있자작잔장재저적전점정제조종주준중지진질"
    "짜차채처체초최추출측치카칼커컬코크타탄터테토트파페평폐포표품프플피필하학한함합항해행험현호"
    "혼화확환회효흡희럼벤젠펜올틸톤"
)


def likeliest(sample: bytes) -> Iterator[str]:
    """The pages that account for all of the sample, the commonest first; then for most of it."""
    imperfect = []
    for page, rule in _RULES:
        # A sample may end in the middle of a character.
        if foreign := _foreign(text := sample.decode(page, "replace").removesuffix("\ufffd")):
            foreign_left = _foreign(rule(_SIGNS.sub(" ", text)))
            if not foreign_left:
                yield page
            imperfect.append((foreign_left / foreign, page))
    yield from (page for _, page in sorted(imperfect, key=lambda entry: entry[0]))
    yield "cp1252"


def _foreign(text: str) -> int:
    return len(text) - len(text.encode("ascii", "ignore"))


def _words(pattern: str) -> Rule:
    return lambda text: re.sub(rf"(?<![^\W\d_])(?:{pattern})(?![^\W\d_])", "", text)


def _latin(accented: str) -> Rule:
    """Words with one language's accents. Text in another script would be accents alone."""
    small, capital = accented.replace("İ", ""), accented.replace("ß", "").upper()
    nasal = "|õe" * ("ã" in accented)
    word = f"[A-Z{capital}]*(?:[a-z{small}]{nasal})*+|[A-Za-z]*+[{small}][a-z]+"
    return _words(f"(?=[^\\W\\d_]{{0,3}}[A-Za-z])(?:{word})|[àéèčÅØÉ]")


def _double_byte(page: str, *ranges: tuple[int, int], least: int = 1) -> Rule:
    """Characters whose first byte is in these ranges. Each standard puts its common ones first.

    Where almost any bytes would pass, one character is no evidence, and `least` are needed.
    """

    def rule(text: str) -> str:
        leads = {c: c.encode(page, "replace")[0] for c in set(text)}
        known = [c for c, lead in leads.items() if any(a <= lead <= b for a, b in ranges)]
        return text.translate(dict.fromkeys(map(ord, known if len(known) >= least else ())))

    return rule


def _korean(text: str) -> str:
    return _double_byte("euc_kr", (0xA1, 0xA1), (0xA7, 0xA7))(re.sub(f"[{HANGUL}]", "", text))


_CHINESE_SIGNS = (0xA1, 0xA3), (0xA6, 0xA6)
_RULES: tuple[tuple[str, Rule], ...] = (
    *(("cp1252", _latin(letters)) for letters in WESTERN),
    ("cp1254", _latin(TURKISH)),
    *(("cp1250", _latin(letters)) for letters in CENTRAL),
    ("cp1252", _latin("".join(WESTERN))),
    ("gb18030", _double_byte("gb2312", *_CHINESE_SIGNS)),
    ("cp949", _korean),
    ("gb18030", _double_byte("gb2312", *_CHINESE_SIGNS, (0xB0, 0xD7))),
    ("cp932", _double_byte("cp932", (0x81, 0x83), (0x87, 0x98))),
    # A Greek word has one accent.
    ("cp1253", _words(r"[Α-Ω]?[α-ρσ-ω]*[ΆΈΉΊΌΎΏάέήίόύώ][α-ρσ-ω]*ς?(?<=\w{4})")),
    ("cp1251", _words("[А-яЁІЇЄії][а-яёіїє]+|[А-ЯЁІЇЄ]{2,}|(?:м|мк|н|п|к)[А-Я][а-я]?")),
    ("cp950", _double_byte("cp950", (0xA1, 0xC6), least=2)),
    ("gb18030", _double_byte("gb2312", *_CHINESE_SIGNS, (0xB0, 0xF7), least=2)),
    ("cp932", _double_byte("cp932", (0x81, 0xEA), least=2)),  # with narrow kana and rare kanji
)
