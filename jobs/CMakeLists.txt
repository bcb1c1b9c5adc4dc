find_package(MPI REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)

# Everything but main(), so that unit tests can link it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM sources "${CMAKE_CURRENT_SOURCE_DIR}/main.c")
add_library(gpgcd_jobs STATIC ${sources})
target_include_directories(gpgcd_jobs PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(gpgcd_jobs PUBLIC gpgcd_io gpgcd_core MPI::MPI_C Threads::Threads ${CMAKE_DL_LIBS})

add_executable(gpgcd_program main.c)
set_target_properties(gpgcd_program PROPERTIES OUTPUT_NAME gpgcd)
target_link_libraries(gpgcd_program PRIVATE gpgcd_jobs)
