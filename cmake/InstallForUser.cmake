# cmake -P cmake/InstallForUser.cmake
# Builds for the QGIS that is found, and adds that build to the plugin in the user's default profile. On Debian,
# scripts/package --install also installs the tools. -DBUILD=FOLDER, before -P, takes a build that is done.
cmake_minimum_required(VERSION 3.22)
cmake_path(GET CMAKE_CURRENT_LIST_DIR PARENT_PATH root)
if(NOT BUILD)
  set(BUILD ${root}/build-user)
  file(REMOVE ${BUILD}/CMakeCache.txt)
  execute_process(COMMAND ${CMAKE_COMMAND} -S ${root} -B ${BUILD} -G Ninja -DCURVEKRIGE_TESTS=OFF
    COMMAND_ERROR_IS_FATAL ANY)
  execute_process(COMMAND ${CMAKE_COMMAND} --build ${BUILD} COMMAND_ERROR_IS_FATAL ANY)
endif()

if(CMAKE_HOST_WIN32)
  file(TO_CMAKE_PATH "$ENV{APPDATA}" data)
elseif(CMAKE_HOST_APPLE)
  set(data "$ENV{HOME}/Library/Application Support")
elseif(DEFINED ENV{XDG_DATA_HOME})
  set(data "$ENV{XDG_DATA_HOME}")
else()
  set(data "$ENV{HOME}/.local/share")
endif()
file(STRINGS ${BUILD}/build-name.txt name)
string(REGEX MATCH "[0-9]+" major ${name})
set(plugin "${data}/QGIS/QGIS${major}/profiles/default/python/plugins/curvekrige")

set(stage ${BUILD}/staged)
file(REMOVE_RECURSE ${stage})
execute_process(COMMAND ${CMAKE_COMMAND} --install ${BUILD} --component plugin --prefix ${stage} --strip
  OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)
set(staged ${stage}/share/qgis/python/plugins/curvekrige)
# The builds of another version of CurveKrige would not fit its loader and manual.
execute_process(COMMAND ${CMAKE_COMMAND} -E compare_files ${staged}/metadata.txt "${plugin}/metadata.txt"
  RESULT_VARIABLE differs ERROR_QUIET)
if(differs)
  file(REMOVE_RECURSE "${plugin}")
endif()
file(REMOVE_RECURSE "${plugin}/builds/${name}")
file(COPY ${staged}/ DESTINATION "${plugin}")
message("Installed in ${plugin}. Restart QGIS, and tick CurveKrige in its plugin manager.")
