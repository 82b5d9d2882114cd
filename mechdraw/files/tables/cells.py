"""The value in a table's cell, after what a spreadsheet may have done to it."""

import re

from mechdraw.base.errors import MechanismError
from mechdraw.base.quantities import Quantity, typed
from mechdraw.base.translation import tr

_MONTH = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек|[ivx]{1,4}"
_DATE = re.compile(
    rf"\d{{4}}-\d\d-\d\d( .*)?|\d\d?([-/.]) ?\d\d?\2 ?(\d\d|\d{{4}})( \d+:.*)?|\d\d?[-.]({_MONTH})|({_MONTH})[-.]\d+",
    re.IGNORECASE,
)
_SPREADSHEET_ERROR = re.compile(r"#+|#[^\W\d][\w/ ]*[!?]?|(Err|Chyba|Ошибка): ?\d+")
_TRUTH = {
    **dict.fromkeys(("pravda", "ano", "истина", "да"), "true"),
    **dict.fromkeys(("nepravda", "ne", "ложь", "нет"), "false"),
}


def is_numeric(cell: str) -> bool:
    return re.match(r"[-+−–(]? ?[.,]?\d", cell) is not None


def cell_text(cell: str, unit: str, is_plain: bool) -> tuple[str, str]:
    """The text to read and the unit of a bare number. `is_plain` says that the quantity has no unit."""
    _refuse_if_mangled(cell)
    if cell.endswith("%") or unit == "%":
        if not is_plain:
            raise MechanismError(tr('"{cell}" is a percentage, but this quantity has a unit', cell=cell))
        percent = typed(cell.removesuffix("%"))
        fraction = f"({percent})/100" if isinstance(percent, str) else f"{percent / 100:.15g}"
        return fraction, ""
    if is_plain:
        return _TRUTH.get(cell.casefold(), cell), unit
    return cell, unit


def _refuse_if_mangled(cell: str) -> None:
    if _DATE.fullmatch(cell):
        raise MechanismError(
            tr('"{cell}" is a date, which the spreadsheet may have made of a number; type it again', cell=cell)
        )
    if cell.startswith("="):
        raise MechanismError(
            tr(
                '"{cell}" is a formula with no value; type the number, or open the file in a spreadsheet and save it',
                cell=cell,
            )
        )
    if _SPREADSHEET_ERROR.fullmatch(cell):
        raise MechanismError(tr('"{cell}" is the spreadsheet\'s error, not a number', cell=cell))
    if re.fullmatch(r"\([\d .,]+\)", cell) and not isinstance(typed(cell[1:-1]), str):
        raise MechanismError(
            tr('the brackets in "{cell}" may stand for a minus; write the number without them', cell=cell)
        )


def cell_quantity(cell: str, unit: str, is_plain: bool) -> Quantity:
    text, unit = cell_text(cell, unit, is_plain)
    value = typed(re.sub(r"(?<=\d),(?=\d)", ".", text))  # the table has settled what its commas mean
    if not unit:
        return value
    if not isinstance(value, str):
        return f"{value}°" if unit == "°" else f"{value} {unit}"
    without_exponents = re.sub(r"\d[eE][-+−]?\d", "", value)
    has_name_or_unit = re.search(r"[^\W\d]|°", without_exponents)
    return value if has_name_or_unit else f"({value}) {unit}"
