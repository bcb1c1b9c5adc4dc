# The library as an archive that needs no LAPACK at the link, since MATLAB's takes integers of another size.
add_library(gpgcd_static STATIC EXCLUDE_FROM_ALL ../../src/matrix/lapack.c
                                "$<FILTER:$<TARGET_OBJECTS:gpgcd_core>,EXCLUDE,/lapack\\.c\\.o>")
target_include_directories(gpgcd_static PRIVATE ../../src)
target_compile_definitions(gpgcd_static PRIVATE GPGCD_LOAD_LAPACK)
set_target_properties(gpgcd_static PROPERTIES OUTPUT_NAME gpgcd)
add_dependencies(gpgcd_static gpgcd_core)

find_program(GPGCD_MKOCTFILE mkoctfile DOC "Where it is found, the Octave package is made")
if(NOT GPGCD_MKOCTFILE OR GPGCD_SANITIZE OR CMAKE_CROSSCOMPILING)
  return()
endif()

# pkg install compiles the MEX source for its own Octave. This is for the warnings and the linters.
execute_process(COMMAND "${GPGCD_MKOCTFILE}" -p OCTINCLUDEDIR OUTPUT_VARIABLE octave_headers
                OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
if(GPGCD_BUILD_TESTS AND EXISTS "${octave_headers}/mex.h")
  add_library(gpgcd_mex OBJECT src/libgpgcd.c)
  target_include_directories(gpgcd_mex PRIVATE ../../src)
  target_include_directories(gpgcd_mex SYSTEM PRIVATE "${octave_headers}")
endif()

string(TIMESTAMP date %Y-%m-%d UTC)
configure_file(DESCRIPTION.in DESCRIPTION @ONLY)
set(release "gpgcd-${PROJECT_VERSION}")
file(GLOB_RECURSE own_files CONFIGURE_DEPENDS inst/* src/* INDEX)
add_custom_command(OUTPUT "${release}.tar.gz"
                   COMMAND "${CMAKE_COMMAND}" "-Dsource=${PROJECT_SOURCE_DIR}" "-Drelease=${release}"
                           "-Darchive=$<TARGET_FILE:gpgcd_static>"
                           "-Dmachine=${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}"
                           -P "${CMAKE_CURRENT_SOURCE_DIR}/pack.cmake"
                   DEPENDS gpgcd_static pack.cmake "${CMAKE_CURRENT_BINARY_DIR}/DESCRIPTION" ${own_files}
                   VERBATIM)
add_custom_target(gpgcd_octave ALL DEPENDS "${release}.tar.gz")
