glreel_generate(format.generator.tables OUTPUTS format/functions.h format/api_tables.cpp)

# The API table and the call encoding. They need no library, so the preload library can use them.
glreel_library(glreel_format_api SOURCES
  api.cpp argument_size.cpp call_codec.cpp call_set.cpp pixel_layout.cpp
  ${GLREEL_GENERATED_DIR}/format/api_tables.cpp ${GLREEL_GENERATED_DIR}/format/functions.h)

glreel_library(glreel_format SOURCES output_file.cpp USES glreel_format_api)
