set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Equal bits everywhere need every rounding to be the one that the source spells out, whatever CFLAGS says.
add_compile_options(-fno-fast-math -ffp-contract=off -fno-math-errno)
# Where the flags allow FMA, gcc 12 fuses a complex product that it vectorises, despite -ffp-contract=off.
include(CheckCSourceCompiles)
set(CMAKE_TRY_COMPILE_CONFIGURATION ${CMAKE_BUILD_TYPE})
unset(GPGCD_GCC_MAY_FUSE CACHE)
check_c_source_compiles("#if defined(__FP_FAST_FMA) && !defined(__clang__)\nint main(void) { return 0; }\n#endif"
                        GPGCD_GCC_MAY_FUSE)
if(GPGCD_GCC_MAY_FUSE)
  add_compile_options(-fno-tree-vectorize -fno-tree-slp-vectorize -fno-tree-loop-vectorize)
endif()
# With one of these at the link, loading the library would flush subnormals for the whole process.
string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
foreach(flags C_FLAGS SHARED_LINKER_FLAGS EXE_LINKER_FLAGS MODULE_LINKER_FLAGS)
  foreach(variable CMAKE_${flags} CMAKE_${flags}_${type})
    string(REPLACE -Ofast -O3 ${variable} "${${variable}}")
    string(REGEX REPLACE "-ffast-math|-funsafe-math-optimizations|-mdaz-ftz" "" ${variable} "${${variable}}")
  endforeach()
endforeach()
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wstrict-prototypes
                    -Wmissing-prototypes -Wvla -Wformat=2 -Wundef)
if(GPGCD_WERROR)
  add_compile_options(-Werror)
endif()
if(GPGCD_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

# Adds every C file of the current folder to a target. Its headers are included as "folder/name.h".
function(gpgcd_add_folder target)
  file(GLOB sources CONFIGURE_DEPENDS *.c)
  target_sources(${target} PRIVATE ${sources})
endfunction()
