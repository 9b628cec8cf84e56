file(GLOB entry_points CONFIGURE_DEPENDS *_calls.h)
glreel_generate(core.gl.generator.dispatch OUTPUTS core/gl/dispatch_table.cpp
  DEPENDS ${entry_points} ${CMAKE_CURRENT_SOURCE_DIR}/generator/rules.py)

glreel_library(glreel_gl USES glreel_format_api glreel_geometry glreel_texture)
target_link_libraries(glreel_gl PRIVATE PkgConfig::xxhash)
target_compile_definitions(glreel_gl PRIVATE GLREEL_VERSION="${PROJECT_VERSION}")
target_sources(glreel_gl PRIVATE ${GLREEL_GENERATED_DIR}/core/gl/dispatch_table.cpp)

# GCC vectorizes the loops over a draw's indices only at this level.
set_source_files_properties(draw_calls.cpp PROPERTIES COMPILE_OPTIONS -O3)
