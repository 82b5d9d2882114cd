"""The flat buttons of the palette, the top bar and the rail. They paint themselves, in the theme's colours."""

from collections.abc import Iterable

from PySide6.QtCore import QPoint, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QAction, QColor, QFont, QIcon, QPainter, QPainterPath, QPaintEvent, QPalette, QPen
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QMenu, QToolButton, QWidget

from mechdraw.gui import theme

_ICON, _CORNER = theme.ICON, 5.0  # pixels
_HEIGHT = 28  # of a button in a row
Role = QPalette.ColorRole


def small_font(widget: QWidget) -> QFont:
    font = QFont(widget.font())
    font.setPointSizeF(max(font.pointSizeF() * 0.86, 7.5))
    return font


def heading(words: str) -> QLabel:
    """Small and grey, over or beside a group of buttons."""
    label = QLabel(words, textFormat=Qt.TextFormat.PlainText)
    label.setFont(small_font(label))
    label.setForegroundRole(Role.PlaceholderText)
    return label


def title(words: str) -> QLabel:
    """Bold, over a part of a panel."""
    label = QLabel(words, textFormat=Qt.TextFormat.PlainText)
    font = label.font()
    font.setBold(True)
    label.setFont(font)
    label.setContentsMargins(0, 8, 0, 2)
    return label


def rule(shape: QFrame.Shape) -> QFrame:
    """A hairline between two areas of the window."""
    line = QFrame(frameShape=shape, frameShadow=QFrame.Shadow.Plain)
    line.setForegroundRole(Role.Mid)
    if shape is QFrame.Shape.HLine:
        line.setFixedHeight(1)
    else:
        line.setFixedWidth(1)
    return line


class FlatButton(QToolButton):
    """Shows only its icon. It is tinted while it is on."""

    def __init__(self, action: QAction | None = None) -> None:
        super().__init__()
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        if action is not None:
            self.setDefaultAction(action)
            self.setAccessibleName(action.text().replace("&", "").removesuffix("…"))

    def sizeHint(self) -> QSize:
        return QSize(_HEIGHT + 2, _HEIGHT)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_ground(painter)
            painter.setPen(self._ink())
            self._paint_face(painter)
            if self.hasFocus():
                painter.setPen(QPen(self.palette().color(Role.Highlight), 1.5, Qt.PenStyle.DotLine))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRoundedRect(QRectF(self.rect()).adjusted(2, 2, -2, -2), _CORNER, _CORNER)

    def _ink(self) -> QColor:
        return self.palette().color(Role.ButtonText)

    def _tint(self) -> QColor:
        colour = self.palette().color(Role.Highlight if self.isChecked() else Role.ButtonText)
        is_pointed_at = self.isEnabled() and self.underMouse()
        colour.setAlpha(56 * self.isChecked() + 20 * is_pointed_at + 20 * self.isDown())
        return colour

    def _paint_ground(self, painter: QPainter) -> None:
        painter.setPen(QPen(self.palette().color(Role.Highlight)) if self.isChecked() else Qt.PenStyle.NoPen)
        painter.setBrush(self._tint())
        painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), _CORNER, _CORNER)

    def _paint_face(self, painter: QPainter) -> None:
        self._paint_icon(painter, (self.height() - _ICON) // 2)

    def _paint_icon(self, painter: QPainter, top: int) -> None:
        painter.setOpacity(1 if self.isEnabled() else 0.3)
        self.icon().paint(painter, QRect((self.width() - _ICON) // 2, top, _ICON, _ICON), mode=QIcon.Mode.Normal)
        painter.setOpacity(1)

    def pop_up(self, menu: QMenu, corner: QPoint) -> None:
        """A button's own menu would run an event loop inside its handler."""
        menu.popup(self.mapToGlobal(corner))


class CaptionedButton(FlatButton):
    """With a word under its icon."""

    def __init__(self, action: QAction) -> None:
        super().__init__(action)
        self.setFont(small_font(self))

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        return QSize(max(metrics.horizontalAdvance(self.text()) + 6, 48), _ICON + metrics.height() + 8)

    def _paint_face(self, painter: QPainter) -> None:
        self._paint_icon(painter, 4)
        under = self.rect().adjusted(0, _ICON + 5, 0, 0)
        painter.drawText(under, Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop, self.text())


class Segment(FlatButton):
    """One of a row of toggles that share an outline. It is filled while it is on."""

    def __init__(self, action: QAction | None = None) -> None:
        super().__init__(action)
        self.is_first = self.is_last = True

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        return QSize(metrics.horizontalAdvance(self.text()) + 16, max(_HEIGHT - 2, metrics.height() + 8))

    def _ink(self) -> QColor:
        return self.palette().color(Role.HighlightedText if self.isChecked() and self.isEnabled() else Role.ButtonText)

    def _paint_ground(self, painter: QPainter) -> None:
        # An inner end is drawn beyond the button, which cuts its corners off.
        left, right = (0.5 if self.is_first else -2 * _CORNER), (-0.5 if self.is_last else 2 * _CORNER)
        outline = QPainterPath()
        outline.addRoundedRect(QRectF(self.rect()).adjusted(left, 0.5, right, -0.5), _CORNER, _CORNER)
        palette = self.palette()
        is_lit = self.isChecked() and self.isEnabled()
        painter.fillPath(outline, palette.color(Role.Highlight if is_lit else Role.Base))
        painter.fillPath(outline, self._tint())
        painter.setPen(palette.color(Role.Highlight if is_lit else Role.Dark))
        painter.drawPath(outline)
        if not self.is_first:
            painter.fillRect(0, 1, 1, self.height() - 2, palette.color(Role.Base if is_lit else Role.Mid))

    def _paint_face(self, painter: QPainter) -> None:
        painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, self.text())


class MoreSegment(Segment):
    """Opens a menu of further toggles, and counts those that are on."""

    def __init__(self, name: str, actions: Iterable[QAction]) -> None:
        super().__init__()
        self.more = QMenu(self)
        self.more.addActions(list(actions))
        self.setAccessibleName(name)
        self.setToolTip(name)
        self.clicked.connect(lambda: self.pop_up(self.more, QPoint(0, self.height())))
        for action in self.more.actions():
            action.toggled.connect(self._count)
        self._count()

    def isChecked(self) -> bool:
        return any(action.isChecked() for action in self.more.actions())

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance("0 ▾") + 10, super().sizeHint().height())

    def _count(self) -> None:
        count = sum(action.isChecked() for action in self.more.actions())
        self.setText(f"{count} ▾" if count else "▾")


class SearchButton(Segment):
    """Looks like the field that it opens."""

    def sizeHint(self) -> QSize:
        return super().sizeHint() + QSize(_ICON, 0)

    def _paint_face(self, painter: QPainter) -> None:
        theme.icon("search").paint(painter, QRect(6, (self.height() - 16) // 2, 16, 16))
        painter.setPen(self.palette().color(Role.PlaceholderText))
        painter.drawText(self.rect().adjusted(_ICON + 7, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, self.text())


def segmented(segments: list[Segment]) -> QWidget:
    row = QWidget()
    layout = QHBoxLayout(row)
    layout.setContentsMargins(3, 0, 3, 0)
    layout.setSpacing(0)
    for segment in segments:
        segment.is_first, segment.is_last = segment is segments[0], segment is segments[-1]
        layout.addWidget(segment)
    return row
