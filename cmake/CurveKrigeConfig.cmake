# Defines CurveKrige::engine, a static library whose headers are <curvekrige/...>.
include(CMakeFindDependencyMacro)
find_dependency(Boost 1.74 NO_MODULE)
find_dependency(Eigen3 NO_MODULE)
find_dependency(hwy)
find_dependency(NLopt)
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/CurveKrigeTargets.cmake)
