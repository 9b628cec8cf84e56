# Bundles the viewer's page with esbuild, and gives glreel_cli its files as C++.
set(page ${CMAKE_CURRENT_LIST_DIR}/page)
set(bundles ${CMAKE_CURRENT_BINARY_DIR}/page)
set(embedded ${GLREEL_GENERATED_DIR}/cli/viewer/page_files.cpp)
file(GLOB_RECURSE page_sources CONFIGURE_DEPENDS ${page}/*)
add_custom_command(
  OUTPUT ${embedded}
  COMMAND ${GLREEL_ESBUILD} ${page}/main.ts ${page}/style.css --bundle --target=es2020
          --log-level=warning --outdir=${bundles}
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_LIST_DIR}/embed.py ${embedded}
          ${page}/index.html ${page}/icon.svg ${bundles}/main.js ${bundles}/style.css
  DEPENDS ${page_sources} ${CMAKE_CURRENT_LIST_DIR}/embed.py
  WORKING_DIRECTORY ${page}
  COMMENT "Bundling the viewer's page"
  VERBATIM)
target_sources(glreel_cli PRIVATE ${embedded})
