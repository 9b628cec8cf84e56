include(Kernels.cmake)

glreel_library(glreel_raster USES PkgConfig::hwy Threads::Threads)
glreel_kernels(glreel_raster)
target_link_options(glreel_raster INTERFACE LINKER:--as-needed)
