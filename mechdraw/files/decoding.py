"""Bytes to text, as Notepad and spreadsheets save it in English, Czech and Russian."""

import codecs
import re

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr

_CENTRAL = set("áäčďéěíĺľňóôöřšťúůüýžß")
_WORD = b"[A-Za-z\x8a\x8d\x8e\x9a\x9d\x9e\xc0-\xd6\xd8-\xf6\xf8-\xff]+"
_WORKBOOKS = (b"PK\3\4", b"\xd0\xcf\x11\xe0")
_SAMPLE = 100_000  # bytes, from which a code page is told


def decode(data: bytes, name: str) -> str:
    if data.startswith(_WORKBOOKS):
        raise MechanismError(tr("{file} is a workbook or an archive, not text; save a table as CSV UTF-8", file=name))
    encoding = _unicode_form(data)
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        if encoding == "utf-8" and (text := _from_code_page(data, error.start)) is not None:
            return text
        line = data.count(b"\n", 0, error.start) + 1
        raise MechanismError(
            tr(
                "{file}, line {line}: this is not UTF-8 text; save the file as UTF-8 (in Excel, CSV UTF-8)",
                file=name,
                line=line,
            )
        ) from None


def _unicode_form(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # With no mark, UTF-16 shows in every other byte, which is 0 for ASCII and 4 for Cyrillic.
    for encoding, high in (("utf-16-le", data[1:400:2]), ("utf-16-be", data[:400:2])):
        if 2 * (high.count(0) + high.count(4)) > len(high):
            return encoding
    return "utf-8"


def _from_code_page(data: bytes, first_fault: int) -> str | None:
    """None for damaged UTF-8, and for what is no text. Digits and ° are the same in all three pages."""
    sample = data[max(0, first_fault - _SAMPLE) : first_fault + _SAMPLE]
    lenient = sample.decode("utf-8", "replace")
    broken = lenient.count("\ufffd")
    if len(re.findall("[^\0-\x7f]", lenient)) >= 2 * broken or re.search(b"[\0-\x08]", sample):
        return None
    if data.startswith(codecs.BOM_UTF8):
        return None
    # A Russian word has no ASCII letter in it; a Czech or a French one nearly always has, except "č." for a number.
    foreign = [
        word for word in re.findall(_WORD, re.sub(b"(?<![\xc0-\xff])\xe8\\.", b"", sample)) if not word.isascii()
    ]
    is_russian = 2 * sum(not re.search(b"[A-Za-z]", word) for word in foreign) > len(foreign)
    letters = {c for c in sample.decode("cp1250", "replace").lower() if c > "\xbf" and c.isalpha()}
    try:
        return data.decode("cp1251" if is_russian else "cp1250" if letters <= _CENTRAL else "cp1252")
    except UnicodeDecodeError:
        return None
