"""Bytes to text, as Notepad and spreadsheets save it in English, Czech and Russian."""

import codecs
import re

from mechdraw.model.errors import MechanismError

_CENTRAL = set("áäčďéěíĺľňóôöřšťúůüýžß")


def decode(data: bytes, name: str) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    else:
        encoding = "utf-8-sig"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding == "utf-8-sig" and (text := _from_code_page(data)) is not None:
            return text
        line = data.count(b"\n", 0, error.start) + 1
        raise MechanismError(
            f"{name}, line {line}: this is not UTF-8 text; save the file as UTF-8 (in Excel, CSV UTF-8)"
        ) from None


def _from_code_page(data: bytes) -> str | None:
    """None for damaged UTF-8, and for what is no text. Digits and ° are the same in all three pages."""
    lenient = data.decode("utf-8", "replace")
    broken = lenient.count("\ufffd")
    if len(re.findall("[^\0-\x7f]", lenient)) >= 2 * broken or re.search(b"[\0-\x08]", data):
        return None
    # A Russian word has no ASCII letter in it; a Czech or a French one nearly always has.
    words = re.findall(b"[A-Za-z\xc0-\xd6\xd8-\xf6\xf8-\xff]+", data)
    foreign = [word for word in words if not word.isascii()]
    is_russian = 2 * sum(not re.search(b"[A-Za-z]", word) for word in foreign) > len(foreign)
    marks = set(re.sub("[\0-\xbf–—„“”×]", "", data.decode("cp1250", "replace").lower()))
    try:
        return data.decode("cp1251" if is_russian else "cp1250" if marks <= _CENTRAL else "cp1252")
    except UnicodeDecodeError:
        return None
