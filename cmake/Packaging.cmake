# The documents that are installed, and the Debian package. Each part installs its own binaries:
# the program finds its libraries at ../lib/glreel, wherever the prefix is.
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC OPTIONAL)
install(FILES LICENSE TYPE DOC RENAME copyright)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The glreel authors")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "glreel records the OpenGL calls of a program, and replays them with no GPU and
no display, to the same bits on every machine.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Only libglreel is for other packages to link; CPack's own list would have the private ones too.
file(WRITE ${PROJECT_BINARY_DIR}/shlibs "libglreel 0 glreel (>= ${PROJECT_VERSION})\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/shlibs)
set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/cmake/DebianLayout.cmake)
# The programs that are recorded or run load these. A replay needs neither.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libgl1, libegl1")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "apitrace, xdg-utils, xvfb")
include(CPack)
