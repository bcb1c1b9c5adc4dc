set(HDF5_PREFER_PARALLEL OFF CACHE BOOL "Only one rank touches a file, so serial HDF5 is enough")
find_package(HDF5 1.10.7 REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(gpgcd_io STATIC ${sources})
target_include_directories(gpgcd_io PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_definitions(gpgcd_io PUBLIC _GNU_SOURCE)
target_link_libraries(gpgcd_io PUBLIC HDF5::HDF5 Threads::Threads m)
