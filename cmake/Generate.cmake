# glreel_generate(MODULE OUTPUTS file... [DEPENDS file...])
# Runs a Python module, named from the root of the source tree, that ends in
# format.generator.output.run(). OUTPUTS are relative to GLREEL_GENERATED_DIR. List them, with that
# prefix, among the sources of a target in the same folder.
function(glreel_generate module)
  cmake_parse_arguments(arg "" "" "OUTPUTS;DEPENDS" ${ARGN})
  list(TRANSFORM arg_OUTPUTS PREPEND ${GLREEL_GENERATED_DIR}/)
  string(REPLACE "." "/" script ${module})
  file(GLOB model CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/format/generator/*.*)
  add_custom_command(
    OUTPUT ${arg_OUTPUTS}
    COMMAND Python3::Interpreter -B -m ${module} ${GLREEL_GL_XML} ${GLREEL_GENERATED_DIR}
    DEPENDS ${PROJECT_SOURCE_DIR}/${script}.py ${model} ${GLREEL_GL_XML} ${arg_DEPENDS}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    COMMENT "Running ${module}"
    VERBATIM)
endfunction()
