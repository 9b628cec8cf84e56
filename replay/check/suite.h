// A suite of golden frames, as its file describes it. docs/check.md has the format.
#pragma once

#include <chrono>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "replay/diff/pictures.h"

namespace glreel::replay::checking {

// Of the suite and of its golden folders. A later glreel reads every earlier version.
inline constexpr int suite_version = 1;

// A program to start. No shell sees the words.
struct Launch {
  std::vector<std::string> words;
  std::string folder;
  std::map<std::string, std::string> environment;  // On top of our own.
  std::chrono::seconds timeout{600};
};

// It has a trace or a command.
struct Entry {
  std::string name;  // Fit to be that of a folder.
  std::string trace;
  Launch command;
  std::string frames = "last";  // A SET.
  Tolerance tolerance;
  bool deterministic = true, limit_gl = true;
  bool allow_unsupported = false;
};

// Its paths hold from the working folder.
struct Suite {
  std::string path;
  std::string golden_folder;
  Launch build;  // Without words if there is none.
  std::vector<Entry> entries;
};

// They throw DocumentError. Paths in the text hold from the folder of `path`.
Suite parse_suite(std::string_view bytes, const std::string& path);
Suite read_suite(const std::string& path);

struct Node;
// Refuses a document whose "version" is missing or newer than suite_version.
void check_version(const Node& root);

}  // namespace glreel::replay::checking
