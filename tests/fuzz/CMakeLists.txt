# Fuzzes the parsers under AddressSanitizer and UndefinedBehaviorSanitizer. It needs a recent Clang and its
# libFuzzer, which on Debian 12 are clang-22 and libclang-rt-22-dev:
#   cmake -S tests/fuzz -B build/fuzz -DCMAKE_CXX_COMPILER=clang++-22 && cmake --build build/fuzz
#   mkdir -p build/fuzz/corpus && build/fuzz/parsers build/fuzz/corpus tests/fuzz/seeds -max_total_time=60
cmake_minimum_required(VERSION 3.22)
project(CurveKrigeFuzz LANGUAGES C CXX)

set(root ${PROJECT_SOURCE_DIR}/../..)
set(input ${root}/processing/input)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
list(APPEND CMAKE_MODULE_PATH ${root}/cmake)
find_package(QGIS REQUIRED)
find_package(GDAL REQUIRED)
find_package(Boost REQUIRED NO_MODULE)
find_package(Eigen3 REQUIRED NO_MODULE)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include)
file(CREATE_LINK ${root}/engine ${PROJECT_BINARY_DIR}/include/curvekrige SYMBOLIC)

# Whole folders are taken, so that a new source needs no entry. Those that call QGIS are left out, but for two.
set(folders data text time table formats layout)
foreach(folder IN LISTS folders)
  file(GLOB found CONFIGURE_DEPENDS ${input}/${folder}/*.cpp)
  foreach(source IN LISTS found)
    file(STRINGS ${source} qgis REGEX "^#include (<qgs|.*common/compat)")
    if(NOT qgis OR source MATCHES "data/(crs|field).cpp")
      list(APPEND sources ${source})
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
    endif()
  endforeach()
endforeach()
foreach(name prepare/lattice prepare/regrid prepare/running prepare/sharing prepare/spans prepare/strays data/distance)
  list(APPEND sources ${input}/${name}.cpp)
endforeach()
foreach(name core/budget core/parallel core/statistics space/neighbours space/space)
  list(APPEND sources ${root}/engine/${name}.cpp)
endforeach()
list(REMOVE_DUPLICATES sources)
add_executable(parsers parsers.cpp ${sources} ${input}/sources/listing.cpp ${input}/sources/stack.cpp
  ${root}/engine/core/compat.cpp ${root}/engine/variogram/notation.cpp ${root}/engine/variogram/variogram.cpp
  ${root}/engine/variogram/shapes.cpp ${root}/engine/variogram/materntable.cpp)
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
set_target_properties(parsers PROPERTIES CXX_STANDARD 20 POSITION_INDEPENDENT_CODE ON UNITY_BUILD ON
  UNITY_BUILD_MODE GROUP)
target_precompile_headers(parsers PRIVATE <Eigen/Core> <QtCore>)
target_compile_definitions(parsers PRIVATE _GLIBCXX_ASSERTIONS)
target_compile_options(parsers PRIVATE -gline-tables-only ${sanitizers})
# The parsers never call the vector kernels or read geometry, so they are not built.
target_link_options(parsers PRIVATE ${sanitizers} -no-pie LINKER:--unresolved-symbols=ignore-in-object-files)
target_include_directories(parsers PRIVATE ${root} ${PROJECT_BINARY_DIR}/include)
target_link_libraries(parsers PRIVATE QGIS::Core GDAL::GDAL Eigen3::Eigen Boost::headers)
