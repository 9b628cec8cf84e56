// Which pictures this glreel draws.
#pragma once

namespace glreel::replay {

// Rises whenever some trace may give other pixels than before. Frame hashes and checkpoints hold
// within one revision. A test fails if the samples' expected frames change and this does not.
inline constexpr int renderer_revision = 1;

}  // namespace glreel::replay
