glreel_tests(texture_tests USES glreel_texture)
