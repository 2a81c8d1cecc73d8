import pytest

from chromasn import read
from chromasn.formats.encoding import decode, guess_encoding

# Headings, units and names, as short as an instrument's file has them.
TEXTS = {
    "cp1252": "µV|°C|Détecteur|Lösung 5 µg/mL|Größe|Señal|Área|Concentração|Prøve|mm²|Müller, José"
    "|Temps de rétention, étalon à 25 °C|Intensità|Soluções|ÄPFEL|l’échantillon|5 ± 1|Luna® C18"
    "|„Probe“ – 5 €|“Blank” • 1–5…",
    "cp1250": "Stężenie|Próbka ślepa|Sygnał|Měření vzorku č. 1|Čas, Výška|Idő|Soluţie probă",
    "cp1254": "Yoğunluk|Alıkonma süresi|Derişim",
    "cp1251": "Детектор|мин|Время, мин;Сигнал, мВ|Проба 1|ПРОБА|Зразок, площа піка|Вес|Кофеин, µV",
    "cp1253": "Χρόνος|Δείγμα 1|Πρότυπο διάλυμα",
    "cp932": "標準 1|濃度|検出器|時間|試料|カフェイン|標準溶液 5 μg|μV|ｻﾝﾌﾟﾙ名|強度|保持時間(分)",
    "gbk": "检测器|时间|样品A|标准溶液|μV|咖啡因|空白|吡啶|浓度（μg/mL）|对乙酰氨基酚|峰面积|信号",
    "cp949": "검출기|시간|표준용액|시료 1|카페인|농도|머무름 시간, 면적",
    "cp950": "時間|樣品|標準溶液|滯留時間",
}
CASES = [(page, text) for page, texts in TEXTS.items() for text in texts.split("|")]


@pytest.mark.parametrize(("page", "text"), CASES)
def test_a_word_or_two_tell_the_code_page(page, text):
    content = f"Time (s),{text}\n" + "0,1\n" * 50
    assert decode(content.encode(page)) == content


@pytest.mark.parametrize("system", ["cp1252", "cp932", "cp936", "cp1251"])
@pytest.mark.parametrize(("page", "name"), [("cp1252", "µV"), ("cp1251", "Детектор")])
def test_the_systems_code_page_has_no_say(system, page, name, saved, monkeypatch):
    monkeypatch.setattr("locale.getencoding", lambda: system)
    rows = "".join(f"{n},1\n" for n in range(50))
    trace = read(saved(f"Time (s),UV ({name})\n{rows}".encode(page)))
    assert name in trace.channel + trace.unit


def test_the_only_foreign_word_may_come_late():
    content = "0,1\n" * 50_000 + "Образец\n"
    assert decode(content.encode("cp1251")) == content


@pytest.mark.parametrize(
    ("page", "signs"),
    [
        (
            "cp932",
            "標準試料溶液濃度時間検出器面積高分析測定量水酸電圧流速温波長注入保持強名番号不純物",
        ),
        ("gbk", "标准样品溶液浓度时间检测器面积高分析定量水酸电压流速温波长进保留强名号杂质峰空白"),
    ],
)
def test_nearly_any_two_characters_of_the_laboratory_are_told(page, signs):
    words = [f"Sample,{one}{other} 1" for one in signs for other in signs]
    words = [word for word in words if guess_encoding(word.encode(page)) != "utf-8"]  # by chance
    missed = [word for word in words if decode(word.encode(page)) != word]
    assert len(missed) < 0.02 * len(words), missed[:60]
