# Puts the package together from links, so that it can be imported with PYTHONPATH=build/python. A wheel holds a
# copy of this folder.
set(package "${CMAKE_CURRENT_BINARY_DIR}/gpgcd")
file(GLOB modules CONFIGURE_DEPENDS gpgcd/*.py gpgcd/py.typed)
add_custom_target(gpgcd_python ALL
                  COMMAND "${CMAKE_COMMAND}" -E make_directory "${package}"
                  COMMAND ln -sf ${modules} "${package}"
                  COMMAND ln -sf "$<TARGET_FILE:gpgcd>" "${package}/libgpgcd${CMAKE_SHARED_LIBRARY_SUFFIX}"
                  VERBATIM)
add_dependencies(gpgcd_python gpgcd)
