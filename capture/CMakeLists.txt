# The packer runs beside each recorded program, which finds it next to the preload library.
add_executable(glreel_pack packer/main.cpp)
target_link_libraries(glreel_pack PRIVATE glreel_format)
set_target_properties(glreel_pack PROPERTIES
  OUTPUT_NAME glreel-pack RUNTIME_OUTPUT_DIRECTORY ${CMAKE_LIBRARY_OUTPUT_DIRECTORY})

glreel_generate(capture.wrappers OUTPUTS capture/wrappers.cpp)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(glreel_capture SHARED ${sources} ${GLREEL_GENERATED_DIR}/capture/wrappers.cpp)
add_dependencies(glreel_capture glreel_pack)
set_target_properties(glreel_capture PROPERTIES
  OUTPUT_NAME glreel-capture LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_compile_definitions(glreel_capture PRIVATE GL_GLEXT_PROTOTYPES)
# dlsym needs a tail call, whatever the build type.
target_compile_options(glreel_capture PRIVATE -O2 -fno-sanitize=all -ftls-model=initial-exec)
set_source_files_properties(${GLREEL_GENERATED_DIR}/capture/wrappers.cpp PROPERTIES
  COMPILE_OPTIONS "-O1;-foptimize-sibling-calls;-g0")
# The library lives in other people's programs, and must bring nothing along but the C library.
target_link_options(glreel_capture PRIVATE
  -fno-sanitize=all -static-libstdc++ -static-libgcc
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map
  LINKER:-Bsymbolic,--gc-sections,--as-needed,--no-undefined,-z,nodelete)
target_link_libraries(glreel_capture PRIVATE ${CMAKE_DL_LIBS} Threads::Threads)

if(GLREEL_SANITIZE)
  # A program that is not instrumented cannot load code that is, so build that again without.
  get_target_property(api_sources glreel_format_api SOURCES)
  list(TRANSFORM api_sources PREPEND ${PROJECT_SOURCE_DIR}/format/ REGEX "^[^/]")
  target_sources(glreel_capture PRIVATE ${api_sources})
  target_include_directories(glreel_capture PRIVATE ${PROJECT_SOURCE_DIR} ${GLREEL_GENERATED_DIR})
else()
  target_link_libraries(glreel_capture PRIVATE glreel_format_api)
endif()

install(TARGETS glreel_capture glreel_pack
        LIBRARY DESTINATION lib/glreel RUNTIME DESTINATION lib/glreel)
