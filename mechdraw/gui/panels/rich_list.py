"""A list whose items are rich text that wraps."""

from functools import lru_cache

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtGui import QAbstractTextDocumentLayout, QFont, QPainter, QPalette, QTextDocument, QTextDocumentFragment
from PySide6.QtWidgets import QListView, QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate, QStyleOptionViewItem

_HTML = Qt.ItemDataRole.UserRole


@lru_cache(maxsize=256)
def _set(html: str, font_name: str, width: int) -> QTextDocument:
    """Kept, for most rows stay the same while a mechanism moves."""
    document, font = QTextDocument(), QFont()
    font.fromString(font_name)
    document.setDefaultFont(font)
    document.setDocumentMargin(6)
    document.setHtml(html)
    document.setTextWidth(width)
    return document


class _RichText(QStyledItemDelegate):
    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self.view = view

    @property
    def _width(self) -> int:
        """As if the scroll bar were there, so that its coming and going wraps no row anew."""
        return self.view.contentsRect().width() - self.view.verticalScrollBar().sizeHint().width()

    def _document(self, index: QModelIndex | QPersistentModelIndex) -> QTextDocument:
        return _set(index.data(_HTML), self.view.font().toString(), self._width)

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        return self._document(index).size().toSize()

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        context, chosen = QAbstractTextDocumentLayout.PaintContext(), option.state & QStyle.StateFlag.State_Selected
        role = QPalette.ColorRole.HighlightedText if chosen else QPalette.ColorRole.Text
        context.palette.setColor(QPalette.ColorRole.Text, option.palette.color(role))
        painter.save()
        if chosen:
            painter.fillRect(option.rect, option.palette.highlight())
        painter.translate(option.rect.topLeft())
        document = self._document(index)
        document.documentLayout().draw(painter, context)
        painter.restore()


class RichList(QListWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setItemDelegate(_RichText(self))
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFrameShape(QListView.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    @staticmethod
    def write(item: QListWidgetItem, html: str) -> None:
        if item.data(_HTML) != html:
            item.setData(_HTML, html)
            item.setText(QTextDocumentFragment.fromHtml(html).toPlainText())  # for screen readers
