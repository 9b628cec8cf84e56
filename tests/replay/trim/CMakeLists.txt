glreel_tests(glreel_trim_tests USES glreel_replay glreel_trace_builder)
# It walks hundreds of whole states.
set_source_files_properties(state_facts.cpp PROPERTIES COMPILE_OPTIONS -O1)
