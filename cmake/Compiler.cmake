# Language level, optimisation, warnings and sanitizers, the same for every target.
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_C_FLAGS_RELEASE "-O2")
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

add_compile_definitions(_XOPEN_SOURCE=700 _FILE_OFFSET_BITS=64 $<$<BOOL:${MINGW}>:_POSIX_C_SOURCE=200809L>)
# The libraries are position-independent, yet their calls to themselves may be inlined.
if(NOT APPLE AND NOT WIN32)
  add_compile_options(-fno-semantic-interposition)
  # So that the linker can put what the program needs at its start side by side.
  add_compile_options(-ffunction-sections -fdata-sections)
endif()

set(A2DISK_WARNINGS -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wstrict-prototypes
    -Wmissing-prototypes -Wwrite-strings -Wformat=2 -Wundef -Wvla)
# Messages are cut to their buffer on purpose, and enumerators are this code's named numbers.
list(APPEND A2DISK_WARNINGS -Wno-format-truncation)
if(CMAKE_C_COMPILER_ID MATCHES "Clang")
  list(APPEND A2DISK_WARNINGS -Wno-enum-float-conversion -Wno-unknown-warning-option)
endif()
if(A2DISK_WERROR)
  list(APPEND A2DISK_WARNINGS -Werror)
endif()

if(A2DISK_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
if(A2DISK_FUZZ_COVERAGE)
  add_compile_options(-fprofile-instr-generate -fcoverage-mapping)
  add_link_options(-fprofile-instr-generate)
endif()
if(A2DISK_SANITIZE OR A2DISK_FUZZ)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer -O1 -g1)
  add_link_options(-fsanitize=address,undefined)
endif()
