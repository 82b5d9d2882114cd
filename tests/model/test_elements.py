"""What follows from an element's declaration, for every kind of element there is."""

import copy
import pickle
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import pytest

import mechdraw
from mechdraw.base.errors import MechanismError, Part
from mechdraw.base.units import LENGTH
from mechdraw.figure.parts.loads import SYMBOLS
from mechdraw.figure.parts.wheels import CURVES
from mechdraw.geometry import curves
from mechdraw.model.edits.parameters import quantities, with_units
from mechdraw.model.edits.removing import delete
from mechdraw.model.edits.renaming import renamed
from mechdraw.model.elements.contacts import Contact
from mechdraw.model.elements.element import Element
from mechdraw.model.elements.fields import Amount, Flag, Name, Noun, Rewrite
from mechdraw.model.elements.loads import Load
from mechdraw.model.validation import validate
from mechdraw.statics.applied import APPLIED
from mechdraw.statics.reactions import TANGENTIAL

RELEASED = [mechdraw.load(path) for path in sorted(Path(__file__).parents[1].glob("released/*.mech"))]


@pytest.mark.parametrize(
    ("family", "table", "place"),
    [
        (Load, APPLIED, "APPLIED in statics/applied.py"),
        (Load, SYMBOLS, "SYMBOLS in figure/parts/loads.py"),
        (Contact, TANGENTIAL, "TANGENTIAL in statics/reactions.py"),
    ],
)
def test_each_kind_has_an_entry_in_each_later_layer(family, table, place):
    assert set(family.kinds().values()) == set(table), f"see {place}"


def test_each_curve_can_be_drawn():
    kinds = {own for own in vars(curves).values() if isinstance(own, type) and hasattr(own, "room_to_ends")}
    assert kinds - {curves.Curve} == set(CURVES), "see CURVES in figure/parts/wheels.py"


@dataclass(frozen=True)
class Tag(Element):
    """Has nothing but its declaration."""

    at: Annotated[str, Name(Noun.POINT)]
    reach: Annotated[float | str | None, Amount(LENGTH, key="size", since=2)] = None
    bold: Annotated[bool, Flag()] = False


def test_a_declaration_is_enough():
    m, tag = mechdraw.load("example:four-bar"), Tag.read({"AT": "E", "size": "a/2"})
    assert (tag, tag.written(), tag.needed_format) == (Tag("E", "a/2"), {"at": "E", "size": "a/2"}, 2)
    assert Tag("E", bold=True).needed_format == 1
    assert tag.rewritten(m, Rewrite(lambda name, _: name + "1", lambda size, _: f"2*{size}")) == Tag("E1", "2*a/2")
    assert tag.after_edit(m, m) == tag and tag.after_edit(delete(m, [Part("points", "E")]), m) is None
    for data, words in (
        ({}, '"at" is missing'),
        ({"at": "E", "sise": 1}, 'did you mean "size"'),
        ({"at": "Q"}, 'no point "Q"'),
        ({"at": "E", "size": -1}, '"size" cannot be negative'),
        ({"at": "E", "size": "3 s"}, "a length is needed"),
        ({"at": "E", "bold": 1}, "true or false"),
    ):
        with pytest.raises(MechanismError, match=words):
            Tag.read(data).check(m)


@pytest.mark.parametrize("m", RELEASED)
def test_every_name_follows_a_renaming(m):
    new = {name: f"p{name}" for name in (*m.points, *m.circles)}
    there = validate(renamed(m, point=lambda name: new.get(name, name), link=lambda name: f"l{name}"))
    old = {value: key for key, value in new.items()}
    assert renamed(there, point=lambda name: old.get(name, name), link=lambda name: name[1:]) == m


@pytest.mark.parametrize("m", RELEASED)
def test_every_quantity_keeps_its_value_in_other_units(m):
    def values(own):
        return [own.scope.si(quantity, kind) for quantity, kind in quantities(own)]

    assert values(with_units(m, "in")) == pytest.approx(values(m), rel=1e-12)


@pytest.mark.parametrize("m", RELEASED)
def test_any_part_can_be_deleted(m):
    parts = [Part(table, name) for table in ("points", "links") for name in getattr(m, table)]
    parts += [part for part, _ in m.elements() if part.key != ""]
    for part in parts:
        if part != Part("links", m.frame):
            assert validate(delete(m, [part])) != m


def test_a_mechanism_cannot_be_changed_in_place_and_still_pickles():
    parameters = {"a": 1}
    m = RELEASED[0].changed(parameters=parameters)
    parameters["a"] = 2
    assert m.parameters["a"] == 1
    for table in (m.parameters, m.points, m.links, m.loads, m.carriers):
        with pytest.raises(TypeError):
            table["a"] = 3
    assert pickle.loads(pickle.dumps(RELEASED[0])) == copy.deepcopy(RELEASED[0]) == RELEASED[0]
