# Writes OUTPUT: the length of the table of virtual functions of each class in the libraries QGIS that the library
# OWN names, or whose header its sources in SOURCES include. plugin/patches.py compares them with a running QGIS's.
execute_process(COMMAND ${NM} --dynamic --undefined-only ${OWN} OUTPUT_VARIABLE used COMMAND_ERROR_IS_FATAL ANY)
file(GLOB_RECURSE sources ${SOURCES}/processing/*.cpp ${SOURCES}/processing/*.h ${SOURCES}/plugin/*.cpp
  ${SOURCES}/plugin/*.h)
foreach(source IN LISTS sources)
  file(STRINGS ${source} lines REGEX "^#include <qg")
  string(APPEND included "${lines}")
endforeach()
execute_process(COMMAND ${NM} --dynamic --defined-only --portability ${QGIS} COMMAND grep ^_ZTV
  OUTPUT_VARIABLE all COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "_ZTV[0-9]+Qg[A-Za-z0-9]+ . [0-9a-f]+ [0-9a-f]+" tables "${all}")
foreach(table IN LISTS tables)
  string(REGEX MATCH "_ZTV([0-9]+)([A-Za-z0-9]+) . [0-9a-f]+ ([0-9a-f]+)" table "${table}")
  string(TOLOWER "<${CMAKE_MATCH_2}.h>" header)
  string(FIND "${used}" "${CMAKE_MATCH_1}${CMAKE_MATCH_2}" isNamed)
  string(FIND "${included}" "${header}" isIncluded)
  if(isNamed GREATER -1 OR isIncluded GREATER -1)
    string(APPEND text "_ZTV${CMAKE_MATCH_1}${CMAKE_MATCH_2} ${CMAKE_MATCH_3}\n")
  endif()
endforeach()
file(WRITE ${OUTPUT} "${text}")
