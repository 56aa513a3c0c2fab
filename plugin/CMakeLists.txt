file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/entry\\.cpp$")
add_library(curvekrige_desktop OBJECT ${sources})
target_link_libraries(curvekrige_desktop PUBLIC curvekrige_processing QGIS::Gui)
target_precompile_headers(curvekrige_desktop PRIVATE
  <Eigen/Core> <QtCore> <qgsmapcanvas.h> <qgsvectorlayer.h> <qgsrasterlayer.h>)

# The build tree holds a complete plugin folder, which QGIS_PLUGINPATH can point at.
set(folder ${PROJECT_BINARY_DIR}/plugins/curvekrige)
add_library(curvekrige MODULE entry.cpp)
target_link_libraries(curvekrige PRIVATE curvekrige_desktop curvekrige_processing)
set_target_properties(curvekrige PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${folder})
file(GLOB examples CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
  ${PROJECT_SOURCE_DIR}/examples/colorado/* ${PROJECT_SOURCE_DIR}/examples/workflows/*)
foreach(file IN LISTS examples)
  configure_file(${PROJECT_SOURCE_DIR}/${file} ${folder}/${file} COPYONLY)
endforeach()
configure_file(__init__.py ${folder}/__init__.py COPYONLY)
configure_file(${PROJECT_SOURCE_DIR}/metadata.txt ${folder}/metadata.txt COPYONLY)
configure_file(${PROJECT_SOURCE_DIR}/icons/curvekrige.svg ${folder}/icon.svg COPYONLY)
file(CONFIGURE OUTPUT ${folder}/qgis-version.txt CONTENT "${QGIS_VERSION}\n")
configure_file(library.py ${folder}/library.py COPYONLY)
