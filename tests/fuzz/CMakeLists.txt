# The `fuzz` preset makes libFuzzer programs of these. In other builds they run the files that are
# named, which is enough to look at a finding.
glreel_library(glreel_fuzz_support SOURCES inputs.cpp USES glreel_format)
if(NOT GLREEL_FUZZ)
  glreel_library(glreel_fuzz_main SOURCES main.cpp USES glreel_format)
  set(fuzz_main glreel_fuzz_main)
else()
  set(fuzz_main -fsanitize=fuzzer)
endif()
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

foreach(name reel trace text player)
  add_executable(fuzz_${name} ${name}/main.cpp)
  target_link_libraries(fuzz_${name} PRIVATE glreel_fuzz_support ${fuzz_main})
endforeach()
if(GLREEL_FUZZ)
  # The player alone: the analyses beside it would double the time of the build.
  target_sources(fuzz_player PRIVATE ../../replay/call_source.cpp ../../replay/player.cpp)
  target_link_libraries(fuzz_player PRIVATE glreel_gl)
else()
  target_link_libraries(fuzz_player PRIVATE glreel_replay)
endif()

add_executable(fuzz_seeds seeds/main.cpp)
target_link_libraries(fuzz_seeds PRIVATE glreel_fuzz_support)
