# Installs two components: `engine`, a CMake package, and `plugin`, a folder that needs only QGIS.
include(CMakePackageConfigHelpers)

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/CurveKrige)
install(TARGETS curvekrige_engine EXPORT CurveKrigeTargets COMPONENT engine)
install(EXPORT CurveKrigeTargets NAMESPACE CurveKrige:: DESTINATION ${package} COMPONENT engine)
include(PublicHeaders)
foreach(header ${CURVEKRIGE_PUBLIC_HEADERS})
  cmake_path(GET header PARENT_PATH parent)
  install(FILES engine/${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/curvekrige/${parent} COMPONENT engine)
endforeach()
write_basic_package_version_file(CurveKrigeConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/CurveKrigeConfig.cmake ${PROJECT_BINARY_DIR}/CurveKrigeConfigVersion.cmake
  DESTINATION ${package} COMPONENT engine)
if(NOT CURVEKRIGE_PLUGIN)
  return()
endif()

set(folder ${CMAKE_INSTALL_DATADIR}/qgis/python/plugins/curvekrige)
install(DIRECTORY ${PROJECT_BINARY_DIR}/plugins/curvekrige/ DESTINATION ${folder} COMPONENT plugin
  PATTERN builds EXCLUDE PATTERN __pycache__ EXCLUDE)
install(FILES LICENSE DESTINATION ${folder} COMPONENT plugin)
file(STRINGS ${PROJECT_BINARY_DIR}/build-name.txt build)
install(DIRECTORY ${PROJECT_BINARY_DIR}/plugins/curvekrige/builds/local/ DESTINATION ${folder}/builds/${build}
  COMPONENT plugin FILES_MATCHING PATTERN *.json PATTERN *.txt)

# QGIS does not bring Highway and NLopt, and Debian has no static builds of them, so copies go with the plugin.
find_package(hwy REQUIRED)
find_package(NLopt REQUIRED)
curvekrige_install_module(curvekrige ${folder}/builds/${build} hwy::hwy NLopt::nlopt)
foreach(name hwy nlopt eigen3 nanoflann)
  file(REAL_PATH /usr/share/doc/lib${name}-dev/copyright file)
  install(FILES ${file} RENAME ${name}.txt DESTINATION ${folder}/licences COMPONENT plugin OPTIONAL)
endforeach()

set(CPACK_PACKAGE_NAME qgis-plugin-curvekrige)
set(CPACK_PACKAGE_CONTACT "The CurveKrige developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Functional geostatistics for QGIS")
file(STRINGS metadata.txt about REGEX "^about=")
string(REPLACE "about=" "" CPACK_PACKAGE_DESCRIPTION "${about}")
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};CurveKrige;plugin;/")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_RELEASE qgis${QGIS_VERSION})
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qgis, python3-qgis")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
