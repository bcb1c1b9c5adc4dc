# CPack runs this on the staged files, just before it packs them.
set(staged "${CPACK_TEMPORARY_DIRECTORY}")

# A source archive has no .git to ask for its commit.
if(EXISTS "${staged}/jobs/cli/commit.txt" AND EXISTS "${CPACK_GPGCD_SOURCE_DIR}/.git")
  execute_process(COMMAND git describe --always --dirty --abbrev=40 --exclude=*
                  WORKING_DIRECTORY "${CPACK_GPGCD_SOURCE_DIR}" OUTPUT_FILE "${staged}/jobs/cli/commit.txt")
endif()

if(CPACK_GENERATOR STREQUAL "DEB")
  file(GLOB manual_pages "${staged}/usr/share/man/man1/*.1")
  foreach(page IN LISTS manual_pages)
    execute_process(COMMAND gzip -9 --no-name "${page}" COMMAND_ERROR_IS_FATAL ANY)
  endforeach()
endif()
