# The library is shared and its header needs only the C library, so there is nothing else to find.
include("${CMAKE_CURRENT_LIST_DIR}/gpgcdTargets.cmake")
