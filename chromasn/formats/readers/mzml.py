"""The chromatograms of mzML (HUPO-PSI), such as the transitions of a triple quadrupole."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from xml.etree.ElementTree import Element

from chromasn.errors import InputError
from chromasn.formats.containers.mzml_arrays import Terms, decode, terms_of
from chromasn.formats.containers.xml import elements
from chromasn.formats.metadata import UNIT_GIVEN, details
from chromasn.formats.repair import make_trace
from chromasn.formats.size_limits import MOST_CELLS, MOST_COLUMNS, within
from chromasn.formats.source import Source, damaged
from chromasn.formats.units import PER_MINUTE, axis_unit
from chromasn.trace import Trace, relabelled

TIME, INTENSITY, TARGET, MS_LEVEL = "MS:1000595", "MS:1000515", "MS:1000827", "MS:1000511"
NEGATIVE = "MS:1000129"
SUMMED = {"MS:1000235", "MS:1000628"}  # total ion current, base peak
LOGS = {"MS:1003019", "MS:1003020", "MS:1002715"}  # pressure, flow rate, temperature
TIME_UNITS = {"UO:0000028": "ms", "UO:0000010": "s", "UO:0000031": "min", "UO:0000032": "h"}
UNITS = {"MS:1000131": "counts", "MS:1000814": "cps", "UO:0000269": "AU"}
MIXED = (
    "This trace sums or alternates between different transitions or kinds of scan."
    " To quantify, choose one transition or ion."
)
_ROOT = re.compile(rb"<(?:\w+:)?(?:indexedmzML|mzML)[\s>]")
_GENERATED_ID = re.compile(r"(?:[-+] )?S[RI]M SIC (?:.*\bname=(?P<compound>.+))?")


@dataclass
class _Run:
    """What the file has said before its chromatograms, and what they have come to so far."""

    time_unit: str | None
    groups: dict[str, Terms] = field(default_factory=dict)
    name: str = ""
    started: str = ""
    scan_kinds: set[tuple[str, bool]] = field(default_factory=set)
    summed: list[str] = field(default_factory=list)  # the ids of the TIC and its like
    transitions: int = 0
    values: int = 0


def recognises(source: Source) -> bool:
    top = source.data[:4096].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \r\n")
    return top.startswith(b"<") and bool(_ROOT.search(top))


def read(source: Source) -> list[Trace]:
    run, traces, faults = _Run(source.time_unit), [], []
    wanted = "referenceableParamGroup", "spectrum", "chromatogram"
    with damaged("mzML file"):
        for element in elements(source.data, wanted, ("run",)):
            if element.tag != "chromatogram":
                _note(element, run)
            elif isinstance(found := _trace(element, run), InputError):
                faults.append(found)
            elif found:
                traces.append(found)
            within(len(traces) + len(faults) + len(run.groups), MOST_COLUMNS, "chromatograms")
    if not traces and faults:
        raise faults[0]
    if not traces:
        raise InputError(
            f"This mzML file holds {'spectra but ' * bool(run.scan_kinds)}no chromatogram",
            "Convert the run again with its chromatograms, or export a chromatogram as text",
        )
    return _finished(traces, faults, run)


def _note(element: Element, run: _Run) -> None:
    terms = terms_of(element, run.groups)
    if element.tag == "run":
        run.name, run.started = element.get("id", ""), element.get("startTimeStamp", "")
    elif element.tag == "referenceableParamGroup":
        run.groups[element.attrib["id"]] = terms
    elif len(run.scan_kinds) < 2:
        run.scan_kinds.add((terms.get(MS_LEVEL, {}).get("value", "1"), NEGATIVE in terms))


def _trace(chromatogram: Element, run: _Run) -> Trace | InputError | None:
    """None for a log. One empty or disordered chromatogram must not cost the hundred others."""
    terms, own_id = terms_of(chromatogram, run.groups), chromatogram.get("id", "")
    arrays = {}
    for array in chromatogram.iter("binaryDataArray"):
        about = terms_of(array, run.groups)
        for kind in about.keys() & {TIME, INTENSITY}:
            count = int(array.get("arrayLength") or chromatogram.attrib["defaultArrayLength"])
            run.values += max(count, 0)
            within(run.values, MOST_CELLS, "values")
            arrays[kind] = decode(array, about, count), about[kind]
    if len(arrays) < 2 or not LOGS.isdisjoint(terms):
        return None
    (time, time_term), (signal, signal_term) = arrays[TIME], arrays[INTENSITY]
    stated = TIME_UNITS.get(time_term.get("unitAccession", ""))
    stated = stated or axis_unit(time_term.get("unitName", ""))
    if (time_unit := stated or run.time_unit or "") not in PER_MINUTE:
        raise InputError("The mzML file states no unit for its times", "Give --time-unit s or min")
    metadata = details(run.name, run.started) | {"channel_description": own_id}
    metadata |= {} if stated else {UNIT_GIVEN: time_unit}
    if not SUMMED.isdisjoint(terms):
        run.summed.append(own_id)
    unit = UNITS.get(signal_term.get("unitAccession", ""), "")
    name = _name(chromatogram, run)
    try:
        return make_trace(time, signal, time_unit, unit, name, metadata)
    except InputError as error:
        return InputError(error.cause, error.remedy, place=f"chromatogram '{name}'")


def _name(chromatogram: Element, run: _Run) -> str:
    """A transition as "303>156.1", which is short and the same in every run."""
    masses, own_id = [], chromatogram.get("id", "")
    for stage in ("precursor", "product"):
        window = terms_of(chromatogram.find(f"{stage}/isolationWindow"), run.groups)
        if mass := float(window.get(TARGET, {}).get("value") or 0):
            masses.append(f"{round(mass, 3):.10g}")
    if not masses:
        return own_id
    run.transitions += 1
    generated = _GENERATED_ID.match(own_id)
    label = (generated["compound"] or "") if generated else own_id
    return f"{'m/z ' * (len(masses) == 1)}{'>'.join(masses)} {label}".strip()


def _finished(traces: list[Trace], faults: list[InputError], run: _Run) -> list[Trace]:
    mixed = set(run.summed) if len(run.scan_kinds) > 1 or run.transitions > 1 else set()
    counts = Counter(trace.channel for trace in traces)
    for place, trace in enumerate(traces):
        own_id = trace.metadata["channel_description"]
        notes = [MIXED] * (own_id in mixed)
        if faults and not place:
            more = f", as were {len(faults) - 1} more" * (len(faults) > 1)
            notes.append(f"The {faults[0].place} was left out{more}. {faults[0].cause}.")
        if notes:
            traces[place] = trace = replace(trace, warnings=(*trace.warnings, *notes))
        if counts[trace.channel] > 1:  # as at two collision energies
            traces[place] = relabelled(trace, f"{trace.channel} ({own_id})")
    return traces
