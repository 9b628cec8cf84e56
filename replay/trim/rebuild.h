// Writes a trace that jumps from state to state: ordinary calls rebuild each state, and calls of
// the original trace go on from it.
#pragma once

#include <map>
#include <set>

#include "core/gl/state.h"
#include "replay/trim/script.h"

namespace glreel::replay::trimming {

// Contexts and drawables get new ids, in the order of the old ones, since an id is never reused.
// Each state gets fresh contexts. A drawable goes on from one state to the next.
class Rebuilder {
 public:
  explicit Rebuilder(format::Writer& writer) : writer_(writer), out_(writer) {}

  // A buffer of a drawable may lack its image, and is then cleared.
  void rebuild(const gl::State& state);
  // A call that came after that state.
  void copy(const format::Call& call);

 private:
  format::ContextId renamed(format::ContextId context);
  format::DrawableId renamed(format::DrawableId drawable);
  void rename(format::Event& event, std::uint32_t thread);

  void take_down(const gl::State& next);
  void create_contexts(const gl::State& state);
  void write_drawables(const gl::State& state);
  void write_share_group(const gl::State& state, format::ContextId group);
  void reopen(const gl::State& state, format::ContextId context);
  void bind_threads(const gl::State& state);

  // Makes the context current with a drawable that suits it, on its own thread if it has one.
  void enter(const gl::State& state, format::ContextId context);
  void bind(std::uint32_t thread, const format::MakeCurrent& binding);
  // Runs `action` on a short-lived context, on a thread that the state does not have.
  template <typename Action>
  void on_spare_context(const gl::State& state, format::ContextId shares_with, Action action);

  format::Writer& writer_;
  Script out_;
  std::map<format::ContextId, format::ContextId> contexts_;  // From old ids to new ones.
  std::map<format::DrawableId, format::DrawableId> drawables_;
  std::uint32_t contexts_made_ = 0, drawables_made_ = 0;
  // What the output has by now, in new ids.
  std::set<format::ContextId> live_contexts_;
  std::set<format::DrawableId> live_drawables_;
  std::map<std::uint32_t, format::MakeCurrent> bindings_;
  format::DrawableId spare_drawable_{};
  std::vector<format::Event> events_;
};

}  // namespace glreel::replay::trimming
