"""What the dispatch must know beyond gl.xml. core/gl/dispatch.h explains each rule."""

# Entry points whose names do not follow from the GL's.
RENAMED = {
    "get_boolean": "get_state",
    "get_double": "get_state",
    "get_float": "get_state",
    "get_integer": "get_state",
}

# Patterns for the names of entry points. The first match counts, and no match means `listed`.
RULES = {
    "vertex": """
        begin end vertex color secondary_color normal tex_coord multi_tex_coord fog_coord edge_flag
        material array_element rect draw_arrays draw(_range)?_elements multi_draw_.*
    """,
    "listed_anywhere": "call_lists? eval_coord. eval_point. index",
    "listed_unless_proxy": "(compressed_)?tex_image_.d",
    "passive": """
        get_state get_error get_string get_light get_material is_.* .*_pointer interleaved_arrays
        (en|dis)able_client_state client_active_texture (un)?lock_arrays pixel_store
    """,
    "unlisted": """
        get_.* gen_.* delete_.* new_list end_list flush finish read_pixels are_textures_resident
        render_mode select_buffer feedback_buffer (push|pop)_client_attrib
        bind_buffer buffer_(sub_)?data (un)?map_buffer
        bind_(frame|render)buffer framebuffer_.* renderbuffer_storage check_framebuffer_status
        generate_mipmap
    """,
}
