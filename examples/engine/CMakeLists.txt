# A project of its own that uses CurveKrige's engine: the installed one, or that at -DCURVEKRIGE_GIT=URL.
cmake_minimum_required(VERSION 3.22)
project(KrigeOnePlace LANGUAGES CXX)

if(CURVEKRIGE_GIT)
  include(FetchContent)
  FetchContent_Declare(CurveKrige GIT_REPOSITORY ${CURVEKRIGE_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(CurveKrige)
else()
  find_package(CurveKrige REQUIRED)
endif()

add_executable(oneplace main.cpp)
target_link_libraries(oneplace PRIVATE CurveKrige::engine)
