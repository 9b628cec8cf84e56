# The packer runs beside each recorded program, which finds it next to the preload library.
add_executable(glreel_pack packer/main.cpp)
target_link_libraries(glreel_pack PRIVATE glreel_format)
set_target_properties(glreel_pack PROPERTIES
  OUTPUT_NAME glreel-pack RUNTIME_OUTPUT_DIRECTORY ${CMAKE_LIBRARY_OUTPUT_DIRECTORY})

# These libraries live in other people's programs, and must bring nothing along but the C library.
function(glreel_preload_library name file)
  add_library(${name} SHARED ${ARGN})
  set_target_properties(${name} PROPERTIES OUTPUT_NAME ${file})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR} ${GLREEL_GENERATED_DIR})
  # dlsym needs a tail call, whatever the build type.
  target_compile_options(${name} PRIVATE -O2 -fno-sanitize=all -ftls-model=initial-exec)
  target_link_options(${name} PRIVATE
    -fno-sanitize=all -static-libstdc++ -static-libgcc
    LINKER:-Bsymbolic,--exclude-libs,ALL,--gc-sections,--as-needed,--no-undefined,-z,nodelete)
  target_link_libraries(${name} PRIVATE ${CMAKE_DL_LIBS} Threads::Threads)
  install(TARGETS ${name} LIBRARY DESTINATION lib/glreel)
endfunction()

file(GLOB deterministic_sources CONFIGURE_DEPENDS deterministic/*.cpp)
glreel_preload_library(glreel_deterministic glreel-deterministic ${deterministic_sources})

glreel_generate(capture.wrappers OUTPUTS capture/wrappers.cpp)
set(wrappers ${GLREEL_GENERATED_DIR}/capture/wrappers.cpp)
set_source_files_properties(${wrappers} PROPERTIES
  COMPILE_OPTIONS "-O1;-foptimize-sibling-calls;-g0" SKIP_UNITY_BUILD_INCLUSION ON)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
get_target_property(api_sources glreel_format_api SOURCES)
list(TRANSFORM api_sources PREPEND ${PROJECT_SOURCE_DIR}/format/ REGEX "^[^/]")

function(glreel_capture_library name file)
  glreel_preload_library(${name} ${file} ${sources} ${wrappers} ${ARGN})
  add_dependencies(${name} glreel_pack glreel_deterministic)
  set_target_properties(${name} PROPERTIES LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
  target_compile_definitions(${name} PRIVATE GL_GLEXT_PROTOTYPES)
  target_link_options(${name} PRIVATE
    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endfunction()

if(GLREEL_SANITIZE)
  # A program that is not instrumented cannot load code that is, so build that again without.
  glreel_capture_library(glreel_capture glreel-capture ${api_sources})
else()
  glreel_capture_library(glreel_capture glreel-capture)
  target_link_libraries(glreel_capture PRIVATE glreel_format_api)
endif()

if(GLREEL_CAPTURE_32)
  glreel_capture_library(glreel_capture32 glreel-capture32 ${api_sources})
  add_dependencies(glreel_capture32 glreel_capture)
  set_target_properties(glreel_capture32 PROPERTIES
    EXPORT_COMPILE_COMMANDS OFF UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(glreel_capture32 PRIVATE -m32 -msse2 -mfpmath=sse -D_FILE_OFFSET_BITS=64)
  target_link_options(glreel_capture32 PRIVATE -m32)

  # The loader replaces $PLATFORM in LD_PRELOAD, so one path serves programs of both widths.
  set(platforms x86_64 haswell xeon_phi i586 i686)
  set(suffixes .so .so .so 32.so 32.so)
  foreach(platform suffix IN ZIP_LISTS platforms suffixes)
    set(folder ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/platform/${platform})
    file(MAKE_DIRECTORY ${folder})
    file(CREATE_LINK ../../libglreel-capture${suffix} ${folder}/libglreel-capture.so SYMBOLIC)
  endforeach()
  install(DIRECTORY ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/platform DESTINATION lib/glreel)
endif()

install(TARGETS glreel_pack RUNTIME DESTINATION lib/glreel)
