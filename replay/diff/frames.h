// Compares two series of frames, each from a trace, its stored screenshots or a folder of PNGs.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "format/call_set.h"
#include "replay/diff/pictures.h"
#include "replay/player.h"

namespace glreel::replay {

using Picture = std::shared_ptr<const raster::Image>;

// Pictures by frame number, asked for in rising order.
class FrameSource {
 public:
  virtual ~FrameSource() = default;

  // The first frame from `from` on that it may have.
  [[nodiscard]] virtual std::optional<FrameNumber> next(FrameNumber from) const = 0;
  // One more than its last frame.
  [[nodiscard]] virtual std::uint64_t end() const = 0;
  // Null if it has none. Let go of a picture before asking for the next.
  virtual Picture picture(FrameNumber frame) = 0;
  // Whether it is only meant to have some frames, so that lacking one is no difference.
  [[nodiscard]] virtual bool is_sample() const { return false; }
};

// The player must not have started, and must outlive the source.
std::unique_ptr<FrameSource> rendered_frames(Player& player);
std::unique_ptr<FrameSource> recorded_frames(const std::string& trace);
// A PNG's frame is the last number in its name, as in frame-000039.png. The call-*.png files of a
// replay are left out. Throws if there is no PNG, or one has no number or that of another.
std::unique_ptr<FrameSource> folder_frames(const std::string& folder);
// One file, as frame 0.
std::unique_ptr<FrameSource> png_frame(const std::string& path);

enum class Verdict : std::uint8_t { same, tolerated, different, only_in_first, only_in_second };

// "same", "tolerated" and so on, as above.
std::string_view verdict_name(Verdict verdict);

struct FrameComparison {
  FrameNumber frame{};
  Verdict verdict = Verdict::same;
  PictureDifference difference;  // If both have the frame.

  [[nodiscard]] bool differs() const { return verdict > Verdict::tolerated; }
};

// One of the pictures may be null.
FrameComparison compare_frame(FrameNumber frame, const raster::Image* first,
                              const raster::Image* second, const Tolerance& tolerance);
// As difference_text, or which side lacks the frame.
std::string comparison_text(const FrameComparison& comparison);

struct FrameDiff {
  Tolerance tolerance;
  std::vector<FrameComparison> frames;

  [[nodiscard]] std::uint64_t count_differing() const;
};

// Sees each comparison as it is made, with the pictures that there are.
using OnFrame =
    std::function<void(const FrameComparison&, const raster::Image*, const raster::Image*)>;

// Frames are paired by number. Only two pictures are in memory at a time.
FrameDiff diff_frames(FrameSource& first, FrameSource& second, const Tolerance& tolerance = {},
                      const std::optional<format::CallSet>& only = std::nullopt,
                      const OnFrame& on_frame = {});

}  // namespace glreel::replay
