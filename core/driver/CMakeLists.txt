# One library is the vendor for both GLX and EGL. Its name is the one that libglvnd's GLX looks for.
pkg_check_modules(x11_xcb REQUIRED IMPORTED_TARGET x11-xcb)
glreel_generate(core.driver.entry_points OUTPUTS core/driver/entry_points.cpp)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(glreel_driver SHARED ${sources} ${GLREEL_GENERATED_DIR}/core/driver/entry_points.cpp)
set_source_files_properties(${GLREEL_GENERATED_DIR}/core/driver/entry_points.cpp
                            PROPERTIES COMPILE_OPTIONS -O1)
target_link_libraries(glreel_driver PRIVATE glreel_gl glreel_format_api PkgConfig::x11_xcb)
# It is never unloaded, since its threads and fork handlers last as long as the process.
target_link_options(glreel_driver PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map LINKER:-z,defs LINKER:-z,nodelete)
set_target_properties(glreel_driver PROPERTIES
  OUTPUT_NAME GLX_glreel SUFFIX .so.0 LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)

configure_file(egl-vendor.json ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/egl-vendor.json COPYONLY)
install(TARGETS glreel_driver LIBRARY DESTINATION lib/glreel)
install(FILES egl-vendor.json DESTINATION lib/glreel)
