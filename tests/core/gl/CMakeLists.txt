glreel_tests(gl_tests USES glreel_gl)
