glreel_library(glreel_gl USES glreel_geometry)
