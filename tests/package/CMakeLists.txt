glreel_tests(glreel_package_tests USES glreel_api glreel_trace_builder)
add_dependencies(glreel_package_tests glreel_capture glreel_driver)
if(GLREEL_CAPTURE_32)
  add_dependencies(glreel_package_tests glreel_capture32)
endif()
# The outside program is built by the same tools.
set_tests_properties(glreel_package_tests PROPERTIES ENVIRONMENT
  "CXX=${CMAKE_CXX_COMPILER};CXXFLAGS=$<$<BOOL:${GLREEL_SANITIZE}>:-fsanitize=address>")
