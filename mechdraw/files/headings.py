"""The unit in a table's heading, in the ways that people write one."""

import re

from mechdraw.model.units import UNITS

# MN is left out, because "mN" is not a way to write it.
_FOLDED = {name.casefold(): name for name in UNITS if name != "MN"} | {
    **dict.fromkeys(("degree", "degrees", "stupně", "stupeň", "градус", "градусы"), "°"),
    "sec": "s",
    "сек": "s",
    "нм": "Nm",
    "вт": "W",
    "квт": "kW",
}
_RAISED = str.maketrans("⁻−–¹²³", "---123")
NO_UNIT = ("", "-", "–", "—", "−", "1")


def read_unit(text: str) -> str | None:
    """As an expression has it: "m*s^-1" for "[M·s⁻¹]". Empty for a dash, and None for what is no unit."""
    text = text.strip("[]() ")
    if text in (*NO_UNIT, "%"):
        return "%" * (text == "%")
    text = re.sub(r"^1 ?/ ?(\w+)$", r"\1-1", re.sub(r" ?\.? ?/ ?", "/", text.translate(_RAISED).removesuffix(".")))
    parts, unit = re.split(r"(/)| ?[·⋅∙*. ] ?", text), ""
    for joint, factor in zip(["", *parts[1::2]], parts[::2], strict=True):
        match = re.fullmatch(r"(°|[^\W\d_]+)\^?(-?\d)?", factor)
        name = match and (match[1] if match[1] in UNITS else _FOLDED.get(match[1].casefold()))
        if not match or not name:
            return None
        unit += ("*" if joint is None else joint) + name + (f"^{match[2]}" if match[2] else "")
    # What is counted per minute is turns, never radians.
    return "rpm" if unit in ("min^-1", "мин^-1") else unit


def heading_parts(heading: str) -> tuple[str, str]:
    """The name and the unit in "v61 [m/s]", "a (cm)", "a, cm", "a/cm" or "a_cm"; else the heading and nothing."""
    words, written = marked_parts(heading)
    if written and (unit := read_unit(written)) is not None:
        return words, unit
    match = re.fullmatch(r"(.*?[^ ]) ?[_ /] ?([^_ ]+)", words) if not written and len(words) < 200 else None
    # With nothing to mark it as a unit, one letter in the wrong case is more likely a symbol, as in "weight G".
    if match and (len(match[2]) > 1 or match[2] in (*UNITS, "%")) and (unit := read_unit(match[2])):
        return match[1], unit
    return heading, ""


def marked_parts(heading: str) -> tuple[str, str]:
    """A heading, and what follows it in brackets or after a comma, be that a unit or not."""
    match = re.fullmatch(r"(.+)[\[(]([^\[(]+)[\])]|(.+),([^,]+)", heading.rstrip(": "))
    return (
        ((match[1] or match[3]).rstrip(", "), (match[2] or match[4]).strip()) if match else (heading.rstrip(": "), "")
    )
