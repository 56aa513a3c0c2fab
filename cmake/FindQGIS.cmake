# Finds QGIS and the Qt that it was built with. Defines QGIS::Core, QGIS::Gui, QGIS_VERSION and QGIS_QT (Qt5 or Qt6).
find_path(QGIS_INCLUDE_DIR qgsconfig.h PATH_SUFFIXES qgis)
find_library(QGIS_CORE_LIBRARY qgis_core)
find_library(QGIS_GUI_LIBRARY qgis_gui)
if(QGIS_INCLUDE_DIR)
  file(STRINGS ${QGIS_INCLUDE_DIR}/qgsconfig.h line REGEX "^#define VERSION ")
  string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" QGIS_VERSION "${line}")
endif()
include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(QGIS
  REQUIRED_VARS QGIS_INCLUDE_DIR QGIS_CORE_LIBRARY QGIS_GUI_LIBRARY VERSION_VAR QGIS_VERSION)

if(NOT QGIS_QT)
  file(STRINGS ${QGIS_CORE_LIBRARY} qt REGEX "Qt[56]Core" LIMIT_COUNT 1)
  string(REGEX MATCH "Qt[56]" QGIS_QT "${qt}")
endif()
find_package(${QGIS_QT} REQUIRED COMPONENTS Core Gui Widgets Xml Svg)

add_library(QGIS::Core UNKNOWN IMPORTED)
set_target_properties(QGIS::Core PROPERTIES
  IMPORTED_LOCATION ${QGIS_CORE_LIBRARY}
  INTERFACE_INCLUDE_DIRECTORIES ${QGIS_INCLUDE_DIR}
  INTERFACE_LINK_LIBRARIES "${QGIS_QT}::Core;${QGIS_QT}::Gui;${QGIS_QT}::Widgets;${QGIS_QT}::Xml;${QGIS_QT}::Svg")
add_library(QGIS::Gui UNKNOWN IMPORTED)
set_target_properties(QGIS::Gui PROPERTIES IMPORTED_LOCATION ${QGIS_GUI_LIBRARY} INTERFACE_LINK_LIBRARIES QGIS::Core)
