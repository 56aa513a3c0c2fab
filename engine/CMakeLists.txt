find_package(Eigen3 REQUIRED NO_MODULE) # asking for 3.4 would refuse 5
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "CurveKrige needs Eigen 3.4 or later, and found ${Eigen3_VERSION}.")
endif()
find_package(Boost 1.74 REQUIRED NO_MODULE)
find_package(hwy REQUIRED)
find_package(NLopt REQUIRED)
find_package(nanoflann REQUIRED)
find_package(Threads REQUIRED)

# Headers are included as <curvekrige/...>, in the build tree as after installation.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include)
curvekrige_link_folder(${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/include/curvekrige)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(curvekrige_engine STATIC ${sources})
add_library(CurveKrige::engine ALIAS curvekrige_engine)
set_target_properties(curvekrige_engine PROPERTIES EXPORT_NAME engine)
target_compile_features(curvekrige_engine PUBLIC cxx_std_20)
target_include_directories(curvekrige_engine PUBLIC
  $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(curvekrige_engine
  PUBLIC Eigen3::Eigen Boost::headers
  PRIVATE hwy::hwy NLopt::nlopt Threads::Threads $<BUILD_INTERFACE:nanoflann::nanoflann>)
# Saved models of rain give the same numbers only if each step of their features is rounded alike.
set_source_files_properties(kernels/gauges.cpp PROPERTIES COMPILE_OPTIONS "${CURVEKRIGE_UNFUSED}"
  SKIP_PRECOMPILE_HEADERS ON) # which would bring their own setting
curvekrige_compile_by_folder(curvekrige_engine)
target_precompile_headers(curvekrige_engine PRIVATE
  <Eigen/Core> <algorithm> <functional> <map> <memory> <numeric> <optional> <span> <string> <vector>)
