# glreel_check_layers(PART...)
# Adds the test that holds the targets of these folders, and their includes, to the layering.
function(glreel_check_layers)
  set(entries)
  foreach(part ${ARGN})
    get_directory_property(targets DIRECTORY ${part} BUILDSYSTEM_TARGETS)
    foreach(target ${targets})
      list(APPEND entries "\"${target}\": {
        \"folder\": \"${part}\",
        \"sources\": \"$<TARGET_PROPERTY:${target},SOURCES>\",
        \"links\": \"$<TARGET_PROPERTY:${target},LINK_LIBRARIES>\"}")
    endforeach()
  endforeach()
  list(JOIN entries ",\n" entries)
  file(GENERATE OUTPUT targets.json CONTENT "{${entries}}\n")
  add_test(NAME layers COMMAND Python3::Interpreter -B ${PROJECT_SOURCE_DIR}/tools/check_layers.py
                               ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/targets.json)
endfunction()
