include(Kernels.cmake)

glreel_library(glreel_raster USES PkgConfig::hwy Threads::Threads)
glreel_kernels(glreel_raster)
