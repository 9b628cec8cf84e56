# The parser, the help, the man page and completion.
file(GLOB usage_sources CONFIGURE_DEPENDS usage/*.cpp)
glreel_library(glreel_usage SOURCES ${usage_sources})
target_link_libraries(glreel_usage PRIVATE CLI11::CLI11)
# CLI11 is slow to optimize. Not -O0: the linker would take its copies of inline functions for all.
target_compile_options(glreel_usage PRIVATE -O1)

# `man glreel` finds it there while build/bin is on the PATH.
set(man_folder ${PROJECT_BINARY_DIR}/share/man/man1)
add_custom_command(TARGET glreel POST_BUILD
  COMMAND ${CMAKE_COMMAND} -E make_directory ${man_folder}
  COMMAND glreel --man-page > ${man_folder}/glreel.1
  BYPRODUCTS ${man_folder}/glreel.1 VERBATIM)
install(FILES ${man_folder}/glreel.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

install(FILES usage/shells/glreel.bash RENAME glreel
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES usage/shells/_glreel DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions)
install(FILES usage/shells/glreel.fish
        DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
