glreel_library(glreel_texture USES glreel_raster glreel_format_api)
# The row loops of uploads need the vectorizer's full cost model.
set_source_files_properties(unpack.cpp internal_format.cpp PROPERTIES
                            COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
