glreel_generate(format.generator.tables OUTPUTS format/functions.h format/api_tables.cpp)

# The API table and the call encoding. They need no library, so the preload library can use them.
glreel_library(glreel_format_api SOURCES
  api.cpp argument_size.cpp call_codec.cpp call_set.cpp journal.cpp pixel_layout.cpp
  text_decoder.cpp
  ${GLREEL_GENERATED_DIR}/format/api_tables.cpp ${GLREEL_GENERATED_DIR}/format/functions.h)

# File by file, so that the preload library links only what it uses.
set_target_properties(glreel_format_api PROPERTIES UNITY_BUILD OFF)

# Trace files: ours, apitrace's, and the text form.
file(GLOB conversions CONFIGURE_DEPENDS apitrace/*.cpp text/*.cpp)
glreel_library(glreel_format
  SOURCES blob_cache.cpp call_stream.cpp call_text.cpp call_text_cache.cpp catalog.cpp chunk.cpp
          chunk_writer.cpp output_file.cpp overview.cpp packer.cpp prediction.cpp predictor.cpp
          reader.cpp signatures.cpp writer.cpp ${conversions}
  USES glreel_format_api PkgConfig::brotli PkgConfig::snappy PkgConfig::xxhash PkgConfig::zlib
       PkgConfig::zstd)
