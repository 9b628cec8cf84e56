# The tests are an ordinary GL program, which reaches the driver through libglvnd.
find_package(OpenGL REQUIRED COMPONENTS OpenGL GLX EGL)
find_package(X11 REQUIRED)
glreel_tests(glreel_driver_tests
  USES glreel_test_support OpenGL::OpenGL OpenGL::GLX OpenGL::EGL X11::X11 Threads::Threads
  UNDER $<TARGET_FILE:glreel> run --threads 3 --)
add_dependencies(glreel_driver_tests glreel_driver)
