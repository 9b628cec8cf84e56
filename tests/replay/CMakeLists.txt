glreel_library(glreel_trace_builder SOURCES builder/trace_builder.cpp
               USES glreel_format glreel_test_support)
target_compile_options(glreel_trace_builder PRIVATE -O0)

glreel_tests(glreel_replay_tests USES glreel_replay glreel_trace_builder)

add_subdirectory(trim)
add_subdirectory(check)
