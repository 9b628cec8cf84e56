# libglreel: the reader and the player for outside programs. It holds all of glreel that it needs,
# so a program that uses it needs no header or library but the standard ones.
set(api ${CMAKE_CURRENT_LIST_DIR})
file(GLOB api_sources CONFIGURE_DEPENDS ${api}/*.cpp)
add_library(glreel_api SHARED ${api_sources})
target_include_directories(glreel_api PUBLIC $<BUILD_INTERFACE:${api}/include>)
target_compile_features(glreel_api PUBLIC cxx_std_17)
target_link_libraries(glreel_api PRIVATE glreel_replay)
target_link_options(glreel_api PRIVATE LINKER:--version-script=${api}/exports.map,-z,defs)
set_target_properties(glreel_api PROPERTIES
  OUTPUT_NAME glreel EXPORT_NAME glreel VERSION ${PROJECT_VERSION} SOVERSION 0
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib LINK_DEPENDS ${api}/exports.map)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/glreel)
install(TARGETS glreel_api EXPORT glreel INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ${api}/include/glreel TYPE INCLUDE)
install(EXPORT glreel NAMESPACE glreel:: FILE glreelConfig.cmake DESTINATION ${package_folder})

# The headers only grow, so any later version will do.
include(CMakePackageConfigHelpers)
write_basic_package_version_file(glreelConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/glreelConfigVersion.cmake DESTINATION ${package_folder})
