find_package(benchmark QUIET)
if(benchmark_FOUND)
  add_executable(kernel_benchmarks EXCLUDE_FROM_ALL kernels.cpp)
  add_executable(solver_benchmarks EXCLUDE_FROM_ALL solver.cpp)
  foreach(name kernel solver)
    target_link_libraries(${name}_benchmarks PRIVATE CurveKrige::engine benchmark::benchmark_main)
  endforeach()
endif()

set(ground ${PROJECT_SOURCE_DIR}/tests/engine/ground)
add_executable(choice_benchmarks EXCLUDE_FROM_ALL
  choices.cpp ${ground}/layouts.cpp ${ground}/networks.cpp ${ground}/trial.cpp)
target_include_directories(choice_benchmarks PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(choice_benchmarks PRIVATE CurveKrige::engine)
