add_executable(bench_colors colors.cpp)
set_target_properties(bench_colors PROPERTIES
  OUTPUT_NAME colors RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(bench_colors PRIVATE glreel_app_common)
target_compile_options(bench_colors PRIVATE -fno-sanitize=all)
target_link_options(bench_colors PRIVATE -fno-sanitize=all)
