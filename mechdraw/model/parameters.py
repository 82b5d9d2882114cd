"""Giving parameters new values."""

import re
from collections.abc import Mapping
from dataclasses import replace

from mechdraw.model.mechanism import Mechanism
from mechdraw.model.quantities import Quantity, shown
from mechdraw.model.validation import require, validate


def with_parameters(mechanism: Mechanism, values: Mapping[str, Quantity]) -> Mechanism:
    """The mechanism with existing parameters changed."""
    parameters = dict(mechanism.parameters)
    for name, value in values.items():
        old = parameters[require(name, parameters, "parameter")]
        # 120 in place of "95 rpm" means rpm. Bare lengths and angles have their own rule.
        unit = re.fullmatch(r"[-+−]?[\d.,]+\s*(\D\S*)", old) if isinstance(old, str) else None
        if unit and not isinstance(value, str) and mechanism.scope.value(old).powers.time:
            value = f"{shown(value)} {unit[1]}"
        parameters[name] = value
    return validate(replace(mechanism, parameters=parameters))
