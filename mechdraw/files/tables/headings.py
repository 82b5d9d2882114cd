"""The unit in a table's heading, in the ways that people write one."""

import re

from mechdraw.base.unit_names import UNITS, read_unit


def heading_parts(heading: str) -> tuple[str, str]:
    """The name and the unit in "v61 [m/s]", "a (cm)", "a, cm", "a/cm" or "a_cm"; else the heading and nothing."""
    words, written = marked_parts(heading)
    if written and (unit := read_unit(written)) is not None:
        return words, unit
    if (with_sense := re.fullmatch(r"(.+?),? (c?cw)", written)) and (unit := read_unit(with_sense[1])):
        return words, f"{unit} {with_sense[2]}"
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
