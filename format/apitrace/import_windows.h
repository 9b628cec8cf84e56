// Works out the portable events, and the ends of frames, from apitrace's GLX, EGL and WGL calls.
#pragma once

#include <map>
#include <memory>

#include "format/apitrace/buffer_depths.h"
#include "format/apitrace/client_state.h"

namespace glreel::format::apitrace {

class WindowImporter {
 public:
  // Adds to `events`, and sets `call.ends_frame`. `state` is from before the call.
  void follow(const RawCall& raw, Call& call, const ContextState* state,
              std::vector<Event>& events);

 private:
  // Handles of the three window systems may collide. So may a visual's number and a configuration.
  enum class Space : std::uint8_t { glx, glx_visual, egl, wgl, wgl_pbuffer };
  using Handle = std::pair<Space, std::uint64_t>;

  struct Drawable {
    DrawableId id{};
    std::uint32_t width = 0, height = 0;
    BufferDepths depths;
    bool is_off_screen = false;
    DescribeDrawable described;

    [[nodiscard]] DrawableFormat format() const;
  };
  struct Context {
    ContextId id{};
    BufferDepths depths;
    bool is_new = true;  // It has made no GL call.
    bool has_drawn = false, was_frame_flushed = false;
  };
  struct Binding {
    std::shared_ptr<Context> context;
    std::shared_ptr<Drawable> draw, read;
  };
  struct Rule;
  static const Rule* find_rule(std::string_view function);

  [[nodiscard]] Item argument(int index) const { return raw_->argument(index); }
  [[nodiscard]] Handle handle(Item item) const;
  [[nodiscard]] Api api() const;
  [[nodiscard]] bool failed() const;
  BufferDepths& config(Item item) { return configs_[handle(item)]; }

  // What the functions of the rules do. The numbers are the positions of arguments.
  void choose_visual(const Rule&);
  void choose_configs(const Rule& rule);
  void copy_config(const Rule&);
  void learn_config(const Rule&);
  void learn_descriptor(const Rule& rule);
  void learn_pixel_format(const Rule&);
  void set_pixel_format(const Rule&);
  void create_context(const Rule& rule);
  void share_lists(const Rule&);
  void destroy_context(const Rule& rule);
  void create_window(const Rule&);
  void create_off_screen(const Rule& rule);
  void name_pbuffer(const Rule&);
  void learn_size(const Rule&);
  void destroy_drawable(const Rule& rule);
  void make_current(const Rule& rule);
  void swap(const Rule& rule);

  std::shared_ptr<Context> announce_context(Handle handle, ContextId shares_with);
  Drawable& add_drawable(Handle handle, const BufferDepths& depths);
  void remove_drawable(Handle handle);
  std::shared_ptr<Drawable> drawable_for(Item item, const Context& context);
  void describe(Drawable& drawable);
  void announce_binding();

  void follow_gl(const ContextState& state);
  void follow_extent(Drawable& drawable, bool is_exact, std::int64_t right, std::int64_t top);
  void end_frame(bool is_flush);

  std::map<const Signature*, const Rule*> rules_;
  std::map<Handle, BufferDepths> configs_;
  std::map<Handle, std::shared_ptr<Context>> contexts_;
  std::map<Handle, std::shared_ptr<Drawable>> drawables_;
  std::map<std::uint32_t, Binding> threads_;
  std::uint32_t context_count_ = 0, drawable_count_ = 0;

  // Of the call that is being followed.
  const RawCall* raw_ = nullptr;
  Call* call_ = nullptr;
  std::vector<Event>* events_ = nullptr;
  Binding* binding_ = nullptr;
};

}  // namespace glreel::format::apitrace
