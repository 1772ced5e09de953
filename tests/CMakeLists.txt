# Each tests/unit/NAME_test.c is a cmocka program, and each .bats file in tests/cli and tests/outside a
# bats suite. tests/support is linked into every cmocka program. Each tests/tools/NAME.c is a program
# that the bats suites find in $TOOLS.
find_path(CMOCKA_INCLUDE_DIR cmocka.h)
find_library(CMOCKA_LIBRARY cmocka)
find_program(BATS bats)
if(NOT CMOCKA_LIBRARY OR NOT BATS)
  message(STATUS "cmocka or bats is missing: the tests are left out")
  return()
endif()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC EXCLUDE_FROM_ALL ${support_sources})
target_include_directories(test_support PUBLIC . ${CMOCKA_INCLUDE_DIR}
  "${PROJECT_SOURCE_DIR}/libdisk" "${PROJECT_SOURCE_DIR}/libsim")
target_link_libraries(test_support PUBLIC sim disk ${CMOCKA_LIBRARY})

add_custom_target(test_programs)
file(GLOB programs CONFIGURE_DEPENDS unit/*_test.c tools/*.c)
foreach(source IN LISTS programs)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(${name} EXCLUDE_FROM_ALL "${source}")
  target_link_libraries(${name} PRIVATE test_support)
  add_dependencies(test_programs ${name})
  if(name MATCHES "^(.*)_test$")
    add_test(NAME unit/${CMAKE_MATCH_1} COMMAND ${name})
  endif()
endforeach()

foreach(kind cli outside)
  file(GLOB suites CONFIGURE_DEPENDS ${kind}/*.bats)
  foreach(suite IN LISTS suites)
    get_filename_component(name "${suite}" NAME_WE)
    add_test(NAME ${kind}/${name} COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/support/run-suite" "${BATS}" "${suite}"
      "${PROJECT_BINARY_DIR}/skipped/${kind}-${name}")
    set_tests_properties(${kind}/${name} PROPERTIES ENVIRONMENT "BUILD=${PROJECT_BINARY_DIR}" SKIP_RETURN_CODE 77)
  endforeach()
endforeach()

# Each tests/fuzz/NAME_fuzz.c is a libFuzzer program. A plain sanitized build links them too, though there the
# libraries give them no guidance. Other builds only compile them, which keeps them sound.
file(GLOB fuzzers CONFIGURE_DEPENDS fuzz/*_fuzz.c)
foreach(source IN LISTS fuzzers)
  get_filename_component(name "${source}" NAME_WE)
  if(A2DISK_FUZZ OR A2DISK_FUZZ_COVERAGE OR (A2DISK_SANITIZE AND CMAKE_C_COMPILER_ID STREQUAL "Clang"))
    add_executable(${name} EXCLUDE_FROM_ALL "${source}")
    target_compile_options(${name} PRIVATE -fsanitize=fuzzer)
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${name} OBJECT EXCLUDE_FROM_ALL "${source}")
  endif()
  target_link_libraries(${name} PRIVATE test_support)
  add_dependencies(test_programs ${name})
endforeach()

add_executable(list_and_boot EXCLUDE_FROM_ALL "${PROJECT_SOURCE_DIR}/examples/library/list_and_boot.c")
target_link_libraries(list_and_boot PRIVATE sim)
add_dependencies(test_programs list_and_boot)

add_executable(client_of_1_0 EXCLUDE_FROM_ALL released/client_of_1_0.c)
target_link_libraries(client_of_1_0 PRIVATE sim)
add_dependencies(test_programs client_of_1_0)
add_test(NAME released/client_of_1_0 COMMAND client_of_1_0)
