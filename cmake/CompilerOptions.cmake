set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Equal bits everywhere need every rounding to be the one that the source spells out, whatever CFLAGS says.
add_compile_options(-fno-fast-math -ffp-contract=off -fno-math-errno)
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
