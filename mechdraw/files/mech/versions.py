"""Which version of the file format a mechanism needs. A file is saved in the oldest, so that older copies open it."""

from mechdraw.model.edits.parameters import quantities
from mechdraw.model.mechanism import Mechanism
from mechdraw.model.threads import is_format_1_designation

FORMAT = 2


def needed_format(m: Mechanism) -> int:
    """2 for whatever the first release would refuse, or read differently."""
    if any(m.scope.is_text(name) for name in m.parameters):
        return 2
    if not all(is_format_1_designation(entry) for load in m.loads.values() for entry in load.threads):
        return 2
    for contact in m.contacts:
        if contact.on and m.pitch_radii(contact) != (m.radius(contact.subject), m.radius(contact.on)):
            return 2
    written = [*m.parameters.values(), *(quantity for quantity, _ in quantities(m))]
    return max((m.scope.value(quantity).format for quantity in written), default=1)
