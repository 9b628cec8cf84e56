glreel_tests(raster_tests USES glreel_geometry)
