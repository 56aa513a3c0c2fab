"""Draws each band of a result in its own style, side by side: picture.py RASTER PICTURE TITLE."""
import sys

from qgis.core import QgsApplication, QgsRasterLayer
from qgis.PyQt.QtCore import QRect, QSize, Qt
from qgis.PyQt.QtGui import QFont, QImage, QLinearGradient, QPainter

COLUMNS, WIDTH, GAP, HEAD = 4, 300, 8, 48


def draw_scale(painter: QPainter, layer: QgsRasterLayer, bar: QRect) -> None:
    stops = layer.renderer().shader().rasterShaderFunction().colorRampItemList()
    low, high = stops[0].value, stops[-1].value
    gradient = QLinearGradient(bar.left(), 0, bar.right(), 0)
    for stop in stops:
        gradient.setColorAt((stop.value - low) / (high - low), stop.color)
    painter.fillRect(bar, gradient)
    painter.drawText(QRect(bar.left() - 66, bar.top(), 60, bar.height()), Qt.AlignRight, f"{low:.0f}")
    painter.drawText(QRect(bar.right() + 6, bar.top(), 60, bar.height()), Qt.AlignLeft, f"{high:.0f}")


def draw(raster: str, picture: str, title: str) -> None:
    layer = QgsRasterLayer(raster)
    height = WIDTH * layer.height() // layer.width() * 5 // 4  # a degree of longitude is shorter
    rows = -(-layer.bandCount() // COLUMNS)
    image = QImage(GAP + COLUMNS * (WIDTH + GAP), HEAD + rows * (height + GAP), QImage.Format_RGB32)
    image.fill(Qt.white)
    painter = QPainter(image)
    painter.setRenderHint(QPainter.SmoothPixmapTransform)
    painter.setFont(QFont("DejaVu Sans", 13))
    painter.drawText(GAP, 30, title)
    draw_scale(painter, layer, QRect(image.width() - 310, 14, 260, 20))
    for band in range(layer.bandCount()):
        layer.renderer().setBand(band + 1)
        tile = layer.previewAsImage(QSize(layer.width(), layer.height()))
        row, column = divmod(band, COLUMNS)
        place = QRect(GAP + column * (WIDTH + GAP), HEAD + row * (height + GAP), WIDTH, height)
        painter.drawImage(place, tile)
        label = QRect(place.left(), place.top(), 50, 26)
        painter.fillRect(label, Qt.white)
        painter.drawText(label, Qt.AlignCenter, layer.bandName(band + 1).split(": ")[-1])
    painter.end()
    if not image.save(picture):
        raise SystemExit(f"{picture} cannot be written.")


if __name__ == "__main__":
    application = QgsApplication([], False)
    application.initQgis()
    draw(*sys.argv[1:])
    application.exitQgis()
