# CTest says only that a test was skipped. Run after the tests, this prints the reasons that they left.
file(GLOB notes "${CMAKE_CURRENT_BINARY_DIR}/skipped/*")
foreach(note IN LISTS notes)
  get_filename_component(name "${note}" NAME)
  file(READ "${note}" reasons)
  execute_process(COMMAND "${CMAKE_COMMAND}" -E echo "${name}: ${reasons}")
  file(REMOVE "${note}")
endforeach()
