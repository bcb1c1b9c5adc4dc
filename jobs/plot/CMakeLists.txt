# Python runs a zip archive that follows a #! line. So gpgcd-plot is one file, which works wherever it is copied.
file(GLOB_RECURSE modules CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.py)
set(here "${CMAKE_CURRENT_BINARY_DIR}")
set(program "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/gpgcd-plot")
file(CONFIGURE OUTPUT first_line CONTENT "#!/usr/bin/env python3\n")
add_custom_command(
  OUTPUT "${program}"
  COMMAND "${CMAKE_COMMAND}" -E tar cf "${here}/modules.zip" --format=zip "--mtime=2000-01-01 12:00" ${modules}
  COMMAND cat "${here}/first_line" "${here}/modules.zip" > "${program}"
  COMMAND chmod a+x "${program}"
  DEPENDS ${modules} WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" VERBATIM)
add_custom_target(gpgcd_plot DEPENDS "${program}")
add_dependencies(gpgcd_program gpgcd_plot)
