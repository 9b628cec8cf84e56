glreel_library(glreel_replay USES
  glreel_format glreel_gl
  fmt::fmt nlohmann_json::nlohmann_json PkgConfig::xxhash PkgConfig::zstd PNG::PNG Threads::Threads)

file(GLOB analyses CONFIGURE_DEPENDS */*.cpp)
list(FILTER analyses EXCLUDE REGEX "/api/[^/]*$")
target_sources(glreel_replay PRIVATE ${analyses})

# The files of each of these folders share heavy headers, so they compile far faster together.
set_target_properties(glreel_replay PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(folder trim check)
  file(GLOB group CONFIGURE_DEPENDS ${folder}/*.cpp)
  set_source_files_properties(${group} PROPERTIES UNITY_GROUP ${folder})
endforeach()

include(api/Library.cmake)
