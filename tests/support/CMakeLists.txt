glreel_library(glreel_test_support)
target_compile_options(glreel_test_support PRIVATE -O0)
target_compile_definitions(glreel_test_support PRIVATE
  GLREEL_BUILD_DIR="${PROJECT_BINARY_DIR}" GLREEL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# A test that links this may run glreel and the sample programs. The sanitizers' build leaves them
# out, so that the parsers' tests can be built alone.
if(NOT GLREEL_SANITIZE)
  add_dependencies(glreel_test_support glreel glreel_apps)
endif()
