#include "replay/trim/trim.h"

#include <fmt/core.h>
#include <sys/stat.h>

#include "replay/hash.h"
#include "replay/seeker.h"
#include "replay/selection.h"
#include "replay/snapshot.h"
#include "replay/trim/parts.h"
#include "replay/trim/rebuild.h"
#include "replay/trim/usage.h"

namespace glreel::replay {
namespace {

using Frames = std::vector<TrimmedFrame>;

// Chosen frames that follow each other, and so need one cut between them.
struct Stretch {
  FrameNumber first{}, last{};
};

std::vector<Stretch> stretches_of(const format::CallSet& frames, const format::Summary& summary) {
  std::vector<Stretch> stretches;
  for (auto frame = next_frame(frames, {}, summary); frame;
       frame = next_frame(frames, FrameNumber{number(*frame) + 1}, summary)) {
    if (stretches.empty() || number(stretches.back().last) + 1 != number(*frame))
      stretches.push_back({*frame});
    stretches.back().last = *frame;
  }
  if (stretches.empty()) throw std::invalid_argument("the trace has none of those frames");
  return stretches;
}

std::optional<std::uint64_t> picture_hash(Player& player) {
  const auto picture = player.picture();
  return picture ? std::optional(frame_hash(*picture)) : std::nullopt;
}

[[noreturn]] void fail_to_reach(const Player& player, FrameNumber frame) {
  if (!player.damage().empty()) throw format::TraceError(player.damage());
  throw format::TraceError(fmt::format("{} ends before frame {}", player.path(), number(frame)));
}

// The first of the frames that the player does not draw as they were, going on from where it is.
// It knows them by their places in `frames` plus `first`.
const TrimmedFrame* first_mismatch(Player& player, std::uint64_t first, const Frames& frames) {
  for (const TrimmedFrame& frame : frames) {
    if (!player.run_to({.frame = FrameNumber{first++}}) || picture_hash(player) != frame.hash)
      return &frame;
  }
  return nullptr;
}

// Takes the pixels out of one buffer of a state.
using Blanking = std::function<void(gl::State&)>;

std::vector<Blanking> blankings_for(const gl::State& state) {
  std::vector<Blanking> blankings;
  for (const auto& [key, drawable] : state.drawables) {
    const auto add = [&, id = key, &drawable = drawable](auto gl::Drawable::*buffer) {
      if (drawable.*buffer)
        blankings.emplace_back([=](gl::State& in) { (in.drawables.at(id).*buffer).reset(); });
    };
    add(&gl::Drawable::back);
    add(&gl::Drawable::front);
    add(&gl::Drawable::depth_stencil);
    add(&gl::Drawable::accum);
  }
  for (const auto& [group, shared] : state.share_groups) {
    for (const auto& [key, renderbuffer] : shared.renderbuffers.objects) {
      if (!renderbuffer.storage.image) continue;
      blankings.emplace_back([group = group, id = key](gl::State& in) {
        in.share_groups.at(group).renderbuffers.objects.at(id).storage.image.reset();
      });
    }
  }
  return blankings;
}

// As the calls that rebuild the state will: they clear a buffer that has no image.
Snapshot with_cleared_buffers(Snapshot cut) {
  for (auto& [id, drawable] : cut.state.drawables) {
    const format::DrawableFormat& buffers = drawable.format;
    const auto clear = [&, &drawable = drawable](Shared<raster::Image>& image, raster::Texel to) {
      if (!image) image.emplace(drawable.width, drawable.height, 1, to);
    };
    const raster::Texel black = trimming::blank_color(buffers);
    clear(drawable.front, black);
    if (buffers.double_buffered) clear(drawable.back, black);
    if (buffers.depth_bits + buffers.stencil_bits != 0)
      clear(drawable.depth_stencil, raster::depth_max);
  }
  return cut;
}

class Trimmer {
 public:
  Trimmer(Player& player, format::Writer& writer, const TrimOptions& options)
      : player_(player),
        options_(options),
        scout_(player.path(), options.threads),
        seeker_(scout_, options.cache, options.on_progress),
        trial_(player.path(), options.threads),
        reader_(player.path()),
        rebuilder_(writer) {}

