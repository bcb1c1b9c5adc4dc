# Makes the target NAME::NAME for a library that is used as headers alone and has no CMake package.
function(gpgcd_find_header_library name header debian_package repository)
  find_path(${name}_INCLUDE_DIR ${header} HINTS ${${name}_ROOT} ENV ${name}_ROOT ENV CPATH PATH_SUFFIXES include)
  mark_as_advanced(${name}_INCLUDE_DIR)
  if(NOT EXISTS "${${name}_INCLUDE_DIR}/${header}")
    message(SEND_ERROR
            "${header} was not found. As root on Debian:\n"
            "  apt-get install ${debian_package}\n"
            "Without root, fetch the headers (nothing needs building) and name their folder:\n"
            "  git clone ${repository} ~/${name}\n"
            "  cmake -B build -D${name}_ROOT=$HOME/${name}\n")
  endif()
  add_library(${name}::${name} INTERFACE IMPORTED)
  if(${name}_INCLUDE_DIR)
    target_include_directories(${name}::${name} INTERFACE "${${name}_INCLUDE_DIR}")
  endif()
endfunction()

gpgcd_find_header_library(Random123 Random123/philox.h librandom123-dev https://github.com/DEShawResearch/random123)
gpgcd_find_header_library(xxHash xxhash.h libxxhash-dev https://github.com/Cyan4973/xxHash)
