"""Qt sets Markdown with no room between its paragraphs, and style sheets do not reach it."""

from PySide6.QtGui import QColor, QTextBlockFormat, QTextCursor, QTextDocument, QTextFrameFormat, QTextTable

from gui.scale import scaled

_LINE_PERCENT = 118


def space_out(document: QTextDocument, rule: QColor) -> None:
    block = document.begin()
    while block.isValid():
        cursor, look = QTextCursor(block), block.blockFormat()
        if not cursor.currentTable():
            look.setTopMargin(scaled(18) if look.headingLevel() > 1 else 0)
            look.setBottomMargin(scaled(5 if cursor.currentList() else 8))
            look.setLineHeight(_LINE_PERCENT, QTextBlockFormat.LineHeightTypes.ProportionalHeight.value)
            cursor.setBlockFormat(look)
        block = block.next()
    for table in document.rootFrame().childFrames():
        if isinstance(table, QTextTable):
            frame = table.format()
            frame.setBorderBrush(rule)
            frame.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
            frame.setCellPadding(scaled(5))
            frame.setBottomMargin(scaled(12))
            table.setFormat(frame)
