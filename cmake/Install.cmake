# Nothing that is installed names the prefix, so `cmake --install --prefix` and a later move both work.
include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/gpgcd")

install(TARGETS gpgcd EXPORT gpgcd LIBRARY PUBLIC_HEADER)
install(EXPORT gpgcd NAMESPACE gpgcd:: FILE gpgcdTargets.cmake DESTINATION "${package_dir}")
write_basic_package_version_file(gpgcdConfigVersion.cmake COMPATIBILITY SameMajorVersion)
file(RELATIVE_PATH package_to_includedir "${CMAKE_INSTALL_FULL_LIBDIR}/cmake/gpgcd" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/gpgcdConfig.cmake.in gpgcdConfig.cmake @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/gpgcdConfig.cmake" "${PROJECT_BINARY_DIR}/gpgcdConfigVersion.cmake"
        DESTINATION "${package_dir}")

file(RELATIVE_PATH libdir_to_includedir "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/gpgcd.pc.in gpgcd.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/gpgcd.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

install(FILES bindings/fortran/gpgcd.f90 TYPE INCLUDE)
install(DIRECTORY bindings/julia DESTINATION "${CMAKE_INSTALL_DATADIR}/gpgcd")
if(TARGET gpgcd_octave)
  install(FILES "${PROJECT_BINARY_DIR}/octave/gpgcd-${PROJECT_VERSION}.tar.gz"
          DESTINATION "${CMAKE_INSTALL_DATADIR}/gpgcd/octave")
endif()

install(FILES README.md CITATION.cff TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs examples TYPE DOC USE_SOURCE_PERMISSIONS)

if(GPGCD_BUILD_PROGRAM)
  install(TARGETS gpgcd_program RUNTIME)
  install(PROGRAMS "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/gpgcd-plot" jobs/gpgcd-table1 TYPE BIN)
  install(FILES "${PROJECT_BINARY_DIR}/jobs/gpgcd.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
  install(FILES "${PROJECT_BINARY_DIR}/jobs/gpgcd.bash" RENAME gpgcd
          DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
  install(DIRECTORY slurm DESTINATION "${CMAKE_INSTALL_DATADIR}/gpgcd" USE_SOURCE_PERMISSIONS)
endif()
