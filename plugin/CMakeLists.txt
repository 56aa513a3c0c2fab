# The build tree holds a complete plugin folder, which QGIS_PLUGINPATH can point at.
set(folder ${PROJECT_BINARY_DIR}/plugins/curvekrige)
add_library(curvekrige MODULE entry.cpp)
target_link_libraries(curvekrige PRIVATE curvekrige_processing)
set_target_properties(curvekrige PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${folder})
configure_file(__init__.py ${folder}/__init__.py COPYONLY)
configure_file(${PROJECT_SOURCE_DIR}/metadata.txt ${folder}/metadata.txt COPYONLY)
configure_file(${PROJECT_SOURCE_DIR}/icons/curvekrige.svg ${folder}/icon.svg COPYONLY)
