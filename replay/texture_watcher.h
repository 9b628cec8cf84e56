// Follows a replay, and turns its calls into what they did to which texture object. The history
// and the linter build on it.
#pragma once

#include <deque>
#include <map>

#include "core/gl/textures.h"
#include "replay/texture_history.h"

namespace glreel::replay {

// A call that gives texels to a level of the bound texture.
struct TexelWrite {
  gl::TextureId texture;
  int level = 0, face = 0;
  bool is_copy = false;                   // From the framebuffer.
  std::optional<texture::Region> region;  // As the call gives it. None for a whole new image.
};
// None for other calls and for proxies. The call may still turn out to be an error.
std::optional<TexelWrite> texel_write(const gl::Cause& cause, const gl::Context& context,
                                      const format::Value* arguments);

struct TextureChange {
  TextureAction action{};
  std::size_t life = 0;                            // A position in `lives()`.
  const texture::TextureObject* object = nullptr;  // As it now is; null if deleted or moved.
  int unit = 0;                                    // If it was bound or drawn with.
  const TexelWrite* write = nullptr;               // If it was defined or updated by a GL call.
  const texture::Parameters* before = nullptr;     // If its parameters changed.
  const TextureLife* evicted_for = nullptr;
};

class TextureWatcher : public gl::Observer {
 public:
  explicit TextureWatcher(Player& player) : player_(player) {}

  // Plays to the end of the trace.
  void watch(const OnProgress& on_progress);

  [[nodiscard]] const std::deque<TextureLife>& lives() const { return lives_; }

  void error(const gl::Cause& cause, GLenum code, std::string_view message) override;
  void draw(const gl::Cause& cause, const gl::Context& context, const gl::Draw& draw) override;
  void before_command(const gl::Cause& cause, const gl::Context& context,
                      const format::Value* arguments) override;
  void after_command(const gl::Cause& cause, const gl::Context& context,
                     const format::Value* arguments) override;
  void texture_moved(const gl::Cause& cause, const texture::Move& move) override;

 protected:
  virtual void changed(const Place& place, const TextureChange& change) = 0;

  [[nodiscard]] bool command_failed() const { return failed_; }
  [[nodiscard]] Place place_of(const gl::Cause& cause) const;
  // None for a default texture that was never changed.
  [[nodiscard]] std::optional<std::size_t> find_life(gl::TextureId id) const;
  // Of a texture that the texture memory has met.
  [[nodiscard]] std::size_t life_of(texture::TextureKey key) const;

 private:
  struct Key {
    gl::ObjectId id{};
    format::ContextId context{};  // These two for a default texture only.
    texture::TextureKind kind{};
    auto operator<=>(const Key&) const = default;
  };
  struct Living {
    std::size_t life = 0;
    texture::Parameters parameters;
  };

  [[nodiscard]] Key key_of(gl::TextureId id) const;
  Living& meet(const Place& place, gl::TextureId id, format::ContextId share_group);
  void report(const Place& place, const gl::Context& context, gl::TextureId id,
              TextureChange change);
  void report(const Place& place, const TextureChange& change);
  void check_parameters(const Place& place, const gl::Context& context, gl::TextureId id);
  void after_pop(const Place& place, const gl::Context& context);
  void after_deletion(const Place& place);
  void note_render_targets(const Place& place, const gl::Context& context);
  void after_events(const format::Call& call);
  void note_bound_image(const Place& place, const gl::State& state, GLenum target);
  void note_lost_contexts(const Place& place, const gl::State& state);

  Player& player_;
  std::deque<TextureLife> lives_;
  std::map<Key, Living> living_;
  bool awaits_context_loss_ = false;
  bool failed_ = false;                        // The command at work has raised an error.
  std::vector<gl::ObjectRef> named_;           // The objects that its array of names stood for.
  gl::PerUnit<gl::TextureUnit> units_at_pop_;  // Before a glPopAttrib.
};

}  // namespace glreel::replay