  Frames add(const Stretch& stretch) {
    Snapshot cut = state_before(stretch.first);
    Frames frames = survey(stretch, cut);
    if (cut.position.started) {
      drop_unseen_pixels(cut, blankings_for(cut.state), frames);
      rebuilder_.rebuild(cut.state);
    }
    copy_calls(stretch);
    return frames;
  }

 private:
  Snapshot state_before(FrameNumber frame) {
    if (number(frame) == 0) return {};
    const FrameNumber before{number(frame) - 1};
    if (!seeker_.go_to({.frame = before}, Need::pixels)) fail_to_reach(scout_, before);
    return scout_.snapshot();
  }

  // Plays the frames for their hashes, and takes what they did not use out of the cut.
  Frames survey(const Stretch& stretch, Snapshot& cut) {
    player_.restore(cut);
    trimming::Usage usage(player_.device());
    Frames frames;
    while (frames.empty() || frames.back().original != stretch.last) {
      const format::Call* call = player_.step();
      if (call == nullptr) fail_to_reach(player_, stretch.last);
      usage.note(*call);
      if (!call->ends_frame) continue;
      frames.push_back({player_.position().frame, picture_hash(player_)});
      if (options_.on_progress) options_.on_progress(player_.position());
    }
    usage.drop_unused(cut.state);
    return frames;
  }

  // Whether frames see a buffer's old pixels depends on what they happen to cover, so it is tried
  // out: first without all the buffers, which nearly always works, and then by halves.
  void drop_unseen_pixels(Snapshot& cut, std::span<const Blanking> blankings,
                          const Frames& frames) {
    if (blankings.empty()) return;
    Snapshot blanked = cut;
    for (const Blanking& blank : blankings) blank(blanked.state);
    trial_.restore(with_cleared_buffers(blanked));
    if (!first_mismatch(trial_, number(frames[0].original), frames)) {
      cut = std::move(blanked);
    } else if (blankings.size() > 1) {
      drop_unseen_pixels(cut, blankings.first(blankings.size() / 2), frames);
      drop_unseen_pixels(cut, blankings.subspan(blankings.size() / 2), frames);
    }
  }

  void copy_calls(const Stretch& stretch) {
    reader_.seek(stretch.first);
    while (const format::Call* call = reader_.next()) {
      rebuilder_.copy(*call);
      if (call->ends_frame && reader_.frame() == stretch.last) break;
    }
  }

  Player& player_;
  const TrimOptions& options_;
  Player scout_;  // The seeker's.
  Seeker seeker_;
  Player trial_;
  format::Reader reader_;
  trimming::Rebuilder rebuilder_;
};

void check_output(const std::string& input, const std::string& output) {
  struct stat from {};
  struct stat to {};
  if (output.empty()) throw std::invalid_argument("the output needs a file name");
  if (stat(output.c_str(), &to) != 0) return;
  if (!S_ISREG(to.st_mode))
    throw std::invalid_argument("cannot trim to " + output + ": it is not a regular file");
  if (stat(input.c_str(), &from) == 0 && from.st_dev == to.st_dev && from.st_ino == to.st_ino)
    throw std::invalid_argument("cannot trim to " + output + ": it is the trace being trimmed");
}

}  // namespace

Frames trim(Player& player, const format::CallSet& frames, const std::string& output,
            const TrimOptions& options) {
  const std::vector<Stretch> stretches = stretches_of(frames, player.summary());
  check_output(player.path(), output);
  format::OutputFile verified(output);
  const std::string& draft = verified.file().path();
  format::Properties properties = player.summary().properties;
  properties.emplace_back("trimmed_to", frames.text());
  format::Writer writer(draft, properties);

  Frames kept;
  {
    Trimmer trimmer(player, writer, options);
    for (const Stretch& stretch : stretches)
      std::ranges::copy(trimmer.add(stretch), std::back_inserter(kept));
  }
  writer.finish();

  Player check(draft, options.threads);
  if (const TrimmedFrame* frame = first_mismatch(check, 0, kept)) {
    throw TrimMismatch(fmt::format(
        "frame {} came out differently once trimmed, so {} was not written. This is a fault in "
        "glreel; a range that starts at an earlier frame may avoid it",
        number(frame->original), output));
  }
  verified.commit();
  return kept;
}

}  // namespace glreel::replay
