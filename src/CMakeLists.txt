# The program and the tests link these objects, and so see more than the shared library exports.
add_library(gpgcd_core OBJECT)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
target_sources(gpgcd_core PRIVATE ${sources})
target_include_directories(gpgcd_core PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_definitions(gpgcd_core PRIVATE GPGCD_VERSION_TEXT="${PROJECT_VERSION}")
add_subdirectory(kernel)
find_package(Threads REQUIRED)
target_link_libraries(gpgcd_core PUBLIC Threads::Threads)

option(GPGCD_LOAD_LAPACK "Look for LAPACK when a published method is chosen, instead of linking it" OFF)
if(GPGCD_LOAD_LAPACK)
  target_compile_definitions(gpgcd_core PRIVATE GPGCD_LOAD_LAPACK)
  target_link_libraries(gpgcd_core PUBLIC ${CMAKE_DL_LIBS} m)
else()
  find_package(LAPACK REQUIRED)
  target_link_libraries(gpgcd_core PUBLIC LAPACK::LAPACK m)
endif()

add_library(gpgcd SHARED)
add_library(gpgcd::gpgcd ALIAS gpgcd)
target_link_libraries(gpgcd PRIVATE gpgcd_core)
target_include_directories(gpgcd INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
                                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(gpgcd PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                                       PUBLIC_HEADER "${CMAKE_CURRENT_SOURCE_DIR}/gpgcd.h")
