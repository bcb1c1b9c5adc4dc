# Finds ScaLAPACK with 32-bit integers, for the MPI that was found, and defines ScaLAPACK::ScaLAPACK.
#
# The first of these is taken:
#   ScaLAPACK_LIBRARIES   the libraries and link flags, as given
#   ScaLAPACK_ROOT        a prefix, as a variable or in the environment; also SCALAPACK_ROOT or SCALAPACK_DIR there
#   the LAPACK in use     MKL's own ScaLAPACK and BLACS, or what the compiler links unasked, such as Cray's LibSci
#   pkg-config            Debian's CMake package for ScaLAPACK is broken, so it is not tried
#   CMAKE_PREFIX_PATH, LIBRARY_PATH and the system's folders
include(CheckCSourceCompiles)
include(CMakePushCheckState)
include(FindPackageHandleStandardArgs)
find_package(MPI QUIET COMPONENTS C)
find_package(LAPACK QUIET)

function(scalapack_links result)
  cmake_push_check_state(RESET)
  set(CMAKE_REQUIRED_QUIET ON)
  set(CMAKE_REQUIRED_LIBRARIES ${ARGN} LAPACK::LAPACK MPI::MPI_C m)
  check_c_source_compiles("void pzgeqrf_(void); void Cblacs_gridinit(void);
                           int main(void) { Cblacs_gridinit(); pzgeqrf_(); return 0; }" scalapack_linked)
  cmake_pop_check_state()
  set(${result} ${scalapack_linked} PARENT_SCOPE)
  unset(scalapack_linked CACHE)
endfunction()

# A library that was built for the other family of MPI links, and then crashes.
function(scalapack_mpi_family result)
  cmake_push_check_state(RESET)
  set(CMAKE_REQUIRED_QUIET ON)
  set(CMAKE_REQUIRED_LIBRARIES MPI::MPI_C)
  check_c_source_compiles("#include <mpi.h>\nint main(void) { return OPEN_MPI; }" scalapack_open_mpi)
  cmake_pop_check_state()
  if(scalapack_open_mpi)
    set(${result} openmpi PARENT_SCOPE)
  else()
    set(${result} mpich PARENT_SCOPE)
  endif()
  unset(scalapack_open_mpi CACHE)
endfunction()

# Sets `result` to the libraries, which are none if they come unasked, or to a NOTFOUND value.
function(scalapack_search result)
  scalapack_mpi_family(family)
  set(names NAMES scalapack-${family} scalapack NAMES_PER_DIR)
  find_library(library ${names} NO_CACHE NO_DEFAULT_PATH PATH_SUFFIXES lib lib64 lib/${CMAKE_LIBRARY_ARCHITECTURE}
               PATHS ${ScaLAPACK_ROOT} ENV ScaLAPACK_ROOT ENV SCALAPACK_ROOT ENV SCALAPACK_DIR)
  if(NOT library AND LAPACK_LIBRARIES MATCHES "([^;]*)/libmkl_")
    set(folder "${CMAKE_MATCH_1}")
    string(REPLACE mpich intelmpi blacs_family ${family})
    find_library(mkl_scalapack mkl_scalapack_lp64 HINTS "${folder}" NO_CACHE)
    find_library(mkl_blacs mkl_blacs_${blacs_family}_lp64 HINTS "${folder}" NO_CACHE)
    if(mkl_scalapack AND mkl_blacs)
      set(library "${mkl_scalapack}" "${mkl_blacs}")
    endif()
  endif()
  if(NOT library)
    scalapack_links(comes_unasked)
    if(comes_unasked)
      set(${result} "" PARENT_SCOPE)
      return()
    endif()
    find_package(PkgConfig QUIET)
    if(PKG_CONFIG_FOUND)
      pkg_search_module(PC_ScaLAPACK QUIET scalapack-${family} scalapack)
    endif()
    # Only its folder is taken from pkg-config, whose BLAS need not be the one in use.
    find_library(library ${names} NO_CACHE HINTS ${PC_ScaLAPACK_LIBRARY_DIRS} ENV LIBRARY_PATH)
  endif()
  set(${result} "${library}" PARENT_SCOPE)
endfunction()

set(ScaLAPACK_LIBRARIES "" CACHE STRING "ScaLAPACK's libraries and link flags; empty to search for them")
set(ScaLAPACK_LINKED "")
if(TARGET MPI::MPI_C AND TARGET LAPACK::LAPACK)
  set(scalapack_libraries "${ScaLAPACK_LIBRARIES}")
  if(NOT scalapack_libraries)
    scalapack_search(scalapack_libraries)
  endif()
  if(NOT scalapack_libraries MATCHES "-NOTFOUND$")
    scalapack_links(scalapack_works ${scalapack_libraries})
    if(scalapack_works AND scalapack_libraries)
      set(ScaLAPACK_LINKED "${scalapack_libraries}")
    elseif(scalapack_works)
      set(ScaLAPACK_LINKED "with LAPACK")
    endif()
  endif()
endif()

find_package_handle_standard_args(
  ScaLAPACK REQUIRED_VARS ScaLAPACK_LINKED
  REASON_FAILURE_MESSAGE "No ScaLAPACK links with this MPI and LAPACK. Install libscalapack-openmpi-dev, load its \
module, or give -DScaLAPACK_ROOT=PREFIX or -DScaLAPACK_LIBRARIES=LIBRARIES. The library alone needs none: \
-DGPGCD_BUILD_PROGRAM=OFF.")

if(ScaLAPACK_FOUND AND NOT TARGET ScaLAPACK::ScaLAPACK)
  add_library(ScaLAPACK::ScaLAPACK INTERFACE IMPORTED)
  target_link_libraries(ScaLAPACK::ScaLAPACK INTERFACE ${scalapack_libraries} LAPACK::LAPACK MPI::MPI_C)
endif()
