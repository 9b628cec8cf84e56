// Goes through the members of a SET of frames or calls that a trace really has, without playing.
#pragma once

#include <optional>
#include <string>

#include "core/raster/image.h"
#include "format/call_set.h"
#include "replay/player.h"

namespace glreel::replay {

// In both, `last` is the trace's last. They throw std::invalid_argument if the text is no SET or
// lies wholly past the end.
format::CallSet parse_frames(std::string_view text, const format::Summary& summary);
format::CallSet parse_calls(std::string_view text, const format::Summary& summary);

// The first member from `from` on.
std::optional<FrameNumber> next_frame(const format::CallSet& frames, FrameNumber from,
                                      const format::Summary& summary);

class SelectedCalls {
 public:
  SelectedCalls(const std::string& path, format::CallSet calls);

  // In rising order. Throws format::TraceError at damage.
  std::optional<CallNumber> next();

 private:
  format::Reader reader_;
  format::CallSet calls_;
};

// What the real driver drew in a frame, if `record --screenshots` stored it. This moves the reader.
std::optional<raster::Image> recorded_picture(format::Reader& reader, FrameNumber frame);

}  // namespace glreel::replay
