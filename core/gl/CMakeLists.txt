file(GLOB entry_points CONFIGURE_DEPENDS *_calls.h)
glreel_generate(core.gl.generator.dispatch OUTPUTS core/gl/dispatch_table.cpp
  DEPENDS ${entry_points} ${CMAKE_CURRENT_SOURCE_DIR}/generator/rules.py)

# The files are short and share their headers, so they compile several times faster in groups.
# The second library is never built: it gives editors and the linter a command for each file.
foreach(library glreel_gl glreel_gl_file_by_file)
  glreel_library(${library} USES glreel_format_api glreel_geometry glreel_texture)
  target_link_libraries(${library} PRIVATE PkgConfig::xxhash)
  target_compile_definitions(${library} PRIVATE GLREEL_VERSION="${PROJECT_VERSION}")
endforeach()
set_target_properties(glreel_gl PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 12)
set_target_properties(glreel_gl_file_by_file PROPERTIES EXCLUDE_FROM_ALL ON)
target_sources(glreel_gl PRIVATE ${GLREEL_GENERATED_DIR}/core/gl/dispatch_table.cpp)

# GCC vectorizes the loops over a draw's indices only at this level.
set_source_files_properties(draw_calls.cpp PROPERTIES COMPILE_OPTIONS -O3)
