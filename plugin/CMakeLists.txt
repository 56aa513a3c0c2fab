file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/(entry|hugepages)\\.cpp$")
add_library(curvekrige_desktop OBJECT ${sources})
target_link_libraries(curvekrige_desktop PUBLIC curvekrige_processing QGIS::Gui)
target_precompile_headers(curvekrige_desktop PRIVATE
  <Eigen/Core> <QtCore> <qgsmapcanvas.h> <qgsvectorlayer.h> <qgsrasterlayer.h>)
curvekrige_compile_by_folder(curvekrige_desktop)

# The build tree holds a complete plugin folder, which QGIS_PLUGINPATH can point at.
set(folder ${PROJECT_BINARY_DIR}/plugins/curvekrige)
set(own ${folder}/builds/local)
add_library(curvekrige MODULE entry.cpp hugepages.cpp)
target_link_libraries(curvekrige PRIVATE curvekrige_desktop curvekrige_processing)
set_target_properties(curvekrige PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${own})

# What the loader chooses by. A package keeps each build in a folder of its name.
string(REPLACE Qt "" qt ${QGIS_QT})
curvekrige_describe_target(system machine distribution)
file(GENERATE OUTPUT ${own}/build.json CONTENT "{
  \"qgis\": \"${QGIS_VERSION}\", \"qt\": ${qt}, \"system\": \"${system}\", \"machine\": \"${machine}\",
  \"distribution\": \"${distribution}\", \"library\": \"$<TARGET_FILE_NAME:curvekrige>\"\n}\n")
if(system STREQUAL linux)
  target_link_options(curvekrige PRIVATE LINKER:--wrap=malloc,--wrap=calloc) # see hugepages.cpp
  set(system ${distribution})
  add_custom_command(TARGET curvekrige POST_BUILD VERBATIM COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM}
    -DOWN=$<TARGET_FILE:curvekrige> "-DQGIS=${QGIS_CORE_LIBRARY}$<SEMICOLON>${QGIS_GUI_LIBRARY}"
    -DSOURCES=${PROJECT_SOURCE_DIR} -DOUTPUT=${own}/vtables.txt -P ${PROJECT_SOURCE_DIR}/cmake/RecordTables.cmake)
endif()
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/build-name.txt CONTENT "qgis${QGIS_VERSION}-qt${qt}-${system}-${machine}\n")

file(GLOB examples CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
  ${PROJECT_SOURCE_DIR}/examples/colorado/* ${PROJECT_SOURCE_DIR}/examples/workflows/*)
foreach(file IN LISTS examples ITEMS metadata.txt)
  configure_file(${PROJECT_SOURCE_DIR}/${file} ${folder}/${file} COPYONLY)
endforeach()
file(GLOB loader CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.py)
foreach(file IN LISTS loader)
  configure_file(${file} ${folder}/${file} COPYONLY)
endforeach()
configure_file(${PROJECT_SOURCE_DIR}/icons/curvekrige.svg ${folder}/icon.svg COPYONLY)

find_program(MKDOCS mkdocs)
if(MKDOCS)
  file(GLOB_RECURSE pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/* ${PROJECT_SOURCE_DIR}/manual/*)
  add_custom_command(OUTPUT ${folder}/manual/index.html DEPENDS ${pages} ${PROJECT_SOURCE_DIR}/mkdocs.yml
    COMMAND ${MKDOCS} build --quiet --strict --site-dir ${folder}/manual WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  add_custom_target(manual DEPENDS ${folder}/manual/index.html)
  add_dependencies(curvekrige manual)
else()
  message(WARNING "MkDocs was not found, so the plugin will have no manual.")
endif()
