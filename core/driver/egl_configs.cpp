// EGL's framebuffer configurations.
#include "core/driver/egl.h"
#include "core/driver/procedures.h"

namespace glreel::driver::egl {
namespace {

// EGL can ask neither for accumulation nor for single buffering.
bool is_offered(const Config& config) {
  return config.format.double_buffered && config.format.accum_bits == 0;
}

Properties properties_of(const DisplayState& display, const Config& config) {
  using enum Property::Match;
  constexpr int largest = raster::max_image_size, true_color_class = 4;
  const bool has_x = display.visual != 0;
  return {
      {EGL_CONFIG_ID, {config.id, exact}},
      {EGL_BUFFER_SIZE, {config.color_bits(), at_least}},
      {EGL_RED_SIZE, {config.format.red_bits, at_least}},
      {EGL_GREEN_SIZE, {config.format.green_bits, at_least}},
      {EGL_BLUE_SIZE, {config.format.blue_bits, at_least}},
      {EGL_ALPHA_SIZE, {config.format.alpha_bits, at_least}},
      {EGL_DEPTH_SIZE, {config.format.depth_bits, at_least}},
      {EGL_STENCIL_SIZE, {config.format.stencil_bits, at_least}},
      {EGL_LUMINANCE_SIZE, {0, at_least}},
      {EGL_ALPHA_MASK_SIZE, {0, at_least}},
      {EGL_SAMPLE_BUFFERS, {0, at_least}},
      {EGL_SAMPLES, {0, at_least}},
      {EGL_BIND_TO_TEXTURE_RGB, {EGL_FALSE, exact}},
      {EGL_BIND_TO_TEXTURE_RGBA, {EGL_FALSE, exact}},
      {EGL_COLOR_BUFFER_TYPE, {EGL_RGB_BUFFER, exact}},
      {EGL_CONFIG_CAVEAT, {EGL_NONE, exact}},
      {EGL_CONFORMANT, {EGL_OPENGL_BIT, mask}},
      {EGL_RENDERABLE_TYPE, {EGL_OPENGL_BIT, mask}},
      {EGL_SURFACE_TYPE, {EGL_PBUFFER_BIT | (has_x ? EGL_WINDOW_BIT | EGL_PIXMAP_BIT : 0), mask}},
      {EGL_LEVEL, {0, exact}},
      {EGL_MIN_SWAP_INTERVAL, {0, exact}},
      {EGL_MAX_SWAP_INTERVAL, {max_swap_interval, exact}},
      {EGL_MAX_PBUFFER_WIDTH, {largest, ignored}},
      {EGL_MAX_PBUFFER_HEIGHT, {largest, ignored}},
      {EGL_MAX_PBUFFER_PIXELS, {largest * largest, ignored}},
      {EGL_NATIVE_RENDERABLE, {EGL_FALSE, exact}},
      {EGL_NATIVE_VISUAL_ID, {static_cast<int>(display.visual), ignored}},
      {EGL_NATIVE_VISUAL_TYPE, {has_x ? true_color_class : EGL_NONE, exact}},
      {EGL_TRANSPARENT_TYPE, {EGL_NONE, exact}},
      {EGL_TRANSPARENT_RED_VALUE, {0, ignored}},
      {EGL_TRANSPARENT_GREEN_VALUE, {0, ignored}},
      {EGL_TRANSPARENT_BLUE_VALUE, {0, ignored}},
  };
}

EGLBoolean list_configs(const DisplayState& display, const Attributes& wanted, EGLConfig* handles,
                        EGLint room, EGLint* count) {
  if (!count) throw Failure{EGL_BAD_PARAMETER};
  *count = 0;
  for (const Config& config : all_configs()) {
    if (!is_offered(config) || !satisfies(properties_of(display, config), wanted)) continue;
    if (handles && *count >= room) break;
    if (handles) handles[*count] = const_cast<Config*>(&config);
    ++*count;
  }
  return EGL_TRUE;
}

EGLBoolean get_configs(EGLDisplay display, EGLConfig* handles, EGLint room, EGLint* count) {
  return list_configs(state_of(display), {}, handles, room, count);
}

// Other drivers' configurations serve both OpenGL and OpenGL ES, so programs get away with asking
// for ES, which is also EGL's default, and then making a desktop context. One that really wants ES
// is refused at eglCreateContext.
void drop_wish_for_es(Attributes& wanted) {
  for (const int name : {EGL_RENDERABLE_TYPE, EGL_CONFORMANT}) {
    if (attribute_or(wanted, name, dont_care) == dont_care) continue;
    wanted[name] &= ~(EGL_OPENGL_ES_BIT | EGL_OPENGL_ES2_BIT | EGL_OPENGL_ES3_BIT);
  }
}

EGLBoolean choose_config(EGLDisplay display, const EGLint* list, EGLConfig* handles, EGLint room,
                         EGLint* count) {
  const DisplayState& state = state_of(display);
  Attributes wanted = read_attributes(list, EGL_NONE);
  wanted.try_emplace(EGL_SURFACE_TYPE, EGL_WINDOW_BIT);
  drop_wish_for_es(wanted);
  wanted.erase(EGL_MATCH_NATIVE_PIXMAP);  // All configurations suit the same pixmaps.
  const Properties known = properties_of(state, all_configs().front());
  for (const auto& [name, value] : wanted) {
    if (!known.contains(name)) throw Failure{EGL_BAD_ATTRIBUTE};
  }
  if (const int id = attribute_or(wanted, EGL_CONFIG_ID, dont_care); id != dont_care) {
    wanted = {{EGL_CONFIG_ID, id}};
  }
  return list_configs(state, wanted, handles, room, count);
}

EGLBoolean get_config_attribute(EGLDisplay display, EGLConfig handle, EGLint attribute,
                                EGLint* value) {
  const DisplayState& state = state_of(display);
  Attributes answers;
  for (const auto& [name, property] : properties_of(state, config_of(handle))) {
    answers[name] = property.value;
  }
  return answer(answers, attribute, value);
}

}  // namespace

const Config& config_of(EGLConfig handle) {
  for (const Config& config : all_configs()) {
    if (&config == handle && is_offered(config)) return config;
  }
  throw Failure{EGL_BAD_CONFIG};
}

void* find_config_function(std::string_view name) {
  return find_procedure(name, {{"eglGetConfigs", guarded<get_configs>},
                               {"eglChooseConfig", guarded<choose_config>},
                               {"eglGetConfigAttrib", guarded<get_config_attribute>}});
}

}  // namespace glreel::driver::egl
