# How the program is linked so that it starts sooner. A short command spends its time on page faults.
include(CheckLinkerFlag)

function(a2disk_link_with_if_possible target name flag)
  check_linker_flag(C "${flag}" A2DISK_LINKER_${name})
  if(A2DISK_LINKER_${name})
    target_link_options(${target} PRIVATE "${flag}")
  endif()
endfunction()

# `function_list` is a file of the functions that the commonest command runs, which scripts/order-startup writes.
function(a2disk_link_for_fast_start target function_list)
  # A program at a fixed address has no pointers to relocate, and starts about a tenth sooner.
  a2disk_link_with_if_possible(${target} TAKES_NO_PIE -no-pie)
  # One mapping for code and constants takes fewer faults than three.
  a2disk_link_with_if_possible(${target} JOINS_CODE -Wl,-z,noseparate-code)
  a2disk_link_with_if_possible(${target} DROPS_SECTIONS -Wl,--gc-sections)

  # Those functions and their texts share a few pages with all short texts and small constants, and with the C
  # library's start and end. The compiler adds a suffix to the name of a function that it has specialised.
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${function_list}")
  file(READ "${function_list}" functions)
  string(REGEX REPLACE "([a-z0-9_]+)" ".text.\\1 .text.\\1.*" code "${functions}")
  string(REGEX REPLACE "([a-z0-9_]+)" ".rodata.\\1 .rodata.\\1.*" texts "${functions}")
  set(script "${CMAKE_CURRENT_BINARY_DIR}/startup.ld")
  file(CONFIGURE OUTPUT "${script}" CONTENT "SECTIONS {
    .text.startup : { KEEP(*(SORT_NONE(.fini))) *crt*.o(.text) *(.text.startup.main ${code}) }
    .rodata.startup : { *(${texts}) *(.rodata*.str1.1 .rodata.cst*) }
  } INSERT BEFORE .text;\n")
  set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS "${script}")
  a2disk_link_with_if_possible(${target} ORDERS_SECTIONS "-Wl,-T,${script}")
endfunction()
