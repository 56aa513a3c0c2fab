# Given to QGIS's own CMake by scripts/qt6. A precompiled header shortens the build of its core.
cmake_language(DEFER CALL target_precompile_headers qgis_core PRIVATE
  "$<$<COMPILE_LANGUAGE:CXX>:<QtCore$<ANGLE-R>>"
  "$<$<COMPILE_LANGUAGE:CXX>:<QtGui$<ANGLE-R>>"
  "$<$<COMPILE_LANGUAGE:CXX>:<qgsvectorlayer.h$<ANGLE-R>>"
  "$<$<COMPILE_LANGUAGE:CXX>:<qgsproject.h$<ANGLE-R>>")
# Those headers make a call of qHash ambiguous in this file.
cmake_language(DEFER CALL set_source_files_properties src/core/pointcloud/qgspointcloudrequest.cpp
  TARGET_DIRECTORY qgis_core PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
