"""The value in a table's cell, after what a spreadsheet may have done to it."""

import re
from collections.abc import Iterable

from mechdraw.analysis.parameter_studies import VariedParameter
from mechdraw.analysis.results import askable, result_kind
from mechdraw.base.errors import MechanismError
from mechdraw.base.quantities import Quantity, typed
from mechdraw.base.units import BARE, NUMBER
from mechdraw.model.mechanism import Mechanism

_MONTH = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек|[ivx]{1,4}"
_DATE = re.compile(
    rf"\d{{4}}-\d\d-\d\d( .*)?|\d\d?([-/.]) ?\d\d?\2 ?(\d\d|\d{{4}})( \d+:.*)?|\d\d?[-.]({_MONTH})|({_MONTH})[-.]\d+",
    re.IGNORECASE,
)
_TRUTH = {
    **dict.fromkeys(("pravda", "ano", "истина", "да"), "true"),
    **dict.fromkeys(("nepravda", "ne", "ложь", "нет"), "false"),
}


def is_numeric(cell: str) -> bool:
    return re.match(r"[-+−–(]? ?[.,]?\d", cell) is not None


def plain_names(m: Mechanism, names: Iterable[str]) -> set[str]:
    """Those of some parameters and results that have no unit."""
    results = askable(m)

    def is_plain(name: str) -> bool:
        if name not in m.parameters:
            return result_kind(m, results[name]) is NUMBER
        if m.scope.is_text(name):
            return False
        return m.scope.value(m.parameters[name]).powers == BARE and VariedParameter.of(m, name).kind is NUMBER

    return set(filter(is_plain, names))


def cell_text(cell: str, unit: str, is_plain: bool) -> tuple[str, str]:
    """The text to read and the unit of a bare number. `is_plain` says that the quantity has no unit."""
    if _DATE.fullmatch(cell):
        raise MechanismError(f'"{cell}" is a date, which the spreadsheet may have made of a number; type it again')
    if re.fullmatch(r"#+|#[^\W\d][\w/ ]*[!?]?|(Err|Chyba|Ошибка): ?\d+", cell):
        raise MechanismError(f'"{cell}" is the spreadsheet\'s error, not a number')
    if re.fullmatch(r"\([\d .,]+\)", cell) and not isinstance(typed(cell[1:-1]), str):
        raise MechanismError(f'the brackets in "{cell}" may stand for a minus; write the number without them')
    if cell.endswith("%") or unit == "%":
        if not is_plain:
            raise MechanismError(f'"{cell}" is a percentage, but this quantity has a unit')
        number = typed(cell.removesuffix("%"))
        return f"({number})/100" if isinstance(number, str) else f"{number / 100:.15g}", ""
    return _TRUTH.get(cell.casefold(), cell) if is_plain else cell, unit


def cell_quantity(cell: str, unit: str, is_plain: bool) -> Quantity:
    text, unit = cell_text(cell, unit, is_plain)
    value = typed(re.sub(r"(?<=\d),(?=\d)", ".", text))  # the table has settled what its commas mean
    if unit and isinstance(value, str) and not re.search(r"[^\W\d]|°", re.sub(r"\d[eE][-+−]?\d", "", value)):
        return f"({value}) {unit}"
    return f"{value} {unit}" if unit and not isinstance(value, str) else value
