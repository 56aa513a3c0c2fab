find_package(GDAL REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
file(GLOB icons CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/icons ${PROJECT_SOURCE_DIR}/icons/*.svg)
list(TRANSFORM icons REPLACE "(.+)" "<file alias=\"\\1\">${PROJECT_SOURCE_DIR}/icons/\\1</file>")
list(JOIN icons "" icons)
file(CONFIGURE OUTPUT icons.qrc CONTENT "<RCC><qresource prefix=\"/curvekrige\">${icons}</qresource></RCC>")
qt_add_resources(resources ${CMAKE_CURRENT_BINARY_DIR}/icons.qrc)

# Each algorithms/<name>.h declares <name>Definition(), and that alone puts it in the toolbox.
file(GLOB names CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/algorithms algorithms/*.h)
list(TRANSFORM names REPLACE "\\.h$" "")
foreach(name IN LISTS names)
  string(APPEND includes "#include \"processing/algorithms/${name}.h\"\n")
  string(APPEND calls "${name}Definition(), ")
endforeach()
file(CONFIGURE OUTPUT definitions.cpp CONTENT "#include \"processing/adapter/algorithm.h\"\n${includes}
namespace curvekrige { std::vector<AlgorithmDefinition> allDefinitions() { return {${calls}}; } }\n")

add_library(curvekrige_processing OBJECT ${sources} ${resources} ${CMAKE_CURRENT_BINARY_DIR}/definitions.cpp)
target_include_directories(curvekrige_processing PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(curvekrige_processing PUBLIC CurveKrige::engine QGIS::Core GDAL::GDAL)
# Most sources are plain, so each of the others includes what it needs of QGIS.
target_precompile_headers(curvekrige_processing PRIVATE <Eigen/Core> <QtCore> <span>)
curvekrige_compile_by_folder(curvekrige_processing)
