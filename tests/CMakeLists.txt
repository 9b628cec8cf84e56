find_package(Catch2 2 REQUIRED)

glreel_library(glreel_test_main SOURCES main.cpp USES Catch2::Catch2)
target_compile_definitions(glreel_test_main PUBLIC CATCH_CONFIG_FAST_COMPILE)
# Optimizing the tests themselves costs more time than it saves.
target_compile_options(glreel_test_main PUBLIC -O0)

foreach(part support apps format capture core/raster core/geometry core/texture core/gl
             core/driver replay cli package bench fuzz)
  add_subdirectory(${part})
endforeach()
