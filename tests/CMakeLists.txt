find_package(GTest REQUIRED)
find_package(hwy REQUIRED)

# Test code is not optimised: it builds three times as fast, and the work happens in the libraries.
function(curvekrige_test name)
  add_executable(${name} ${ARGN})
  target_compile_options(${name} PRIVATE ${CURVEKRIGE_UNOPTIMISED})
  target_compile_definitions(${name} PRIVATE CURVEKRIGE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PRIVATE GTest::gmock GTest::gtest)
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
endfunction()

# The simulated networks are optimised, as they solve the true model themselves. A benchmark uses them too.
file(GLOB sources CONFIGURE_DEPENDS engine/ground/*.cpp)
add_library(proving_ground STATIC ${sources})
target_include_directories(proving_ground PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(proving_ground PUBLIC CurveKrige::engine)
curvekrige_compile_by_folder(proving_ground)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS engine/*.cpp)
list(FILTER sources EXCLUDE REGEX /tests/engine/ground/)
curvekrige_test(engine_tests ${sources})
target_link_libraries(engine_tests PRIVATE proving_ground CurveKrige::engine hwy::hwy GTest::gtest_main)
target_precompile_headers(engine_tests PRIVATE <Eigen/Core> <gmock/gmock.h>)
# Each of these shows that a released header is enough by itself.
list(FILTER sources INCLUDE REGEX /tests/engine/released/)
set_source_files_properties(${sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
curvekrige_compile_by_folder(engine_tests)

curvekrige_test(system_tests system/system_test.cpp ${PROJECT_SOURCE_DIR}/processing/common/system.cpp)
target_link_libraries(system_tests PRIVATE GTest::gtest_main)

add_test(NAME includes COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/scripts/includes_test.py)
add_test(NAME headers COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/scripts/headers_test.py)
add_test(NAME qgisreach COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/scripts/qgisreach_test.py)
add_test(NAME tidy COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/scripts/tidy_test.py)
add_test(NAME slurm COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/scripts/slurm_test.py)
add_test(NAME loader COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/scripts/loader_test.py)

if(NOT CURVEKRIGE_PLUGIN)
  return()
endif()
file(GLOB_RECURSE sources CONFIGURE_DEPENDS processing/*.cpp plugin/*.cpp support/*.cpp)
curvekrige_test(processing_tests ${sources})
target_link_libraries(processing_tests PRIVATE curvekrige_processing curvekrige_desktop)
add_dependencies(processing_tests curvekrige)
target_compile_definitions(processing_tests PRIVATE CURVEKRIGE_QGIS_PREFIX="${QGIS_PREFIX}")
target_precompile_headers(processing_tests PRIVATE
  <Eigen/Core> <QtCore> <qgsprocessingalgorithm.h> <qgsvectorlayer.h> <gmock/gmock.h>)
curvekrige_compile_by_folder(processing_tests)
# glibc then overwrites freed memory, so that reading it fails a test.
set_tests_properties(processing_tests PROPERTIES ENVIRONMENT MALLOC_PERTURB_=165)

add_test(NAME tiles COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/tiles.sh)
add_test(NAME netcdf COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/netcdf_test.py)
set_tests_properties(tiles netcdf PROPERTIES ENVIRONMENT CURVEKRIGE_BUILD=${PROJECT_BINARY_DIR})
