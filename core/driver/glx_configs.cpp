// GLX's visuals and framebuffer configurations.
#include <algorithm>
#include <cstdlib>

#include "core/driver/glx.h"
#include "core/driver/procedures.h"

namespace glreel::driver::glx {
namespace {

Properties properties_of(const FbConfig& fb_config) {
  using enum Property::Match;
  const format::DrawableFormat& format = fb_config.config->format;
  constexpr int largest = raster::max_image_size;
  return {
      {GLX_USE_GL, {True, ignored}},
      {GLX_RGBA, {True, ignored}},
      {GLX_FBCONFIG_ID, {fb_config.config->id, exact}},
      {GLX_VISUAL_ID, {static_cast<int>(fb_config.visual), ignored}},
      {GLX_SCREEN, {fb_config.screen, ignored}},
      {GLX_BUFFER_SIZE, {fb_config.config->color_bits(), at_least}},
      {GLX_LEVEL, {0, exact}},
      {GLX_DOUBLEBUFFER, {format.double_buffered, exact}},
      {GLX_STEREO, {False, exact}},
      {GLX_AUX_BUFFERS, {0, at_least}},
      {GLX_RED_SIZE, {format.red_bits, at_least}},
      {GLX_GREEN_SIZE, {format.green_bits, at_least}},
      {GLX_BLUE_SIZE, {format.blue_bits, at_least}},
      {GLX_ALPHA_SIZE, {format.alpha_bits, at_least}},
      {GLX_DEPTH_SIZE, {format.depth_bits, at_least}},
      {GLX_STENCIL_SIZE, {format.stencil_bits, at_least}},
      {GLX_ACCUM_RED_SIZE, {format.accum_bits, at_least}},
      {GLX_ACCUM_GREEN_SIZE, {format.accum_bits, at_least}},
      {GLX_ACCUM_BLUE_SIZE, {format.accum_bits, at_least}},
      {GLX_ACCUM_ALPHA_SIZE, {format.accum_bits, at_least}},
      {GLX_SAMPLE_BUFFERS, {0, at_least}},
      {GLX_SAMPLES, {0, at_least}},
      {GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, {False, exact}},
      {GLX_RENDER_TYPE, {GLX_RGBA_BIT, mask}},
      {GLX_DRAWABLE_TYPE, {GLX_WINDOW_BIT | GLX_PIXMAP_BIT | GLX_PBUFFER_BIT, mask}},
      {GLX_X_RENDERABLE, {True, exact}},
      {GLX_X_VISUAL_TYPE, {GLX_TRUE_COLOR, exact}},
      {GLX_CONFIG_CAVEAT, {GLX_NONE, exact}},
      {GLX_TRANSPARENT_TYPE, {GLX_NONE, exact}},
      {GLX_TRANSPARENT_INDEX_VALUE, {0, ignored}},
      {GLX_TRANSPARENT_RED_VALUE, {0, ignored}},
      {GLX_TRANSPARENT_GREEN_VALUE, {0, ignored}},
      {GLX_TRANSPARENT_BLUE_VALUE, {0, ignored}},
      {GLX_TRANSPARENT_ALPHA_VALUE, {0, ignored}},
      {GLX_MAX_PBUFFER_WIDTH, {largest, ignored}},
      {GLX_MAX_PBUFFER_HEIGHT, {largest, ignored}},
      {GLX_MAX_PBUFFER_PIXELS, {largest * largest, ignored}},
  };
}

std::vector<const FbConfig*> matching_configs(Display* display, int screen, Attributes wanted) {
  if (const int id = attribute_or(wanted, GLX_FBCONFIG_ID, dont_care); id != dont_care) {
    wanted = {{GLX_FBCONFIG_ID, id}};
  }
  std::vector<const FbConfig*> matches;
  for (const FbConfig& config : state_of(display).configs) {
    if (config.screen == screen && satisfies(properties_of(config), wanted)) {
      matches.push_back(&config);
    }
  }
  return matches;
}

const FbConfig* find_fb_config(Display* display, GLXFBConfig handle) {
  for (const FbConfig& config : state_of(display).configs) {
    if (static_cast<const void*>(&config) == handle) return &config;
  }
  return nullptr;
}

const FbConfig* find_visual(Display* display, const XVisualInfo* visual) {
  const auto& visuals = state_of(display).visuals;
  const auto found = visual ? visuals.find(visual->visualid) : visuals.end();
  return found == visuals.end() ? nullptr : found->second;
}

XVisualInfo* hand_out_visual(Display* display, const FbConfig& config) {
  state_of(display).visuals[config.visual] = &config;
  XVisualInfo pattern{};
  pattern.visualid = config.visual;
  pattern.screen = config.screen;
  int count = 0;
  return XGetVisualInfo(display, VisualIDMask | VisualScreenMask, &pattern, &count);
}

int read_property(const FbConfig& config, int attribute, int* value) {
  const Properties properties = properties_of(config);
  if (!properties.contains(attribute)) return GLX_BAD_ATTRIBUTE;
  *value = properties.at(attribute).value;
  return Success;
}

// In glXChooseVisual's list a boolean attribute has no value, and its absence means false.
Attributes read_visual_attributes(const int* list) {
  Attributes wanted{{GLX_RGBA, False}, {GLX_DOUBLEBUFFER, False}};
  while (list && *list != None) {
    const int name = *list++;
    const bool is_boolean =
        name == GLX_USE_GL || name == GLX_RGBA || name == GLX_DOUBLEBUFFER || name == GLX_STEREO;
    wanted[name] = is_boolean ? True : *list++;
  }
  return wanted;
}

XVisualInfo* choose_visual(Display* display, int screen, const int* list) {
  const Attributes wanted = read_visual_attributes(list);
  if (!wanted.at(GLX_RGBA)) return nullptr;  // There is no colour-index mode.
  const std::vector<const FbConfig*> matches = matching_configs(display, screen, wanted);
  return matches.empty() ? nullptr : hand_out_visual(display, *matches.front());
}

int get_config(Display* display, const XVisualInfo* visual, int attribute, int* value) {
  if (const FbConfig* config = find_visual(display, visual)) {
    return read_property(*config, attribute, value);
  }
  if (attribute != GLX_USE_GL) return GLX_BAD_VISUAL;
  *value = False;
  return Success;
}

GLXFBConfig* choose_fb_config(Display* display, int screen, const int* list, int* count) {
  const std::vector<const FbConfig*> matches =
      matching_configs(display, screen, read_attributes(list, None));
  *count = static_cast<int>(matches.size());
  if (matches.empty()) return nullptr;
  auto* handles = static_cast<const void**>(std::malloc(matches.size() * sizeof(void*)));
  if (!handles) throw std::bad_alloc();
  std::ranges::copy(matches, handles);
  return static_cast<GLXFBConfig*>(static_cast<void*>(handles));  // For the program to XFree.
}

GLXFBConfig* get_fb_configs(Display* display, int screen, int* count) {
  return choose_fb_config(display, screen, nullptr, count);
}

int get_fb_config_attribute(Display* display, GLXFBConfig handle, int attribute, int* value) {
  const FbConfig* config = find_fb_config(display, handle);
  return config ? read_property(*config, attribute, value) : GLX_BAD_VISUAL;
}

XVisualInfo* get_visual_from_fb_config(Display* display, GLXFBConfig handle) {
  const FbConfig* config = find_fb_config(display, handle);
  return config ? hand_out_visual(display, *config) : nullptr;
}

}  // namespace

const FbConfig& config_of(Display* display, GLXFBConfig handle) {
  const FbConfig* config = find_fb_config(display, handle);
  if (!config) throw Failure(display, Error::bad_fb_config);
  return *config;
}

const FbConfig& config_of(Display* display, const XVisualInfo* visual) {
  const FbConfig* config = find_visual(display, visual);
  if (!config) throw Failure(display, BadValue);
  return *config;
}

void* find_config_function(std::string_view name) {
  return find_procedure(name, {{"glXChooseVisual", guarded<choose_visual>},
                               {"glXGetConfig", guarded<get_config>},
                               {"glXChooseFBConfig", guarded<choose_fb_config>},
                               {"glXGetFBConfigs", guarded<get_fb_configs>},
                               {"glXGetFBConfigAttrib", guarded<get_fb_config_attribute>},
                               {"glXGetVisualFromFBConfig", guarded<get_visual_from_fb_config>}});
}

}  // namespace glreel::driver::glx
