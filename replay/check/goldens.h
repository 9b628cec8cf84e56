// An entry's golden frames. Their folder has a PNG for each, a trace trimmed to them, and a note of
// the renderer revision that drew them.
#pragma once

#include <string>
#include <vector>

#include "replay/check/suite.h"
#include "replay/player.h"

namespace glreel::replay::checking {

struct Goldens {
  std::string folder;
  int renderer_revision = 0;
  std::string set;                  // The entry's "frames" at the time.
  std::vector<FrameNumber> frames;  // Rising. They are frames 0, 1 and so on of the trace.

  [[nodiscard]] std::string trace() const { return folder + "/golden.reel"; }
};

std::string golden_folder_of(const Suite& suite, const Entry& entry);
// Both throw an exception that says what to do.
Goldens read_goldens(const std::string& folder);
// From the player's trace. It removes no file but pictures of frames that are no longer golden.
Goldens write_goldens(const std::string& folder, const Entry& entry, Player& player,
                      unsigned threads);

// FOLDER/frame-000039.png
std::string frame_path(const std::string& folder, FrameNumber frame);
// Those files that frame_path would name, but for the frames in `kept`, which rise.
void remove_frames(const std::string& folder, const std::vector<FrameNumber>& kept = {});

void write_text_file(const std::string& path, std::string_view text);

}  // namespace glreel::replay::checking
