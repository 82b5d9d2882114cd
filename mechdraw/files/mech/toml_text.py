"""The text of a .mech file to plain data: TOML, with room for the ways in which people type numbers."""

import re
import tomllib
from typing import Any

from mechdraw.base.errors import MechanismError, Part
from mechdraw.base.expressions import ungrouped
from mechdraw.base.translation import tr

MAX_TEXT = 1_000_000
# No group here repeats possessively, for Python before 3.11.5 gets that wrong (CPython issue 100061).
_LONG_STRING = r'"""[^"\\]*+(?:(?:\\.|"(?!""))[^"\\]*+)*"{3,5}'
_LONG_LITERAL = r"'{3}.*?'{3,5}"
_STRING = r'"[^"\\\n]*+(?:\\.[^"\\\n]*+)*"'
_LITERAL = r"'[^'\n]*+'"
STRING_OR_COMMENT = re.compile(rf"({_LONG_STRING}|{_LONG_LITERAL}|{_STRING}|{_LITERAL}|#[^\n]*+)", re.DOTALL)
STAND_IN = "PictureStandsHere000"  # valid base64
# No expression and no title may be this long.
_PICTURE = re.compile(r"""(?i:image)["']?[ \t]*+=[ \t]*+(\"\"\"|'''|"|')([A-Za-z0-9+/=\s]{2000,}+)\1""")
_DEEP_KEY = re.compile(r"""(?m)^[ \t\[]*+(?:(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+){20}""")
_NUMBER = r"[-+]?\d++(?:[.,]\d++)?(?:[eE][-+]?\d++)?"
_PLAIN = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u2009": " ", "\u202f": " "})


def read_toml(text: str, name: str) -> dict[str, Any]:
    text, picture = without_picture(text)
    if len(text) > MAX_TEXT:
        raise MechanismError(
            tr("{file} has more than {most:,} characters, apart from a picture to trace", file=name, most=MAX_TEXT)
        )
    if picture and text.partition(STAND_IN)[2].strip('"\n '):
        # Later lines keep their numbers.
        text = text.replace(f'"{STAND_IN}"', f'"""{STAND_IN}' + "\n" * picture.count("\n") + '"""', 1)
    if deep := _DEEP_KEY.search(text):
        line = text.count("\n", 0, deep.end()) + 1
        raise MechanismError(tr("{file}, line {line}: this key is nested too deeply", file=name, line=line))
    try:
        data = tomllib.loads(text := tidied(text))
    except (ValueError, RecursionError) as error:
        raise MechanismError(tr("{file} is not valid TOML: {fault}", file=name, fault=_fault(text, error))) from None
    for table in (table for table in data.values() if picture and isinstance(table, dict)):
        table.update({key: picture for key, value in table.items() if isinstance(value, str) and STAND_IN in value})
    return data


def without_picture(text: str) -> tuple[str, str]:
    """The text with a stand-in for its picture; and the picture, whose megabytes would take a TOML parser seconds."""
    found = _PICTURE.search(text)
    return (f'{text[: found.start(1)]}"{STAND_IN}"{text[found.end() :]}', found[2]) if found else (text, "")


def tidied(text: str) -> str:
    """With −38, 1 200, 61,9 and [4,5; 7,8] written as TOML wants them. Valid TOML stays as it is."""
    pieces = STRING_OR_COMMENT.split(text)
    for index in range(0, len(pieces), 2):
        code = ungrouped(pieces[index].translate(_PLAIN))
        code = re.sub(
            rf"\[ *+({_NUMBER}) *+; *+({_NUMBER}) *+\]", lambda m: "[{}, {}]".format(*map(_pointed, m.groups())), code
        )
        # At the end of a line; but 1,500 may be one and a half or fifteen hundred.
        end = (
            r"(?=[ \t]*+\n)"
            if pieces[index + 1 :] and not pieces[index + 1].startswith("#")
            else r"(?=[ \t]*+(?:\n|\Z))"
        )
        pieces[index] = re.sub(rf"(= *+[-+]?(?![1-9]\d{{0,2}},\d{{3}}\b)\d++),(\d++){end}", r"\1.\2", code)
    return "".join(pieces)


def _pointed(number: str) -> str:
    return number.replace(",", ".")


def _fault(text: str, error: Exception) -> str:
    """The parser's own message, with advice for a usual mistake. It gives the line only within that message."""
    if isinstance(error, RecursionError):
        return tr("it is nested too deeply")
    if not isinstance(error, tomllib.TOMLDecodeError):
        return tr("a number in it has too many digits")
    number = re.search(r"at line (\d+)", str(error))
    line = text.split("\n")[int(number[1]) - 1 if number else -1][:500]
    advice = _advice(line)
    return f"{error}; {advice}" if advice else str(error)


def _advice(line: str) -> str:
    if re.search(r'"[^"\\]*\$[^"\\]*\\[^"\\]', line):
        return tr("text with a backslash needs single quotes, as in {example}", example=r"'$\omega_2$'")
    if re.search("[“”„«»]", STRING_OR_COMMENT.sub("", line)):
        return tr('write straight quotes, as in "A"')
    if re.match(r"""\s*[^\s"'=]*[^\w\s"'=.\[\]-][^\s=]*\s*=|\s*\w+'+\s*=""", line, re.ASCII):
        return tr('a name with a prime or a letter outside A–Z needs quotes, as in "B′"')
    if re.search(r"=\s*[-+]?[\d.]+\s*[^\d\s.,#\]}]", line):
        return tr('a value with a unit needs quotes, as in "9 cm"')
    if re.search(r"=\s*[-+]?\d+,\d", line):
        return tr("this comma may part thousands or decimals, so write a decimal point, and no other sign")
    return ""


def line_of(text: str, part: Part) -> int | None:
    """The line where a part is written, for files laid out in the usual way."""
    table, seen = "", -1
    for number, line in enumerate(text.split("\n"), 1):
        if header := re.match(r"\s*\[\[?\s*([\w-]+)\s*\]", line):
            table = header[1].lower()
            seen += table == part.table
            if table == part.table and part.key in (seen, ""):
                return number
        elif table == part.table and line.partition("=")[0].strip().strip("\"'") == part.key:
            return number
    return None
