"""Runs inside the QGIS desktop, and prints a line for each step that passed."""
import os
import sys
import time
import traceback
from pathlib import Path

from qgis import utils
from qgis.core import QgsApplication, QgsProcessingFeatureSourceDefinition, QgsProject
from qgis.gui import QgsCollapsibleGroupBoxBasic
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication, QEvent, QMetaObject, Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import (QAction, QDockWidget, QFileDialog, QGroupBox, QLabel, QLineEdit, QScrollArea,
                                 QSlider, QToolBar, QToolButton)

import processing
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from processing.tools.dataobjects import createContext

window, canvas, project = utils.iface.mainWindow(), utils.iface.mapCanvas(), QgsProject.instance()
registry = QgsApplication.processingRegistry()


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        QTest.qWait(20)


def layer(name):
    return project.mapLayersByName(name)[0]


def example():
    for _ in range(2):
        window.findChild(QAction, "CurveKrigeExample").trigger()
    assert len(project.mapLayers()) == 4
    assert next(layer("Maximum temperature").getFeatures())["station"] == "028468"


def temporary_outputs_of_a_selection():
    stations = layer("Maximum temperature")
    stations.selectByExpression("to_real(lon) > -104")
    outputs = dict.fromkeys(["OUTPUT", "OUTPUT_SD", "OUTPUT_CV"], "TEMPORARY_OUTPUT")
    processing.runAndLoadResults("curvekrige:krige", {
        "INPUT": QgsProcessingFeatureSourceDefinition(stations.id(), True), "PIXEL_SIZE": 0.1, **outputs})
    assert layer("Cross-validation").featureCount() == stations.selectedFeatureCount() < 100
    assert layer("Prediction").renderer().type() == "singlebandpseudocolor"
    assert layer("Prediction") in project.layerTreeRoot().checkedLayers()
    assert layer("Standard error") not in project.layerTreeRoot().checkedLayers()


def points_lie_above_maps():
    folder = os.environ["CURVEKRIGE_PROFILE"]
    for points, zones in ("ab", "dc"):
        processing.runAndLoadResults("curvekrige:cluster", {
            "INPUT": layer("Precipitation"), "METHOD": "kmeans", "CLUSTERS": 2,
            "OUTPUT": f"{folder}/{points}.gpkg", "OUTPUT_ZONES": f"{folder}/{zones}.gpkg"})
        order = [os.path.basename(each.source())[:6] for each in project.layerTreeRoot().layerOrder()]
        assert order.index(f"{points}.gpkg") < order.index(f"{zones}.gpkg")


def areas_lie_above_rasters():
    folder = os.environ["CURVEKRIGE_PROFILE"]
    for areas, raster in (("e.gpkg", "f.tif"), ("h.gpkg", "g.tif")):
        processing.runAndLoadResults("curvekrige:krige", {
            "INPUT": layer("Precipitation"), "METHOD": "trace", "PIXEL_SIZE": 0.5,
            "AREAS": f"{folder}/b.gpkg", "OUTPUT_AREAS": f"{folder}/{areas}", "OUTPUT": f"{folder}/{raster}"})
        order = [os.path.basename(each.source())[:6] for each in project.layerTreeRoot().layerOrder()]
        assert order.index(areas) < order.index(raster)
        utils.iface.setActiveLayer(project.layerTreeRoot().layerOrder()[order.index(raster)])
    assert order.index("g.tif") < order.index("e.gpkg")


def slider_and_viewer():
    slider = window.findChild(QToolBar, "CurveKrigeToolBar").findChild(QSlider)
    wait_for(slider.isEnabled)
    slider.setValue(slider.value() + 3)
    assert layer("Standard error").renderer().usesBands() == [slider.value() + 1]
    window.findChild(QAction, "CurveKrigeLook").trigger()
    canvas.setExtent(layer("Prediction").extent())
    QTest.mouseClick(canvas.viewport(), Qt.MouseButton.LeftButton, pos=canvas.viewport().rect().center())
    labels = window.findChild(QDockWidget, "CurveKrigeViewer").findChildren(QLabel)
    wait_for(lambda: any(label.text().startswith("At -102.") for label in labels))
    assert not any("band" in label.text() or "layer" in label.text() for label in labels)


def reloading():
    held = registry.createAlgorithmById("curvekrige:simulate")  # as by a dialog, a model or a running task
    utils.unloadPlugin("curvekrige")
    assert held.id() == "curvekrige:simulate"
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not registry.providerById("curvekrige")
    children = window.findChildren((QAction, QToolBar, QDockWidget))
    assert not any(child.objectName().startswith("CurveKrige") for child in children)
    assert utils.loadPlugin("curvekrige") and utils.startPlugin("curvekrige")
    slider_and_viewer()


