if(NOT TARGET xxHash::xxHash)
  include(HeaderLibraries)
endif()

# It needs nothing but the library, so it also runs cross-compiled, under CMAKE_CROSSCOMPILING_EMULATOR.
add_executable(src_pinned_digest src/pinned_digest.c src/support/planted.c)
set_target_properties(src_pinned_digest PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(src_pinned_digest PRIVATE gpgcd_core xxHash::xxHash)
add_test(NAME src_pinned_digest COMMAND src_pinned_digest)
if(CMAKE_CROSSCOMPILING)
  return()
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)
# cmocka 2 deprecates assert_in_range, whose successors cmocka 1 lacks. The misspelling is cmocka's.
target_compile_definitions(PkgConfig::cmocka INTERFACE CMOCKA_DISABLE_DEPRECATION_WARNINGS
                                                       CMOCKA_DISABLE_DEPRECTATION_WARNINGS)

add_custom_target(unit_tests DEPENDS src_pinned_digest)

# Each test_*.c is a cmocka program, linked with its folder's other C files.
function(gpgcd_add_unit_tests folder)
  file(GLOB programs CONFIGURE_DEPENDS ${folder}/test_*.c)
  file(GLOB support CONFIGURE_DEPENDS ${folder}/support/*.c)
  set(libraries ${ARGN} PkgConfig::cmocka)
  if(support)
    add_library(${folder}_support STATIC ${support})
    target_link_libraries(${folder}_support PRIVATE ${libraries})
    list(PREPEND libraries ${folder}_support)
  endif()
  foreach(source IN LISTS programs)
    get_filename_component(name ${source} NAME_WE)
    string(REGEX REPLACE "^test" ${folder} name ${name})
    add_executable(${name} ${source})
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
    target_link_libraries(${name} PRIVATE ${libraries})
    add_dependencies(unit_tests ${name})
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES LABELS unit ENVIRONMENT OPENBLAS_NUM_THREADS=1)
  endforeach()
endfunction()

# The first Python on PATH often lacks the system's modules, so each candidate is tried.
function(gpgcd_find_python)
  find_program(first_on_path NAMES python3 python NO_CACHE)
  foreach(candidate IN ITEMS ${GPGCD_PYTHON} ${first_on_path} /usr/bin/python3)
    execute_process(COMMAND "${candidate}" -c "import h5py, pytest" RESULT_VARIABLE failed ERROR_QUIET)
    if(NOT failed)
      set(GPGCD_PYTHON "${candidate}" CACHE FILEPATH "The Python of the end-to-end tests" FORCE)
      return()
    endif()
  endforeach()
  message(FATAL_ERROR "The end-to-end tests need a Python with h5py and pytest. Install python3-h5py and "
                      "python3-pytest, or name one with -DGPGCD_PYTHON=PATH.")
endfunction()

# Each e2e/test_*.py is one test, which counts as skipped if all in it are.
function(gpgcd_add_end_to_end_tests)
  file(GLOB scripts CONFIGURE_DEPENDS e2e/test_*.py)
  foreach(script IN LISTS scripts)
    get_filename_component(name ${script} NAME_WE)
    string(REGEX REPLACE "^test" e2e name ${name})
    add_test(NAME ${name} COMMAND "${GPGCD_PYTHON}" -B -m pytest -q --durations=3 ${script})
    set(environment
        "GPGCD_BUILD_DIR=${PROJECT_BINARY_DIR}" "GPGCD_MPIEXEC=${MPIEXEC_EXECUTABLE}"
        "GPGCD_REFERENCE_DIR=${GPGCD_REFERENCE_DIR}" "GPGCD_SKIP_NOTES=${PROJECT_BINARY_DIR}/skipped/${name}")
    set_tests_properties(${name} PROPERTIES LABELS e2e SKIP_RETURN_CODE 77 TIMEOUT 900
                                            ENVIRONMENT "${environment}")
  endforeach()
  file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/CTestCustom.cmake" CONTENT
       [[set(CTEST_CUSTOM_POST_TEST "\"@CMAKE_COMMAND@\" -P \"@CMAKE_CURRENT_SOURCE_DIR@/print_skips.cmake\"")]]
       @ONLY)
endfunction()

gpgcd_add_unit_tests(src gpgcd_core xxHash::xxHash)
add_executable(start_tally bench/start_tally.c src/support/families.c src/support/planted.c)
set_target_properties(start_tally PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(start_tally PRIVATE gpgcd_core xxHash::xxHash)
if(GPGCD_BUILD_PROGRAM)
  gpgcd_add_unit_tests(io gpgcd_io)
  gpgcd_add_unit_tests(jobs gpgcd_jobs)
  gpgcd_find_python()
  gpgcd_add_end_to_end_tests()
  # The longest start first, so that no core is idle at the end.
  set_tests_properties(e2e_slurm e2e_install e2e_python_install PROPERTIES COST 100)
endif()
