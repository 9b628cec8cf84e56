# glreel_library(NAME [USES target...] [SOURCES file...])
# A static library of SOURCES, or of every .cpp file in the current folder.
function(glreel_library name)
  cmake_parse_arguments(arg "" "" "USES;SOURCES" ${ARGN})
  if(NOT arg_SOURCES)
    file(GLOB arg_SOURCES CONFIGURE_DEPENDS *.cpp)
  endif()
  add_library(${name} STATIC ${arg_SOURCES})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR} ${GLREEL_GENERATED_DIR})
  target_link_libraries(${name} PUBLIC ${arg_USES})
endfunction()

# glreel_tests(NAME [USES target...] [UNDER word...])
# A Catch2 program, build/tests/bin/NAME, of every .cpp file in the current folder. ctest puts the
# words of UNDER before it.
function(glreel_tests name)
  cmake_parse_arguments(arg "" "" "USES;UNDER" ${ARGN})
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name} ${sources})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  target_link_libraries(${name} PRIVATE glreel_test_main ${arg_USES})
  add_test(NAME ${name} COMMAND ${arg_UNDER} $<TARGET_FILE:${name}>)
endfunction()
