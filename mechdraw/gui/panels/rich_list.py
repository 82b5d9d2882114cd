"""A list whose items are rich text that wraps."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtGui import QAbstractTextDocumentLayout, QPainter, QPalette, QTextDocument, QTextDocumentFragment
from PySide6.QtWidgets import QListView, QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate, QStyleOptionViewItem

_HTML = Qt.ItemDataRole.UserRole


class _RichText(QStyledItemDelegate):
    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self.view = view

    def _document(self, index: QModelIndex | QPersistentModelIndex) -> QTextDocument:
        document = QTextDocument()
        document.setDefaultFont(self.view.font())
        document.setHtml(index.data(_HTML))
        document.setTextWidth(self.view.viewport().width())
        return document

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
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # or rows are measured too wide
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    @staticmethod
    def write(item: QListWidgetItem, html: str) -> None:
        item.setData(_HTML, html)
        item.setText(QTextDocumentFragment.fromHtml(html).toPlainText())  # for screen readers
