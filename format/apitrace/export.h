// Turns a trace into a file of apitrace's, which glretrace replays on a real driver.
#pragma once

#include <functional>
#include <map>
#include <string>

#include "format/reader.h"

namespace glreel::format::apitrace {

struct ExportReport {
  std::uint64_t frames = 0, calls = 0;  // In the new file.
  // By function: calls that the API table lacks, and draws whose arrays the trace lacks.
  std::map<std::string, std::uint64_t> left_out;
  std::string damage;  // If the trace is damaged. The calls before that are written.
};

// Writes the calls that remain in `reader`. `on_frame` is told how many frames are done.
ExportReport export_trace(Reader& reader, const std::string& output,
                          const std::function<void(std::uint64_t)>& on_frame = {});

}  // namespace glreel::format::apitrace
