#include "replay/bisect/trial.h"

#include <algorithm>

#include "replay/diff/calls.h"

namespace glreel::replay {
namespace {

using VertexArrays = gl::PerSlot<gl::VertexArray>;

bool reads_client_memory(const format::Call& call) {
  return std::ranges::any_of(call.events, [](const format::Event& event) {
    return std::holds_alternative<format::ClientMemory>(event);
  });
}

// Null if the thread has no context.
template <typename State>
auto* context_on(State& state, std::uint32_t thread) {
  const auto found = state.threads.find(thread);
  return found != state.threads.end() ? &state.contexts.at(found->second.context) : nullptr;
}

void copy_addresses(const format::Call& from, format::Call& to) {
  const auto parameters = format::function_info(to).parameters();
  for (std::size_t at = 0; at < parameters.size(); ++at) {
    if (parameters[at].kind == format::Kind::address) to.arguments[at] = from.arguments[at];
  }
}

// One replay. It uses the bad player's device, and reads the calls itself.
class Rerun {
 public:
  Rerun(Evidence& evidence, const EditSet& undone, bool draws_history)
      : evidence_(evidence),
        undone_(undone),
        bad_calls_(evidence.players.bad.path()),
        good_calls_(evidence.players.good.path()) {
    const Landmark& start = evidence.landmark_before(evidence.edits[undone.front()]);
    evidence.rewind_to(start);
    evidence.players.good.set_rasterization(false);
    bad_calls_.seek(start.frame);
    is_skimming_ = !draws_history && start.frame != evidence.frame();
    device().set_rasterization(!is_skimming_);
  }

  // False if it turns out that the earlier frames should have been drawn.
  bool run() {
    while (const format::Call* call = bad_calls_.next()) {
      const bool is_in_frame = bad_calls_.frame() == evidence_.frame();
      if (is_in_frame && is_skimming_ && !start_drawing()) return false;
      if (!undo_up_to(call->number, call)) execute(*call);
      if (is_in_frame && call->ends_frame) break;
    }
    undo_up_to(Goal{}.call, nullptr);
    return true;
  }

  Picture picture() {
    if (evidence_.swapped == format::DrawableId::none) return device().draw_framebuffer().color;
    return device().image(evidence_.swapped, gl::DrawableBuffer::front);
  }

 private:
  gl::Device& device() { return evidence_.players.bad.device(); }

  // The windows get the pixels that the bad trace has when the frame begins.
  bool start_drawing() {
    gl::State state = device().state();
    const auto has_renderbuffers = [](const auto& entry) {
      return !entry.second.renderbuffers.objects.empty();
    };
    if (device().last_skipped_pixel_use() ||
        std::ranges::any_of(state.share_groups, has_renderbuffers)) {
      return false;
    }
    for (const auto& [id, drawn] : evidence_.landmarks.back().snapshots.bad.state.drawables) {
      const auto found = state.drawables.find(id);
      if (found == state.drawables.end()) continue;
      gl::Drawable& drawable = found->second;
      if (drawable.width != drawn.width || drawable.height != drawn.height ||
          drawable.format != drawn.format) {
        return false;
      }
      drawable = drawn;
    }
    device().restore(std::move(state));
    device().set_rasterization(true);
    is_skimming_ = false;
    return true;
  }

  // Whether that takes care of the bad call itself.
  bool undo_up_to(CallNumber place, const format::Call* bad_call) {
    for (; next_ < undone_.size() && evidence_.edits[undone_[next_]].bad <= place; ++next_) {
      const Edit& edit = evidence_.edits[undone_[next_]];
      if (edit.change != Change::inserted) execute_good(undone_[next_], bad_call);
      if (edit.change == Change::removed) continue;
      ++next_;
      return true;
    }
    return false;
  }

  void execute_good(std::size_t at, const format::Call* bad_call) {
    const Edit& edit = evidence_.edits[at];
    format::Call call = good_calls_.find(edit.good);
    if (const auto names = evidence_.renamed.find(at); names != evidence_.renamed.end()) {
      replace_names(call, names->second);
    }
    if (edit.keeps_addresses && bad_call) copy_addresses(*bad_call, call);
    if (!reads_client_memory(call)) return execute(call);
    // Its vertices lie at the good run's addresses, so the arrays must point there meanwhile.
    evidence_.players.good.run_to({edit.good});
    const auto* good = context_on(evidence_.players.good.device().state(), call.thread);
    const auto* own = context_on(device().state(), call.thread);
    if (!good || !own || (is_skimming_ && own->open_list.mode == 0)) return execute(call);
    const VertexArrays saved = own->client.vertex_array.arrays;
    point_arrays(good->client.vertex_array.arrays, call.thread);
    execute(call);
    point_arrays(saved, call.thread);
  }

  void point_arrays(const VertexArrays& like, std::uint32_t thread) {
    gl::State state = device().state();
    VertexArrays& arrays = context_on(state, thread)->client.vertex_array.arrays;
    for (std::size_t slot = 0; slot < arrays.size(); ++slot) {
      if (!arrays[slot].buffer && !like[slot].buffer) arrays[slot].pointer = like[slot].pointer;
    }
    device().restore(std::move(state));
  }

  void execute(const format::Call& call) {
    if (!call.foreign) {
      device().execute(call);
      return;
    }
    for (const format::Event& event : call.events) device().apply(event, call.thread);
  }

  Evidence& evidence_;
  const EditSet& undone_;
  std::size_t next_ = 0;  // In `undone_`.
  format::Reader bad_calls_;
  CallFinder good_calls_;
  bool is_skimming_ = false;
};

}  // namespace

Picture Trial::replay_without(const EditSet& undone) {
  Rerun rerun(evidence_, undone, draws_history_);
  if (rerun.run()) return rerun.picture();
  draws_history_ = true;
  return replay_without(undone);
}

}  // namespace glreel::replay
