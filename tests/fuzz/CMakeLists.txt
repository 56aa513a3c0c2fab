# Fuzzes the parsers under AddressSanitizer and UndefinedBehaviorSanitizer. It needs Clang and its libFuzzer:
#   cmake -S tests/fuzz -B build/fuzz -DCMAKE_CXX_COMPILER=clang++ && cmake --build build/fuzz
#   mkdir -p build/fuzz/corpus && build/fuzz/parsers build/fuzz/corpus tests/fuzz/seeds -max_total_time=60
cmake_minimum_required(VERSION 3.22)
project(CurveKrigeFuzz LANGUAGES C CXX)

set(root ${PROJECT_SOURCE_DIR}/../..)
set(input ${root}/processing/input)
list(APPEND CMAKE_MODULE_PATH ${root}/cmake)
find_package(QGIS REQUIRED)
find_package(GDAL REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include)
file(CREATE_LINK ${root}/engine ${PROJECT_BINARY_DIR}/include/curvekrige SYMBOLIC)

set(sources text/* time/* layout/* data/crs data/field data/limits data/timeaxis data/variable table/flags table/header
  table/roles table/table table/variables formats/delimited formats/fixedwidth formats/preamble formats/records
  formats/seabird sources/stack)
list(TRANSFORM sources REPLACE ".+" "${input}/\\0.cpp")
file(GLOB sources ${sources})
add_executable(parsers parsers.cpp ${sources}
  ${root}/engine/core/compat.cpp ${root}/engine/variogram/notation.cpp ${root}/engine/variogram/variogram.cpp
  ${root}/engine/variogram/shapes.cpp ${root}/engine/variogram/materntable.cpp)
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
set_target_properties(parsers PROPERTIES CXX_STANDARD 20 POSITION_INDEPENDENT_CODE ON)
target_precompile_headers(parsers PRIVATE <Eigen/Core> <QtCore>)
target_compile_definitions(parsers PRIVATE _GLIBCXX_ASSERTIONS)
target_compile_options(parsers PRIVATE -gline-tables-only ${sanitizers})
# The parsers never call the vector kernels or read geometry, so they are not built.
target_link_options(parsers PRIVATE ${sanitizers} -no-pie LINKER:--unresolved-symbols=ignore-in-object-files)
target_include_directories(parsers PRIVATE ${root} ${PROJECT_BINARY_DIR}/include)
target_link_libraries(parsers PRIVATE QGIS::Core GDAL::GDAL Eigen3::Eigen)
