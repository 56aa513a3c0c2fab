find_package(GTest REQUIRED)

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
target_link_libraries(engine_tests PRIVATE CurveKrige::engine GTest::gtest_main)
target_precompile_headers(engine_tests PRIVATE <Eigen/Core> <gmock/gmock.h>)

if(CURVEKRIGE_PLUGIN)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS processing/*.cpp support/*.cpp)
  curvekrige_test(processing_tests ${sources})
  target_link_libraries(processing_tests PRIVATE curvekrige_processing)
  target_precompile_headers(processing_tests PRIVATE
    <Eigen/Core> <QtCore> <qgsprocessingalgorithm.h> <qgsvectorlayer.h> <gmock/gmock.h>)
endif()
