// What an entry point works with: the current context's state and objects, the way to report an
// error, and the way to the renderer. It holds no GL state of its own, only what derives from it.
//
// An entry point is a free function that a core/gl/*_calls.h header declares; see generator/.
// By the time it runs, the dispatch has dealt with glBegin, display lists and waiting primitives.
#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string_view>

#include "core/geometry/pipeline.h"
#include "core/gl/arguments.h"
#include "core/gl/observer.h"
#include "core/gl/options.h"
#include "core/gl/state.h"

namespace glreel::gl {

// Memory that draws reuse, so that they need not allocate.
struct Scratch {
  std::vector<std::uint32_t> indices;
  std::vector<geometry::MaterialChange> material_changes;
  PerSlot<std::vector<Vec4>> arrays;
};

// The display lists being run for one call of the program.
struct ListProgress {
  int depth = 0;
  std::uint64_t steps = 0;
};

class Context {
 public:
  Context(State& whole, const Options& options);

  [[nodiscard]] State& whole() { return whole_; }
  [[nodiscard]] const State& whole() const { return whole_; }
  [[nodiscard]] ContextState& state() { return *state_; }
  [[nodiscard]] const ContextState& state() const { return *state_; }
  [[nodiscard]] Attributes& attributes() { return state_->attributes; }
  [[nodiscard]] const Attributes& attributes() const { return state_->attributes; }
  [[nodiscard]] ClientAttributes& client() { return state_->client; }
  [[nodiscard]] const ClientAttributes& client() const { return state_->client; }
  [[nodiscard]] ShareGroup& shared() { return *shared_; }
  [[nodiscard]] const ShareGroup& shared() const { return *shared_; }
  // None for a context that is current without a surface.
  [[nodiscard]] Drawable* draw_drawable() { return draw_; }
  [[nodiscard]] const Drawable* draw_drawable() const { return draw_; }
  [[nodiscard]] Drawable* read_drawable() { return read_; }
  [[nodiscard]] const Drawable* read_drawable() const { return read_; }

  [[nodiscard]] int active_unit() const {
    return static_cast<int>(attributes().texture.active_texture - GL_TEXTURE0);
  }
  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] bool is_live() const { return options_.live; }
  [[nodiscard]] const Cause& cause() const { return cause_; }

  // A guard is one line: `if (count < 0) return context.error(GL_INVALID_VALUE, "...");`
  template <typename Result = void>
  Result error(GLenum code, std::string_view message) {
    record_error(code, message);
    return Result();
  }
  // Counts the call as one that the core lacks, as for glUseProgram with a real program.
  void unsupported();

  void invalidate(Dirty parts) { dirty_ |= parts; }
  template <typename T>
  void change(T& field, const std::type_identity_t<T>& value, Dirty parts) {
    if (field == value) return;
    field = value;
    invalidate(parts);
  }

  // For glGen*: reserves unused names, or in a replay those that the real driver chose.
  void generate_names(Names& names, GLsizei count, const Outputs& out);
  ObjectId new_object_id() { return ObjectId{++whole_.objects_created}; }
  // Frees the deleted objects that no context and no framebuffer refers to.
  void collect_garbage();

  // The `size` bytes that lie `start` past the pointer, in `buffer` if there is one. None if the
  // pointer is null; none and an error if the buffer is mapped or the bytes are not all there.
  std::optional<std::span<const std::byte>> read(const Pointer& pointer, std::uint64_t start,
                                                 std::uint64_t size, ObjectRef buffer = {});
  // Likewise. In a replay there is no client memory to write, which gives none and no error.
  std::optional<std::span<std::byte>> write(const Pointer& pointer, std::uint64_t start,
                                            std::uint64_t size, ObjectRef buffer = {});

  // Each brings the pipeline and the renderer up to date, and heeds the render mode, an incomplete
  // framebuffer, the observer and the switch for rasterization.
  void draw(const geometry::Batch& batch);
  void draw_pixels(const raster::PixelRectangle& pixels);  // At the raster position.
  void clear(const raster::Clear& clear);
  // In selection or feedback mode, reports a valid raster position with that token and says true:
  // the caller then draws nothing.
  bool divert_pixels(GLenum token);
  // False, with the error, if the draw framebuffer is incomplete.
  bool check_draw_framebuffer();
  // The scissor box, or everywhere while the test is off.
  [[nodiscard]] raster::Rect scissor() const;
  [[nodiscard]] raster::Texel color_mask() const;

  // Waits for the renderer. Call it before reading, writing, sharing, replacing or freeing an image
  // that may have been drawn to. The next draw asks for its target anew.
  void finish();
  // Only waits: for looking at the target's images while a draw is being prepared.
  void await_renderer() { renderer_.finish(); }
  // Finishes, and lets go of the textures of earlier draws, so that their images may be unshared.
  void release_textures() {
    for (raster::TextureUnit& unit : fragment_state_.units) unit.texture.reset();
    renderer_.set_state(fragment_state_);
    invalidate(dirty::textures);
    finish();
  }
  // If not, pixels need not be right, and work that only makes pixels may be skipped.
  [[nodiscard]] bool rasterizes() const { return rasterizes_; }
  // The call puts the results of drawing into a texture, a buffer object or a query.
  void note_pixel_use() {
    if (!rasterizes_) last_skipped_pixel_use_ = cause_.call;
  }
  // With its state up to date, apart from what only fragments need.
  geometry::Pipeline& pipeline();

  [[nodiscard]] ImageCaches& image_caches() { return image_caches_; }
  [[nodiscard]] Scratch& scratch() { return scratch_; }

  // Whether calls go into the open display list. Not so while a list is being run.
  [[nodiscard]] bool compiles() const {
    return state_->open_list.mode != 0 && list_progress_.depth == 0;
  }
  [[nodiscard]] Observer* observer() const { return observer_; }
  // The call of the program that is being executed.
  [[nodiscard]] const format::Call& call() const { return *call_; }
  // Adds what the renderer has counted so far to the active occlusion query.
  void collect_samples();

 private:
  friend class Device;
  friend class ListScope;

  void swap_buffers(Drawable& drawable);
  void attach(const ThreadState* thread);
  void record_error(GLenum code, std::string_view message);
  void update_geometry();
  void update_fragments();
  bool target_is_complete();
  template <typename Rasterize>
  void render(const Draw& draw, Rasterize rasterize);

  ContextState* state_ = nullptr;
  ShareGroup* shared_ = nullptr;
  Drawable *draw_ = nullptr, *read_ = nullptr;
  const format::Call* call_ = nullptr;
  Cause cause_;
  ListProgress list_progress_;
  Dirty dirty_ = dirty::all;
  bool rasterizes_ = true;
  std::optional<format::CallNumber> last_skipped_pixel_use_;
  bool target_is_complete_ = false;
  Observer* observer_ = nullptr;

  State& whole_;
  Options options_;
  UnsupportedCalls unsupported_;
  raster::Renderer renderer_;
  geometry::Pipeline pipeline_;
  raster::FragmentState fragment_state_;
  std::shared_ptr<std::atomic<std::uint64_t>> samples_passed_;
  std::set<const Drawable*> damaged_fronts_;  // Only ever compared.
  ImageCaches image_caches_;
  Scratch scratch_;
};

}  // namespace glreel::gl
