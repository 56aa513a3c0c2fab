# Most of a source's compile time goes into the templates of Eigen, Qt and QGIS, which its neighbours need too. So
# the sources of a folder are compiled as one unit, and their private names must differ, which scripts/lint checks.

# Makes one unit of the target's sources in each folder. Those that define HWY_TARGET_INCLUDE stay alone, since
# Highway includes them once for each instruction set, and so do those with SKIP_UNITY_BUILD_INCLUSION. So do those
# that include windows.h, whose macros take such words as "near" and "far" from the sources that follow.
function(curvekrige_compile_by_folder target)
  if(NOT CURVEKRIGE_UNITY)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # GCC then first collects its garbage at a gigabyte, which few units reach. The code that it makes is the same.
    target_compile_options(${target} PRIVATE --param=ggc-min-heapsize=524288)
    # It takes an included source for a header, in which a private base class would be a mistake.
    target_compile_options(${target} PRIVATE -Wno-subobject-linkage)
  endif()
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(IS_PREFIX PROJECT_BINARY_DIR ${source} isGenerated)
    if(isGenerated)
      continue()
    endif()
    file(STRINGS ${source} standsAlone REGEX "define HWY_TARGET_INCLUDE|include <windows.h>")
    if(NOT standsAlone)
      cmake_path(GET source PARENT_PATH folder)
      cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
      string(MAKE_C_IDENTIFIER ${folder} unit)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${unit})
    endif()
  endforeach()
endfunction()
