// Finds out what some frames use of the state that they start from, and drops the rest.
#pragma once

#include <set>

#include "core/gl/device.h"
#include "core/gl/observer.h"
#include "core/gl/state.h"
#include "format/api.h"

namespace glreel::replay::trimming {

// An object is used if a call names it other than to delete it, if a draw samples it or a call
// reaches it through its binding, or if something that is kept refers to it. Being left bound to a
// texture unit is no use.
class Usage : public gl::Observer {
 public:
  // It watches the device for as long as it lives.
  explicit Usage(gl::Device& device);
  Usage(const Usage&) = delete;
  Usage& operator=(const Usage&) = delete;
  ~Usage() override;

  // After each call.
  void note(const format::Call& call);

  // `state` is the one that the device had at first, and must have been kept since.
  void drop_unused(gl::State& state) const;

  void draw(const gl::Cause& cause, const gl::Context& context, const gl::Draw& draw) override;
  void before_command(const gl::Cause& cause, const gl::Context& context,
                      const format::Value* arguments) override;

 private:
  void note_event(const format::Event& event);
  void note_names(const gl::Context& context, const format::Parameter& parameter,
                  const format::Value& value);
  void note_name(const gl::Context& context, format::ObjectKind kind, GLuint name);
  void note_listed_names(const gl::Context& context, const format::Value* arguments);
  void note_bound(const gl::TextureUnit& unit, gl::TextureKind kind);
  void drop_unused_contexts(gl::State& state) const;
  void drop_unused_textures(format::ContextId id, gl::ContextState& context) const;

  gl::Device& device_;
  std::set<std::uint32_t> threads_;
  std::set<format::ContextId> contexts_;
  std::set<format::DrawableId> drawables_;
  std::set<gl::ObjectId> objects_;
  std::set<std::pair<format::ObjectKind, GLuint>> bare_names_;  // That had no object yet.
  std::set<std::pair<format::ContextId, gl::TextureKind>> default_textures_;
  std::set<const gl::DisplayList*> lists_;  // Only ever compared.
};

}  // namespace glreel::replay::trimming
