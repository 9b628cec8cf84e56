# Programs for the recorder to record. They stand for other people's, and are not instrumented.
find_package(OpenGL REQUIRED COMPONENTS OpenGL GLX EGL)
find_package(X11 REQUIRED)
add_compile_options(-O0 -fno-sanitize=all)
add_link_options(-fno-sanitize=all)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/plugins)
include_directories(${PROJECT_SOURCE_DIR})

add_executable(scenes scenes.cpp scene_data.cpp scene_process.cpp)
target_link_libraries(scenes PRIVATE OpenGL::GL X11::X11 Threads::Threads)

# One program, built for each way of reaching GL.
add_executable(reach_dlopen reach.cpp)
target_link_libraries(reach_dlopen PRIVATE X11::X11 ${CMAKE_DL_LIBS})
set_target_properties(reach_dlopen PROPERTIES BUILD_RPATH "$ORIGIN/plugins")

add_library(reach_linked OBJECT reach.cpp)
target_compile_definitions(reach_linked PRIVATE LINKED)
target_link_libraries(reach_linked PUBLIC X11::X11 OpenGL::EGL)
add_executable(reach_libgl)
target_link_libraries(reach_libgl PRIVATE reach_linked GL)
add_executable(reach_libopengl)
target_link_libraries(reach_libopengl PRIVATE reach_linked OpenGL::OpenGL OpenGL::GLX)
add_library(reach_plugin MODULE)
target_link_libraries(reach_plugin PRIVATE reach_linked GL)

add_custom_target(glreel_capture_programs DEPENDS scenes reach_dlopen reach_libgl reach_libopengl reach_plugin)
