# Given to QGIS's own CMake by scripts/qt6, to shorten its build.

# Compiles a library's sources in groups, but for those named after it, whose private names clash with others'.
function(compile_in_groups target)
  list(JOIN ARGN "|" alone)
  get_target_property(sources ${target} SOURCES)
  get_target_property(folder ${target} SOURCE_DIR)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  set(count 0)
  foreach(source IN LISTS sources)
    math(EXPR group "${count} / 16")
    math(EXPR count "${count} + 1")
    cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${folder})
    if(NOT source MATCHES "/external/|/(${alone})\\.cpp$")
      set_source_files_properties(${source} TARGET_DIRECTORY ${target} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()

function(precompile target)
  list(TRANSFORM ARGN REPLACE ".+" "$<$<COMPILE_LANGUAGE:CXX>:<\\0$<ANGLE-R>>")
  target_precompile_headers(${target} PRIVATE ${ARGN})
endfunction()

function(shorten_build)
  set(common QtCore QtGui qgsvectorlayer.h qgsproject.h)
  precompile(qgis_core ${common})
  # Those headers make a call of qHash ambiguous in this file.
  set_source_files_properties(src/core/pointcloud/qgspointcloudrequest.cpp
    TARGET_DIRECTORY qgis_core PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
  precompile(qgis_analysis ${common} qgsprocessingalgorithm.h)
  precompile(qgis_gui ${common} QtWidgets)
  precompile(qgis_app ${common} QtWidgets)
  compile_in_groups(qgis_core qgspointcloudrequest qgsgooglemapsgeocoder qgsgltfutils qgsgmlschema qgsogrproviderutils
    qgsgraduatedsymbolrenderer qgssensorthingsconnection qgssensorthingsdataitems qgssensorthingsprovider
    qgscoordinatenumericformat qgsfractionnumericformat qgis qgsmeshadvancedediting
    qgsmeshforcebypolylines)
  compile_in_groups(qgis_analysis qgsalgorithmalignsingleraster qgsalgorithmrandompointsonlines
    qgsalgorithmzonalstatisticsfeaturebased)
  compile_in_groups(qgis_gui qgsauthcertificateinfo qgsauthidentitieseditor qgsauthserverseditor qgsauthtrustedcasdialog
    qgssensorthingsdataitemguiprovider qgssensorthingssourceselect qgssensorthingsconnectiondialog)
  compile_in_groups(qgis_app qgsdwgimporter)
endfunction()
cmake_language(DEFER CALL shorten_build)
