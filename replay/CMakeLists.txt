glreel_library(glreel_replay USES
  glreel_format glreel_gl
  fmt::fmt nlohmann_json::nlohmann_json PkgConfig::xxhash PkgConfig::zstd PNG::PNG Threads::Threads)

file(GLOB analyses CONFIGURE_DEPENDS */*.cpp)
target_sources(glreel_replay PRIVATE ${analyses})
