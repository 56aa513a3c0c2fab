# An outside project that sees the installed engine alone. tests/packages.sh builds it.
cmake_minimum_required(VERSION 3.22)
project(InstalledEngine LANGUAGES CXX)
find_package(CurveKrige 0.1 REQUIRED) # as a project written for the first release may ask

get_target_property(include CurveKrige::engine INTERFACE_INCLUDE_DIRECTORIES)
get_target_property(declared CurveKrige::engine INTERFACE_LINK_LIBRARIES)
file(GLOB_RECURSE headers RELATIVE ${include} ${include}/curvekrige/*.h)

# Debian keeps most libraries on the compiler's own path, where compiling would not miss an undeclared one.
set(targetOf_Eigen Eigen3::Eigen)
set(targetOf_boost Boost::headers)
foreach(header ${headers})
  file(STRINGS ${include}/${header} lines REGEX "^#include")
  foreach(line ${lines})
    if(line MATCHES "[\"<](curvekrige/.*)[\">]")
      if(NOT CMAKE_MATCH_1 IN_LIST headers)
        message(SEND_ERROR "${header} is installed, and includes the private ${CMAKE_MATCH_1}.")
      endif()
    elseif(line MATCHES "[\"<]([^/.]*)[/.]")
      if(NOT "${targetOf_${CMAKE_MATCH_1}}" IN_LIST declared)
        message(SEND_ERROR "${header} needs ${CMAKE_MATCH_1}, which the package does not declare.")
      endif()
    endif()
  endforeach()
endforeach()

# One source for all the headers, since parsing Eigen for each would take minutes. The released sources name
# every released header, and need every released function from the library.
list(TRANSFORM headers REPLACE ".+" "#include <\\0>\n")
file(WRITE ${PROJECT_BINARY_DIR}/headers.cpp ${headers} "int main() {}\n")
file(GLOB released ../engine/released/*.cpp)
add_executable(headers ${PROJECT_BINARY_DIR}/headers.cpp ${released})
target_link_libraries(headers PRIVATE CurveKrige::engine)
