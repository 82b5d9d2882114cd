"""Labels and notes are reworded on the canvas and in Properties, with the palette of signs."""

import pytest
from PySide6.QtWidgets import QToolButton

from mechdraw.base.errors import Part
from mechdraw.figure.paper.shapes import Label
from mechdraw.gui.canvas.palette import Palette
from mechdraw.gui.canvas.snippets import Snippet, Typing, inserted
from mechdraw.gui.panels.properties import PropertiesPanel
from mechdraw.wording.mathematics import typeset
from mechdraw.wording.notation import plain

SUBSCRIPT, VECTOR = Snippet("_{", "}", follows=True), Snippet(r"\vec{", "}", wraps=True)
FRACTION = Snippet(r"\frac{", "}{}", wraps=True)


def shown(user, id):
    return next(plain(s.text) for s in user.canvas.shapes if isinstance(s, Label) and s.id == f"label-{id}")


def pick(user, name):
    buttons = user.canvas.findChild(Palette).findChildren(QToolButton)
    button = next(button for button in buttons if button.accessibleName() == name)
    assert user.canvas.childAt(button.mapTo(user.canvas, button.rect().center())) is button, "it is out of sight"
    user.press(button)


@pytest.mark.parametrize(
    ("before", "snippet", "after"),
    [
        ("angle ||", Snippet("θ"), "angle $θ|$"),
        ("|A|", Snippet("θ"), "$θ|$"),
        ("|A|", SUBSCRIPT, "$A_{|}$"),
        ("pin O||", SUBSCRIPT, "pin $O_{|}$"),
        ("$x$||", SUBSCRIPT, "$x_{|}$"),
        ("|$x$|", SUBSCRIPT, "$x_{|}$"),
        ("$x||", SUBSCRIPT, "$x_{|}$"),
        (r"$\omega||$", VECTOR, r"$\vec{\omega}|$"),
        ("||", VECTOR, r"$\vec{|}$"),
        ("$|a+b|$", FRACTION, r"$\frac{a+b}{|}$"),
        (r"\$||", FRACTION, r"\$$\frac{|}{}$"),
    ],
)
def test_a_button_types_into_a_formula(before, snippet, after):
    text, cursor = inserted(Typing(*before.split("|")), snippet)
    assert f"{text[:cursor]}|{text[cursor:]}" == after


def test_a_note_is_written_with_the_palette_mended_and_deleted(user):
    user.draw_four_bar()
    user.key("X")
    user.click(60 + 20j)
    palette = user.canvas.findChild(Palette)
    assert user.canvas.rect().contains(palette.geometry())
    pick(user, r"\theta")
    pick(user, "Dot")
    pick(user, "Subscript")
    user.type("2", end=None)
    user.key("Tab")
    user.type("=", end=None)
    pick(user, "Fraction")
    user.type("v", end=None)
    user.key("Tab")
    user.type("r", end=None)
    assert palette.preview.shown == typeset(r"$\dot\theta_2 = \frac vr$")
    user.key("Return")
    assert shown(user, "note-1") == "θ̇2 = v/r" and not palette.isVisible()

    user.double_click("@note-1")
    user.type(r"$\omga$")
    assert r'did you mean "\omega"' in palette.preview.text() and user.canvas.entry.is_open
    user.key("Left", "Left", "Left")
    user.type("e")
    assert shown(user, "note-1") == "ω"
    user.double_click("@note-1")
    user.key("Backspace", "Return")
    assert user.mechanism.figure.notes == ()


def test_a_load_and_a_result_get_labels(user):
    user.open("example:wedge-press")
    load, result = next(iter(user.mechanism.loads)), next(iter(user.mechanism.results))
    user.key("X")
    user.double_click(f"@load-{load}")
    user.type("Z9", end=None)
    assert user.canvas.findChild(Palette).preview.shown == typeset("$Z_9$")
    user.key("Return")
    assert shown(user, f"load-{load}").startswith("Z9 = ")
    user.choose_part(Part("results", result))
    user.fill(user.workspace.properties.fields["Label"], "η")
    assert user.mechanism.results[result].label == "η"


def test_a_label_is_set_by_a_double_click_and_in_properties(user):
    user.draw_four_bar()
    user.key("X")
    user.double_click("@point-A")
    user.type("O", end=None)
    pick(user, "Subscript")
    user.type("2")
    assert (shown(user, "point-A"), user.mechanism.labels.points) == ("O2", (("A", "$O_{2}$"),))
    user.key("Ctrl+Z")
    assert shown(user, "point-A") == "A"

    user.key("Escape")
    user.click(("B", "C"))
    properties = user.window.findChild(PropertiesPanel)
    user.fill(properties.fields["Label"], "rod $b$")
    assert (shown(user, "link-3"), list(user.mechanism.links)) == ("rod b", ["1", "2", "3", "4"])
    user.fill(properties.fields["Label"], "$b")
    assert "is not closed" in user.notice and shown(user, "link-3") == "rod b"
