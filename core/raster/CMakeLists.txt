glreel_library(glreel_raster USES glreel_simd Threads::Threads)
