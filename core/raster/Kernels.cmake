# glreel_kernels(LIBRARY)
# Compiles kernels/*.cpp into LIBRARY once for each SIMD target listed in simd_target.h. No -m flag
# is given: Highway raises the instruction set for the kernels' namespace alone, so inline functions
# that they share with other files stay safe for any processor.
function(glreel_kernels library)
  file(GLOB sources CONFIGURE_DEPENDS kernels/*.cpp)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    set(targets AVX2 SSE4 SSSE3)
  else()
    set(targets NEON)
  endif()
  if(GLREEL_FUZZ)
    list(GET targets -1 targets)
  endif()
  foreach(target ${targets})
    set(objects ${library}_${target})
    add_library(${objects} OBJECT ${sources})
    target_include_directories(${objects} PRIVATE ${PROJECT_SOURCE_DIR})
    target_link_libraries(${objects} PRIVATE PkgConfig::hwy)
    target_compile_definitions(${objects} PRIVATE HWY_COMPILE_ONLY_STATIC
                                                  HWY_BASELINE_TARGETS=HWY_${target})
    target_sources(${library} PRIVATE $<TARGET_OBJECTS:${objects}>)
    # Linting one copy is enough.
    list(FIND targets ${target} position)
    if(position GREATER 0)
      set_target_properties(${objects} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
    endif()
  endforeach()
endfunction()
