"""The palette beside the entry box: signs of mathematics to click, and a preview of what is typed."""

from collections.abc import Awaitable, Callable
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QToolButton, QVBoxLayout, QWidget

from mechdraw.base.errors import MechanismError
from mechdraw.base.mathematics.vocabulary import STANDARD_SIGNS
from mechdraw.base.translation import tr, translatable
from mechdraw.export.painting import Easel
from mechdraw.figure.paper.shapes import Label, Tag, text_extent
from mechdraw.gui import theme
from mechdraw.gui.canvas.callout import sentence
from mechdraw.gui.canvas.snippets import Snippet, Typing, inserted
from mechdraw.gui.canvas.widget import Canvas
from mechdraw.wording.mathematics import typeset
from mechdraw.wording.notation import Text

Typeset = Callable[[str], Text]

# Each has its name, what its button shows, and what it types.
_STRUCTURES = (
    (translatable("Subscript"), "x_2", Snippet("_{", "}", follows=True)),
    (translatable("Superscript"), "x^2", Snippet("^{", "}", follows=True)),
    (translatable("Prime"), "x'", Snippet("'", follows=True)),
    (translatable("Vector"), r"\vec v", Snippet(r"\vec{", "}", wraps=True)),
    (translatable("Dot"), r"\dot x", Snippet(r"\dot{", "}", wraps=True)),
    (translatable("Two dots"), r"\ddot x", Snippet(r"\ddot{", "}", wraps=True)),
    (translatable("Bar"), r"\bar x", Snippet(r"\bar{", "}", wraps=True)),
    (translatable("Hat"), r"\hat x", Snippet(r"\hat{", "}", wraps=True)),
    (translatable("Fraction"), r"\frac ab", Snippet(r"\frac{", "}{}", wraps=True)),
    (translatable("Square root"), r"\sqrt x", Snippet(r"\sqrt{", "}", wraps=True)),
    (translatable("Upright letters"), r"\mathrm{m}", Snippet(r"\mathrm{", "}", wraps=True)),
    (translatable("Degrees"), "0°", Snippet("°", follows=True)),
)
_SIGNS = ("αβγδεζηθλμνξ", "πρστφψωΔΣΦΩ∞", "·×±≈≠≤≥≡⊥∥∠→")
_COMMANDS = {sign: f"\\{command}" for command, sign in STANDARD_SIGNS.items()}
_BUTTON, _MARGIN, _PREVIEW = 28, 5, 46  # pixels
_WIDTH = len(_STRUCTURES) * _BUTTON + 2 * _MARGIN + 2


def ask_for_text(
    canvas: Canvas,
    text: str,
    pixel: complex,
    accept: Callable[[str], Awaitable[bool]],
    setter: Typeset = typeset,
    give_up: Callable[[], None] | None = None,
) -> None:
    """Opens the entry box for a label or a note, with the palette, which is made at its first use."""
    palette = canvas.findChild(Palette) or Palette(canvas)
    canvas.entry.ask(
        text, pixel, lambda words, _: accept(words), give_up or (lambda: canvas.tell(None)), text_width=_WIDTH
    )
    palette.open(setter)


def _letter(widget: QWidget, text: Text, pixels: float) -> None:
    """In the middle, and smaller if it would not fit."""
    extent, middle = text_extent(text, 1), complex(widget.width(), widget.height()) / 2
    size = min(pixels, (widget.width() - 4) / (extent.real or 1), (widget.height() - 2) / extent.imag)
    with QPainter(widget) as painter:
        Easel(painter, theme.colours(), 1, middle).paint([Label(text, 0j, "ink", Tag(""), "", size)])


class _Button(QToolButton):
    def __init__(self, name: str, formula: str) -> None:
        super().__init__(autoRaise=True)
        self._face = typeset(f"${formula}$")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setFixedSize(_BUTTON, _BUTTON)
        self.setToolTip(name)
        self.setAccessibleName(name)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        _letter(self, self._face, 18)


class Preview(QLabel):
    """Shows the text as the figure will; or else a hint, or what is wrong with it."""

    def __init__(self) -> None:
        super().__init__(wordWrap=True, textFormat=Qt.TextFormat.PlainText, alignment=Qt.AlignmentFlag.AlignCenter)
        self.shown: Text = ()
        self.setAccessibleName(tr("Preview"))
        self.setMinimumHeight(_PREVIEW)

    def show_text(self, words: str, setter: Typeset) -> None:
        try:
            self.shown = setter(words)
            self.setText("" if self.shown else tr("Mathematics goes between dollar signs,\nas in $\\theta_2$."))
        except MechanismError as error:
            self.shown = ()
            self.setText(sentence(error))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(QRectF(self.rect()), QColor(theme.colours()["paper"]))
        super().paintEvent(event)
        if self.shown:
            _letter(self, self.shown, 24)


class Palette(QFrame):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas, frameShape=QFrame.Shape.StyledPanel)
        self._canvas, self._entry = canvas, canvas.entry
        self._setter: Typeset = typeset
        self.preview = Preview()
        self.setAccessibleName(tr("Signs of mathematics"))
        self.setAutoFillBackground(True)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setFixedWidth(_WIDTH)
        # A click on it is none on the canvas, and leaves the keyboard with the entry box.
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setFocusProxy(self._entry)

        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(_MARGIN, _MARGIN, _MARGIN, _MARGIN)
        self._column.setSpacing(3)
        self._column.addLayout(self._buttons())
        self._column.addWidget(self.preview)
        self._entry.textChanged.connect(self._follow)
        self._entry.closed.connect(self.hide)

    def _buttons(self) -> QGridLayout:
        rows = [[(tr(name), face, snippet) for name, face, snippet in _STRUCTURES]]
        rows += [[(_COMMANDS[sign], sign, Snippet(sign)) for sign in signs] for signs in _SIGNS]
        grid = QGridLayout()
        grid.setSpacing(0)
        for row, entries in enumerate(rows):
            for column, (name, face, snippet) in enumerate(entries):
                button = _Button(name, face)
                button.clicked.connect(partial(self._on_click, snippet))
                grid.addWidget(button, row, column)
        return grid

    def open(self, setter: Typeset) -> None:
        self._setter = setter
        self.show()
        self._follow()

    def _follow(self) -> None:
        if self.isHidden():
            return
        self.preview.show_text(self._entry.text(), self._setter)
        # Only a message has a height for a width.
        self.resize(_WIDTH, max(self._column.totalHeightForWidth(_WIDTH), self._column.totalMinimumSize().height()))
        # Under the box, where a long message grows away from the buttons; or else above it.
        box = self._entry.geometry()
        fits_under = box.bottom() + self.height() + 2 <= self._canvas.height()
        self.move(box.left(), box.bottom() + 2 if fits_under else max(box.top() - self.height() - 1, 0))

    def _on_click(self, snippet: Snippet, _: bool = False) -> None:
        """It waits its turn, as the keys before it do."""
        self._canvas.document.tasks.in_turn(partial(self._insert, snippet))

    async def _insert(self, snippet: Snippet) -> None:
        entry = self._entry
        if self.isHidden():
            return
        text, cursor = inserted(Typing(*entry.around_selection()), snippet)
        entry.selectAll()
        entry.insert(text)  # and not setText, so that Ctrl+Z takes it back
        entry.put_cursor(cursor)
        entry.setFocus()
