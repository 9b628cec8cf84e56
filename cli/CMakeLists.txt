# Everything but main.cpp, so that tests can link it.
file(GLOB sources CONFIGURE_DEPENDS *.cpp viewer/*.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
glreel_library(glreel_cli SOURCES ${sources} USES
  fmt::fmt
  nlohmann_json::nlohmann_json
  glreel_format
  glreel_replay)
include(viewer/Page.cmake)

add_executable(glreel main.cpp)
target_link_libraries(glreel PRIVATE glreel_cli glreel_usage)
target_compile_definitions(glreel PRIVATE GLREEL_VERSION="${PROJECT_VERSION}")
install(TARGETS glreel)

include(usage/Usage.cmake)
