find_package(GTest REQUIRED)
find_package(hwy REQUIRED)

# Test code is not optimised: it builds three times as fast, and the work happens in the libraries.
function(curvekrige_test name)
  add_executable(${name} ${ARGN})
  target_compile_options(${name} PRIVATE -O0)
  target_compile_definitions(${name} PRIVATE CURVEKRIGE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PRIVATE GTest::gmock GTest::gtest)
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
endfunction()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS engine/*.cpp)
curvekrige_test(engine_tests ${sources})
target_link_libraries(engine_tests PRIVATE CurveKrige::engine hwy::hwy GTest::gtest_main)
target_precompile_headers(engine_tests PRIVATE <Eigen/Core> <gmock/gmock.h>)

add_test(NAME includes COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/scripts/includes_test.py)

if(CURVEKRIGE_PLUGIN)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS processing/*.cpp plugin/*.cpp support/*.cpp)
  curvekrige_test(processing_tests ${sources})
  target_link_libraries(processing_tests PRIVATE curvekrige_desktop curvekrige_processing)
  add_dependencies(processing_tests curvekrige)
  target_precompile_headers(processing_tests PRIVATE
    <Eigen/Core> <QtCore> <qgsprocessingalgorithm.h> <qgsvectorlayer.h> <gmock/gmock.h>)
  # glibc then overwrites freed memory, so that reading it fails a test.
  set_tests_properties(processing_tests PROPERTIES ENVIRONMENT MALLOC_PERTURB_=165)
  add_test(NAME tiles COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/tiles.sh)
  add_test(NAME netcdf COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/netcdf_test.py)
  set_tests_properties(tiles netcdf PROPERTIES ENVIRONMENT CURVEKRIGE_BUILD=${PROJECT_BINARY_DIR})
endif()

# The plots need Qt alone, so they are tested on Qt 6 even where QGIS is built on Qt 5.
if(QGIS_QT STREQUAL Qt6)
  find_package(Eigen3 REQUIRED NO_MODULE)
  set(sources canvas lines marks page palette plot scale ../input/data/timeaxis)
  list(TRANSFORM sources REPLACE ".+" "${PROJECT_SOURCE_DIR}/processing/report/\\0.cpp")
  curvekrige_test(qt_tests processing/report/page_test.cpp ${sources})
  target_include_directories(qt_tests PRIVATE ${PROJECT_BINARY_DIR}/include)
  target_link_libraries(qt_tests PRIVATE Qt6::Core Eigen3::Eigen GTest::gtest_main)
endif()
