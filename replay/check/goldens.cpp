#include "replay/check/goldens.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <filesystem>

#include "format/output_file.h"
#include "replay/check/document.h"
#include "replay/png.h"
#include "replay/revision.h"
#include "replay/selection.h"
#include "replay/trim/trim.h"

namespace glreel::replay::checking {
namespace {

namespace fs = std::filesystem;

std::string note_path(const std::string& folder) { return folder + "/golden.json"; }

void write_note(const Goldens& goldens) {
  std::vector<std::uint64_t> numbers;
  numbers.reserve(goldens.frames.size());
  for (const FrameNumber frame : goldens.frames) numbers.push_back(number(frame));
  write_text_file(
      note_path(goldens.folder),
      fmt::format("{{\n  \"version\": {},\n  \"renderer_revision\": {},\n  \"set\": {},\n"
                  "  \"frames\": [{}]\n}}\n",
                  suite_version, goldens.renderer_revision, json_string(goldens.set),
                  fmt::join(numbers, ", ")));
}

}  // namespace

std::string golden_folder_of(const Suite& suite, const Entry& entry) {
  return fs::path(suite.golden_folder) / entry.name;
}

Goldens read_goldens(const std::string& folder) {
  const std::string path = note_path(folder);
  if (!fs::exists(path))
    throw std::runtime_error("there are no golden frames in " + folder + "; --update makes them");
  const Node root = read_document(path);
  check_version(root);
  Goldens goldens{folder, static_cast<int>(root.at("renderer_revision").whole(0, INT32_MAX)),
                  root.at("set").string()};
  for (const Node& frame : root.at("frames").elements()) {
    const std::uint64_t least = goldens.frames.empty() ? 0 : number(goldens.frames.back()) + 1;
    goldens.frames.push_back(FrameNumber{frame.whole(least, std::uint64_t{1} << 53)});
  }
  if (goldens.frames.empty()) root.at("frames").fail("there is no frame; --update makes them");
  return goldens;
}

Goldens write_goldens(const std::string& folder, const Entry& entry, Player& player,
                      unsigned threads) {
  const format::CallSet chosen = parse_frames(entry.frames, player.summary());
  fs::create_directories(folder);
  Goldens goldens{folder, renderer_revision, entry.frames};
  for (const TrimmedFrame& frame : trim(player, chosen, goldens.trace(), {.threads = threads}))
    goldens.frames.push_back(frame.original);

  Player trimmed(goldens.trace(), threads);
  for (std::uint64_t at = 0; const FrameNumber frame : goldens.frames) {
    trimmed.run_to({.frame = FrameNumber{at++}});
    const auto picture = trimmed.picture();
    if (!picture || picture->texels.empty())
      throw std::runtime_error(fmt::format("frame {} has no picture", number(frame)));
    write_png(frame_path(folder, frame), *picture, Channels::rgb);
  }
  write_note(goldens);
  remove_frames(folder, goldens.frames);
  return goldens;
}

std::string frame_path(const std::string& folder, FrameNumber frame) {
  return fmt::format("{}/frame-{:06}.png", folder, number(frame));
}

void remove_frames(const std::string& folder, const std::vector<FrameNumber>& kept) {
  if (!fs::is_directory(folder)) return;
  std::vector<std::string> stale;
  for (const fs::directory_entry& file : fs::directory_iterator(folder)) {
    const std::string name = file.path().filename();
    const char* end = name.data() + name.size();
    std::uint64_t frame = 0;
    std::from_chars(name.data() + std::min(name.find('-'), name.size() - 1) + 1, end, frame);
    const std::string path = frame_path(folder, FrameNumber{frame});
    if (path == fmt::format("{}/{}", folder, name) &&
        !std::ranges::binary_search(kept, FrameNumber{frame}))
      stale.push_back(path);
  }
  for (const std::string& path : stale) fs::remove(path);
}

void write_text_file(const std::string& path, std::string_view text) {
  format::OutputFile file(path);
  file.write(text);
  file.commit();
}

}  // namespace glreel::replay::checking