def short_dialog():
    dialog = processing.createAlgorithmDialog("curvekrige:krige")
    dialog.show()
    section = sip.cast(dialog.findChild(QGroupBox, "grpAdvanced"), QgsCollapsibleGroupBoxBasic)
    assert dialog.mainWidget().findChild(QScrollArea).verticalScrollBar().value() == 0
    main, bound = (dialog.mainWidget().wrappers[name].wrappedWidget() for name in ("OUTPUT", "OUTPUT_LOWER"))
    topics = [sip.cast(box, QgsCollapsibleGroupBoxBasic)
              for box in section.findChildren(QGroupBox, "CurveKrigeTopic")]
    for parameter in dialog.algorithm().parameterDefinitions():
        widget = dialog.mainWidget().wrappers[parameter.name()].wrappedWidget()
        is_advanced = bool(parameter.flags() & parameter.FlagAdvanced)
        assert any(box.isAncestorOf(widget) for box in topics) == is_advanced, parameter.name()
    section.setCollapsed(False)
    wait_for(lambda: topics[-1].isVisible() and not bound.isVisible())
    topics[-1].setCollapsed(False)
    for collapsed in (False, True):
        section.setCollapsed(collapsed)
        wait_for(lambda: main.isVisible() and bound.isVisible() != collapsed)
    page, heading = dialog.algorithm().helpUrl().removeprefix("file://").split("#")
    assert f'id="{heading}"' in Path(page).read_text()
    dialog.close()


def folder_button():
    QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    dialog, folder = processing.createAlgorithmDialog("curvekrige:krige"), os.environ["CURVEKRIGE_PROFILE"]
    dialog.show()
    stations = dialog.mainWidget().wrappers["INPUT"]

    def choose():
        picker = sip.cast(QgsApplication.activeModalWidget(), QFileDialog)
        picker.findChild(QLineEdit, "fileNameEdit").setText(folder)
        QMetaObject.invokeMethod(picker, "accept")

    wait_for(lambda: stations.wrappedWidget().findChild(QToolButton, "CurveKrigeFolder"))
    QTimer.singleShot(0, choose)
    stations.wrappedWidget().findChild(QToolButton, "CurveKrigeFolder").click()
    assert stations.parameterValue() == f"{folder}/*"
    assert not dialog.messageBar().items()
    dialog.close()


def batch():
    dialog = BatchAlgorithmDialog(registry.createAlgorithmById("curvekrige:krige"), window)
    dialog.show()  # QGIS 3.44 deletes a hidden one after its first row
    panel = dialog.mainWidget()
    panel.addRow()
    folder, columns, context = os.environ["CURVEKRIGE_PROFILE"], panel.parameter_to_column, createContext()
    for row, name in enumerate(["Minimum temperature", "Precipitation"]):
        for parameter, value in {"INPUT": layer(name), "PIXEL_SIZE": 0.5}.items():
            panel.wrappers[row][columns[parameter]].setParameterValue(value, context)
        panel.tblParameters.cellWidget(row + 1, columns["OUTPUT"]).setValue(f"{folder}/{row}.tif")
    dialog.runAlgorithm()
    wait_for(lambda: os.path.exists(f"{folder}/0.qml") and os.path.exists(f"{folder}/1.tif"))
    wait_for(lambda: QgsApplication.taskManager().countActiveTasks() == 0)
    dialog.close()


def workflows():
    window.findChild(QAction, "CurveKrigeWorkflows").trigger()
    models = registry.providerById("model").algorithms()
    assert len(models) == 4 and all(model.canExecute()[0] for model in models)


def writing_over_the_library():
    """As Install from ZIP does: in place, and before it unloads the plugin."""
    library = Path(sys.modules["curvekrige"].__file__).parent / "builds/local/libcurvekrige.so"
    assert library.is_relative_to(os.environ["CURVEKRIGE_PROFILE"])
    contents = library.read_bytes()
    for suffix in (b"", b"another build"):
        library.write_bytes(contents + suffix)
        utils.unloadPlugin("curvekrige")
        assert utils.loadPlugin("curvekrige") and utils.startPlugin("curvekrige")
        assert bool(registry.providerById("curvekrige")) == (not suffix)
    assert "Restart QGIS" in utils.iface.messageBar().currentItem().text()


try:
    for step in (example, temporary_outputs_of_a_selection, slider_and_viewer, reloading,
                 points_lie_above_maps, areas_lie_above_rasters, short_dialog, folder_button, batch,
                 workflows, writing_over_the_library):
        step()
        os.write(1, f"passed {step.__name__}\n".encode())
    os.write(1, b"passed all\n")
except Exception:
    os.write(1, traceback.format_exc().encode())
project.clear()
wait_for(lambda: QgsApplication.taskManager().countActiveTasks() == 0)  # or else QGIS asks before it exits
project.setDirty(False)
QTimer.singleShot(0, utils.iface.actionExit().trigger)
