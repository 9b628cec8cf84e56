// GLX's windows, pixmaps and pbuffers. Each has an XID of its own, held by a small X pixmap.
#include <algorithm>
#include <thread>

#include "core/driver/glx.h"
#include "core/driver/procedures.h"

namespace glreel::driver::glx {
namespace {

using Kind = Surface::Kind;

std::shared_ptr<Surface> find_surface(Display* display, XID drawable) {
  const auto& surfaces = state_of(display).surfaces;
  if (const auto found = surfaces.find(drawable); found != surfaces.end()) return found->second;
  for (const auto& [id, surface] : surfaces) {  // Programs mix a GLXWindow with its X window.
    if (surface->kind == Kind::window && surface->x_id() == drawable) return surface;
  }
  const std::shared_ptr<Surface>& current = current_binding().draw;  // Destroyed while current?
  return current && drawable != None && current->x_id() == drawable ? current : nullptr;
}

// GLX is not told when a plain window is destroyed.
void forget_vanished_windows(Display* display) {
  std::erase_if(state_of(display).surfaces, [](const auto& entry) {
    return entry.first == entry.second->x_id() && !entry.second->follow_x_drawable();
  });
}

XID add_surface(Display* display, std::shared_ptr<Surface> surface) {
  const XID id = XCreatePixmap(display, DefaultRootWindow(display), 1, 1, 1);
  state_of(display).surfaces[id] = std::move(surface);
  return id;
}

XID add_x_surface(Display* display, Kind kind, const FbConfig& config, XID drawable) {
  auto surface =
      make_x_surface(kind, *config.config, XDrawable(state_of(display).connection, drawable));
  if (!surface) throw Failure(display, kind == Kind::window ? BadWindow : BadPixmap);
  return add_surface(display, std::move(surface));
}

GLXWindow create_window(Display* display, GLXFBConfig config, Window window, const int* /*list*/) {
  return add_x_surface(display, Kind::window, config_of(display, config), window);
}

GLXPixmap create_pixmap(Display* display, GLXFBConfig config, Pixmap pixmap, const int* /*list*/) {
  return add_x_surface(display, Kind::pixmap, config_of(display, config), pixmap);
}

GLXPixmap create_visual_pixmap(Display* display, XVisualInfo* visual, Pixmap pixmap) {
  return add_x_surface(display, Kind::pixmap, config_of(display, visual), pixmap);
}

GLXPbuffer create_pbuffer(Display* display, GLXFBConfig config, const int* list) {
  const Attributes wanted = read_attributes(list, None);
  const int takes_largest = attribute_or(wanted, GLX_LARGEST_PBUFFER, False);
  const Size size{attribute_or(wanted, GLX_PBUFFER_WIDTH, 0),
                  attribute_or(wanted, GLX_PBUFFER_HEIGHT, 0)};
  if (size.width < 0 || size.height < 0) throw Failure(display, BadValue);
  if (size != size.limited() && !takes_largest) throw Failure(display, BadAlloc);
  auto surface = std::make_shared<Surface>(Kind::pbuffer, *config_of(display, config).config,
                                           size.limited(), std::nullopt);
  surface->attributes = {{GLX_LARGEST_PBUFFER, takes_largest}, {GLX_PRESERVED_CONTENTS, True}};
  return add_surface(display, std::move(surface));
}

template <Kind kind, Error error>
void destroy_drawable(Display* display, XID id) {
  auto& surfaces = state_of(display).surfaces;
  const auto found = surfaces.find(id);
  if (found == surfaces.end() || found->second->kind != kind || found->second->x_id() == id) {
    throw Failure(display, error);
  }
  // A GLXWindow has ended with its X window. A pixmap is kept alive by its GLXPixmap.
  const bool has_ended = kind == Kind::window && !found->second->follow_x_drawable();
  surfaces.erase(found);
  XFreePixmap(display, id);
  if (has_ended) throw Failure(display, error);
}

// For calls that may name a window before any context has drawn in it.
std::shared_ptr<Surface> named_surface(Display* display, GLXDrawable drawable) {
  if (auto surface = find_surface(display, drawable)) return surface;
  XWindowAttributes window{};
  const DisplayState& state = state_of(display);
  if (!XDrawable(state.connection, drawable).measure() ||
      !XGetWindowAttributes(display, drawable, &window) ||
      !state.visuals.contains(window.visual->visualid)) {
    throw Failure(display, Error::bad_drawable);
  }
  return surface_of(display, drawable, *state.visuals.at(window.visual->visualid)->config);
}

void query_drawable(Display* display, GLXDrawable drawable, int attribute, unsigned* value) {
  const auto surface = named_surface(display, drawable);
  surface->follow_x_drawable();
  Attributes answers{{GLX_WIDTH, surface->size().width},
                     {GLX_HEIGHT, surface->size().height},
                     {GLX_FBCONFIG_ID, surface->config.id},
                     {GLX_SWAP_INTERVAL_EXT, surface->swap_interval},
                     {GLX_MAX_SWAP_INTERVAL_EXT, max_swap_interval}};
  answers.insert(surface->attributes.begin(), surface->attributes.end());
  *value = attribute_or(answers, attribute, 0);
}

// The only event reports a clobbered pbuffer, and ours never are.
void select_event(Display* display, GLXDrawable drawable, unsigned long mask) {
  named_surface(display, drawable)->attributes[GLX_EVENT_MASK] = static_cast<int>(mask);
}

void get_selected_event(Display* display, GLXDrawable drawable, unsigned long* mask) {
  *mask = attribute_or(named_surface(display, drawable)->attributes, GLX_EVENT_MASK, 0);
}

std::chrono::steady_clock::time_point swap_drawable(Display* display, GLXDrawable drawable) {
  return named_surface(display, drawable)->swap();
}

void swap_buffers(Display* display, GLXDrawable drawable) {
  std::this_thread::sleep_until(guarded<swap_drawable, 11>(display, drawable));
}

void set_swap_interval(Display* display, GLXDrawable drawable, int interval) {
  if (interval < 0) throw Failure(display, BadValue);
  named_surface(display, drawable)->swap_interval = std::min(interval, max_swap_interval);
}

template <int smallest>
int set_current_swap_interval(int interval) {
  if (!current_binding().draw) return GLX_BAD_CONTEXT;
  if (interval < smallest) return GLX_BAD_VALUE;
  current_binding().draw->swap_interval = std::min(interval, max_swap_interval);
  return Success;
}

int current_swap_interval() {
  return current_binding().draw ? current_binding().draw->swap_interval : 0;
}

}  // namespace

std::shared_ptr<Surface> surface_of(Display* display, GLXDrawable drawable, const Config& config) {
  if (auto surface = find_surface(display, drawable)) return surface;
  forget_vanished_windows(display);
  DisplayState& state = state_of(display);
  auto surface = make_x_surface(Kind::window, config, XDrawable(state.connection, drawable));
  if (!surface) throw Failure(display, Error::bad_drawable);
  return state.surfaces[drawable] = surface;
}

void* find_drawable_function(std::string_view name) {
  return find_procedure(
      name,
      {{"glXCreateWindow", guarded<create_window, 31>},
       {"glXCreatePixmap", guarded<create_pixmap, 22>},
       {"glXCreateGLXPixmap", guarded<create_visual_pixmap, 13>},
       {"glXCreatePbuffer", guarded<create_pbuffer, 27>},
       {"glXDestroyWindow", guarded<destroy_drawable<Kind::window, Error::bad_window>, 32>},
       {"glXDestroyPixmap", guarded<destroy_drawable<Kind::pixmap, Error::bad_pixmap>, 23>},
       {"glXDestroyGLXPixmap", guarded<destroy_drawable<Kind::pixmap, Error::bad_pixmap>, 15>},
       {"glXDestroyPbuffer", guarded<destroy_drawable<Kind::pbuffer, Error::bad_pbuffer>, 28>},
       {"glXQueryDrawable", guarded<query_drawable, 29>},
       {"glXSelectEvent", guarded<select_event, 30>},
       {"glXGetSelectedEvent", guarded<get_selected_event, 29>},
       {"glXSwapBuffers", swap_buffers},
       {"glXSwapIntervalEXT", guarded<set_swap_interval, 16>},
       {"glXSwapIntervalSGI", guarded<set_current_swap_interval<1>>},
       {"glXSwapIntervalMESA", guarded<set_current_swap_interval<0>>},
       {"glXGetSwapIntervalMESA", guarded<current_swap_interval>}});
}

}  // namespace glreel::driver::glx
