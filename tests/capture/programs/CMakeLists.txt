# Programs for the recorder to record. They stand for other people's, and are not instrumented.
find_package(OpenGL REQUIRED COMPONENTS OpenGL GLX EGL)
find_package(X11 REQUIRED)
add_compile_options(-O0 -fno-sanitize=all)
add_link_options(-fno-sanitize=all)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/plugins)
include_directories(${PROJECT_SOURCE_DIR})

add_executable(scenes scenes.cpp scene_data.cpp scene_pictures.cpp scene_process.cpp scene_time.cpp)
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

add_library(overlay MODULE overlay.cpp)
target_link_libraries(overlay PRIVATE OpenGL::GL ${CMAKE_DL_LIBS})

add_custom_target(glreel_capture_programs DEPENDS
  scenes reach_dlopen reach_libgl reach_libopengl reach_plugin overlay)

# glreel_mock_client(BITS [OPTION...])
function(glreel_mock_client bits)
  add_library(mock_gl${bits} SHARED mock_gl.c)
  add_executable(mock_client${bits} mock_client.c)
  target_link_libraries(mock_client${bits} PRIVATE mock_gl${bits})
  target_compile_options(mock_gl${bits} PUBLIC ${ARGN})
  target_link_options(mock_gl${bits} PUBLIC ${ARGN})
  add_dependencies(glreel_capture_programs mock_client${bits})
endfunction()

glreel_mock_client(64)
if(GLREEL_CAPTURE_32)
  glreel_mock_client(32 -m32)
  add_dependencies(glreel_capture_programs glreel_capture32)
endif()
