"""The terms and the binary arrays of mzML. Terms go by accession, since names vary."""

from __future__ import annotations

import base64
import zlib
from collections.abc import Mapping
from xml.etree.ElementTree import Element

import numpy as np

from chromasn.errors import InputError
from chromasn.formats.containers import numpress
from chromasn.formats.size_limits import MOST_POINTS, within
from chromasn.trace import Array

Terms = dict[str, dict[str, str]]  # the attributes of each cvParam, by its accession

TYPES = {"MS:1000521": "<f4", "MS:1000523": "<f8", "MS:1000519": "<i4", "MS:1000522": "<i8"}
NUMPRESS = {
    **dict.fromkeys(("MS:1002312", "MS:1002746"), numpress.linear),
    **dict.fromkeys(("MS:1002313", "MS:1002747"), numpress.positive_integers),
    **dict.fromkeys(("MS:1002314", "MS:1002748"), numpress.short_logged),
}
ZLIB = {"MS:1000574", "MS:1002746", "MS:1002747", "MS:1002748"}
UNCOMPRESSED = "MS:1000576"


def terms_of(element: Element | None, groups: Mapping[str, Terms]) -> Terms:
    """An element's own terms, and those of the shared groups that it refers to."""
    terms: Terms = {}
    for child in [] if element is None else element:
        if child.tag == "cvParam":
            terms[child.get("accession", "")] = child.attrib
        elif child.tag == "referenceableParamGroupRef":
            terms |= groups[child.attrib["ref"]]
    return terms


def decode(array: Element, terms: Terms, count: int) -> Array:
    """The `count` values of a binaryDataArray."""
    within(count, MOST_POINTS, "points")
    if count <= 0 or not (data := base64.b64decode(array.findtext("binary", ""))):
        return np.empty(0)
    unpack = next((NUMPRESS[term] for term in terms if term in NUMPRESS), None)
    kind = next((TYPES[term] for term in terms if term in TYPES), None)
    known = {UNCOMPRESSED, *ZLIB, *NUMPRESS}
    foreign = any("compression" in terms[term].get("name", "") for term in terms.keys() - known)
    if foreign or not (unpack or kind):
        raise InputError(
            "The numbers in this mzML file are packed in a way that chromasn does not read",
            "Convert the run again, with zlib compression or with none",
        )
    most = 8 * count + 16  # bytes: no packing takes more
    if not ZLIB.isdisjoint(terms):
        inflater = zlib.decompressobj()
        data = inflater.decompress(data, most)
        if not inflater.eof:
            raise ValueError("the array is cut, or longer than stated")
    values = unpack(data[:most]) if unpack else np.frombuffer(data, kind).astype(np.float64)
    if values.size != count:
        raise ValueError("the array is not of the stated length")
    return values
