# Run by CPack on the staged files, to put them where and as Debian has them.
set(share ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share)
file(RENAME ${share}/zsh/site-functions ${share}/zsh/vendor-completions)
execute_process(COMMAND gzip -9n ${share}/man/man1/glreel.1 COMMAND_ERROR_IS_FATAL ANY)
