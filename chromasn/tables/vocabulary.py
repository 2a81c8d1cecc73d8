"""The words that people and data systems use, in sheets and in tables of responses.

Case, accents, spaces and punctuation do not count. Of several headings of one kind, the one that
is listed first is taken.
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Literal

from chromasn.formats.units import key

Role = Literal["blank", "standard", "confirmation", "sample"]


def _phrases(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


def _words(text: str) -> frozenset[str]:
    return frozenset(map(key, text.split()))


AMOUNT = _phrases(
    "amount, concentration, conc, amt, nominal amount, nominal concentration, nominal, quantity, "
    "konzentration, menge, concentracion, concentrazione, concentrations, amounts, concn, konz, "
    "gehalt, concentratie, concentracao, cantidad, quantite, dose, x value, концентрация, "
    "浓度, 濃度, 농도, x, c"
)
_HEADINGS = {
    "file": "file, file name, data file, path, datei, fichier, archivo, data file name, "
    "dateiname, file path, raw file, raw data file, result file, injection data file name, "
    "data name, files, nom du fichier, 文件, 文件名, ファイル名",
    "response": "response, ratio, rr, resp, area, peak area, areas, fläche, peakfläche, aire, "
    "surface, auc, площадь, 峰面积, 面积, 面積, ピーク面積, 면적, signal, y value, y, "
    "height, peak height, höhe, peakhöhe, hauteur, altura, intensity, abundance, counts",
    "signal_to_noise": "signal to noise, signal to noise ratio, signal/noise, s/n, snr, "
    "s/n ratio, usp s/n, ep s/n",
    "detected": "detected, found",
    "retention_time": "retention time, ret time, rt, tr, r time, retention, retentionszeit",
    "analyte": "analyte, compound, component, substance, peak name, compound name, "
    "component name, analyte name, analyte peak name, substanz, analyt, molecule",
    "unit": "unit, units, einheit, unité, unidad, conc unit, conc units, concentration unit, "
    "concentration units, amount unit, amount units",
    "role": "role, sample type, type, injection type, inj type, function, typ, probentyp, tipo",
    "curve": "curve, day, series",
    "channel": "channel, detector, channel name, signal name",
    "name": "sample name, injection name, name, sample, sample id, probe, probenname, "
    "échantillon, muestra, sample text, samples, unknown, unknowns",
    "exclude": "exclude, excluded, exclusion, exclusion reason, ignore, omit, reject, rejected",
    "include": "include, included, use, used, use record, enabled",
    "note": "note, notes, comment, comments, remark, remarks, bemerkung",
    "level": "level, cal level, calibration level, lvl, level name, level no, level id, "
    "linearity level, standard, std, cal, calibrator, solution, standard no, std no, niveau",
    "dilution": "dilution, dilution factor, dil factor, dil, df, dilutor, auto dilution factor, "
    "verdünnung, verdünnungsfaktor, facteur de dilution, sample dilution, total dilution, "
    "dilution 1, dilution factor 1, dilution ratio, dilution fold, dilución, factor de dilución, "
    "diluizione, fattore di diluizione, diluição, fator de diluição, verdunning, "
    "稀释倍数, 希釈倍率",
    "multiplier": "multiplier, multiplier 1, mult, multiplication factor, multiplikator, "
    "correction factor, factor",
    "weight": "weight, sample weight, sample wt, wt, sample mass, sample amount, sample amt, mass, "
    "weight taken, einwaage, weight of sample, mass of sample, amount weighed, probeneinwaage, "
    "gewicht, masse, poids, prise d'essai, peso, masa, massa, 称样量",
    "injection_volume": "injection volume, inj volume, inj vol, injection vol, volume injected, "
    "injected volume, inject volume, injektionsvolumen, volume injecté, "
    "volume d'injection, volumen de inyección, volume di iniezione, 进样量, volume, vol",
    "preparation": "preparation, prep, preparation no, prep no, preparation id, prep id",
    "statistic": "min, max, minimum, maximum, sum, total, n, r, s, se, sem, lod, loq, xy, x2",
    "label": "no, nr, sno, srno, slno, peak, peak no, peak type, ph, ref, sig, grp, group, mw, mz",
}
HEADINGS = {"amount": AMOUNT} | {kind: _phrases(text) for kind, text in _HEADINGS.items()}
# Each spelling's kind, and its place in the order of preference.
SPELT = {key(p): (kind, n) for kind, phrases in HEADINGS.items() for n, p in enumerate(phrases)}

# Single words that say what a longer heading is.
NOMINAL = _words(
    "nominal nom exp expected theoretical theor std standard standards known true target "
    "specified spiked spike added cal calibration calibrator soll prepared level"
)
WEIGHED = _words("actual exact corrected weighed real")
CALCULATED = _words(
    "calc calculated back backcalculated found measured observed determined recovered estimated "
    "obtained experimental result predicted fitted interpolated berechnet gefunden"
)
MEASURED = _words("measured observed obtained experimental found result")  # true of any response
INTERNAL = _words("is istd intstd internal")
MEAN = _words("mean average avg ave av mittelwert mittel moyenne media promedio 平均")
SPREAD = _words(
    "sd stdev stddev stdv dev deviation rsd cv variance median stabw standardabweichung écart"
)
REGRESSION = _words(
    "slope intercept correlation corr coefficient coeff regression rsq steyx equation squares "
    "square squared anova linest steigung achsenabschnitt pente pendiente"
)
DERIVED = _words(
    "recovery residual residuals accuracy acc bias error diff difference width tailing plates "
    "noise asymmetry symmetry resolution log ln rf rrf rrt rel pct percent factor qualifier "
    "purity assay start end sum"
)
BOOKKEEPING = _words(
    "number line row order index id vial position pos location tray rack plate well injection "
    "injections inj injs replicate rep run level lvl volume vol dilution weight wt date time seq "
    "sequence method batch lot temp temperature flow pressure wavelength stock mother blank "
    "replicates reps multiplier label status operator analyst point cycle bottle"
)
# What may stand between the vial and the sample, in a heading that is not otherwise understood.
OF_PREPARATION = _words(
    "dilution dilutions diluted dil dilutor verdünnung dilución diluizione diluição multiplier "
    "divisor weight weighed wt einwaage peso volume vol volumen aliquot"
)
REPLICATE = _words(
    "rep repl replicate replica inj injection injektion run trial prep preparation set repeat "
    "determination det measurement meas reading messung aliquot duplicate dup exp experiment "
    "replicates injections"
)
CURVE = _words("day curve series serie batch week analyst tag jour dia")
FILLER = _words(
    "of the in for on at peak analyte results method value values solution sample final working "
    "injected column no"
)
# Other parts of a validation, whose tables are no calibration.
OTHER_STUDIES = _words(
    "precision repeatability accuracy recovery suitability sst stability robustness ruggedness "
    "specificity residual residuals"
)

NO = _words("no n false 0 na none ok okay nein non falsch faux keep include included use valid")
YES = _words("yes y x true 1 exclude excluded ja oui wahr")

DATE = re.compile(r"\d{1,4}([-./])\d{1,2}\1\d{1,4}|\b(?:mon|tues|wednes|thurs|fri)day\b", re.I)

# Words, parted also where case changes and at digits: "ISArea2" is IS, Area, 2.
WORD = re.compile(r"[A-Z]+(?![^\W\d_A-Z])|[^\W\d_][^\W\d_A-Z]*|\d+")


@lru_cache(4096)
def words_of(text: str) -> tuple[str, ...]:
    return tuple(map(key, WORD.findall(text)))


def says_no(text: str) -> bool:
    return key(text) in NO or not key(text)
