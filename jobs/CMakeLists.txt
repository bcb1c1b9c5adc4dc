find_package(MPI REQUIRED COMPONENTS C)
find_package(ScaLAPACK REQUIRED)
find_package(Threads REQUIRED)

# Everything but main(), so that unit tests can link it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
file(GLOB manual_sources CONFIGURE_DEPENDS manual/*.c)
list(REMOVE_ITEM sources "${CMAKE_CURRENT_SOURCE_DIR}/main.c" ${manual_sources})
add_library(gpgcd_jobs STATIC ${sources})
target_include_directories(gpgcd_jobs PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(gpgcd_jobs PUBLIC gpgcd_io gpgcd_core ScaLAPACK::ScaLAPACK MPI::MPI_C Threads::Threads
                                        ${CMAKE_DL_LIBS})

add_executable(gpgcd_program main.c)
set_target_properties(gpgcd_program PROPERTIES OUTPUT_NAME gpgcd)
target_link_libraries(gpgcd_program PRIVATE gpgcd_jobs)

find_package(Git QUIET)
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
get_directory_property(project_flags COMPILE_OPTIONS)
list(FILTER project_flags EXCLUDE REGEX "^-W")
list(JOIN project_flags " " project_flags)
set(build_flags "${CMAKE_C_FLAGS} ${CMAKE_C_FLAGS_${build_type}} ${project_flags}")
set(build_info "${CMAKE_CURRENT_BINARY_DIR}/build_info.c")
configure_file(cli/build_info.cmake.in build_info.cmake @ONLY)
add_custom_target(gpgcd_build_info COMMAND "${CMAKE_COMMAND}" -P build_info.cmake BYPRODUCTS "${build_info}"
                  COMMENT "Checking the commit" VERBATIM)
target_sources(gpgcd_jobs PRIVATE "${build_info}")
add_dependencies(gpgcd_jobs gpgcd_build_info)

add_executable(gpgcd_write_manual ${manual_sources})
set_target_properties(gpgcd_write_manual PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(gpgcd_write_manual PRIVATE gpgcd_jobs)
add_custom_command(OUTPUT gpgcd.1 gpgcd.bash COMMAND gpgcd_write_manual gpgcd.1 gpgcd.bash
                   DEPENDS gpgcd_write_manual VERBATIM)
add_custom_target(gpgcd_manual ALL DEPENDS gpgcd.1 gpgcd.bash)

add_subdirectory(plot)
configure_file(gpgcd-table1 "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/gpgcd-table1" COPYONLY)
