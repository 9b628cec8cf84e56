// How two GL states differ, down to the region of a texture level.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/gl/state.h"
#include "replay/diff/object_names.h"
#include "replay/json.h"
#include "replay/player.h"

namespace glreel::replay {

// In GL's texel coordinates, as glTexSubImage takes them.
struct TexelChange {
  std::uint64_t count = 0;
  texture::Region region;
};

struct StateDifference {
  // As in the JSON of `glreel state`, but a texture goes by its name, as the second state has it:
  // "gl.fog.mode", "textures[7].parameters.wrap_s", "textures[7].levels[2]".
  std::string path;
  std::shared_ptr<const Json> first, second;  // JSON's null where a side lacks it.
  std::optional<TexelChange> texels;          // The values are then those of the first such texel.
  std::optional<CallNumber> set_by;           // In the second trace, if it is known.
};

using StateDifferences = std::vector<StateDifference>;

struct StateDiff {
  Position first, second;
  StateDifferences differences;
};

// Between two places in one trace. With `names`, between two traces: objects are then paired by
// these, and addresses do not count. The contents of drawables and renderbuffers never do.
StateDiff diff_states(const gl::State& first, const Position& first_at, const gl::State& second,
                      const Position& second_at, const NamePairs* names = nullptr);

// Where the second trace is when the first has run that call, and the names as paired by then.
// With `second_call`, the names as paired once both calls have run.
struct AlignedPlace {
  CallNumber second_call{};
  NamePairs names;
};
AlignedPlace find_aligned_place(const std::string& first, const std::string& second,
                                CallNumber first_call, std::optional<CallNumber> second_call = {});

// The parts of which the above is made.
void add_value_differences(StateDifferences& to, const std::string& path, const Json& first,
                           const Json& second);
void add_texture_differences(StateDifferences& to, GLuint name, const texture::TextureObject& first,
                             const texture::TextureObject& second);

// Such as "gl.fog.mode: GL_EXP -> GL_LINEAR".
std::string difference_text(const StateDifference& difference);

}  // namespace glreel::replay
