# Each .cpp file here is a program: build/tests/apps/NAME [FRAMES]. Those in probes/ print what a
# driver answers, and have no sample trace.
find_package(OpenGL REQUIRED COMPONENTS OpenGL GLX)
find_package(X11 REQUIRED)

# They stand for other people's programs, which are neither instrumented nor worth optimizing.
add_compile_options(-O0 -fno-sanitize=all)
add_link_options(-fno-sanitize=all)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

glreel_library(glreel_app_common SOURCES common/shapes.cpp common/window.cpp
               USES OpenGL::GL X11::X11)

add_custom_target(glreel_apps)
file(GLOB programs CONFIGURE_DEPENDS *.cpp probes/*.cpp)
foreach(source ${programs})
  cmake_path(GET source STEM name)
  add_executable(app_${name} ${source})
  set_target_properties(app_${name} PROPERTIES OUTPUT_NAME ${name})
  target_link_libraries(app_${name} PRIVATE glreel_app_common)
  add_dependencies(glreel_apps app_${name})
endforeach()
