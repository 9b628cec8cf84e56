// What a trace is made of: its drawables, contexts and threads, found in one quick pass.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "format/reader.h"

namespace glreel::format {

struct DrawableOverview {
  DescribeDrawable last;
  std::uint64_t resizes = 0;
};

struct UnfinishedCall {
  CallNumber number{};
  std::string function;
};

struct Overview {
  // As far as the trace can be read, which is less than its index says if it is damaged.
  std::uint64_t calls = 0, frames = 0;
  std::string damage;  // The error, if it is.

  std::map<DrawableId, DrawableOverview> drawables;
  std::map<ContextId, ContextId> contexts;  // Each with the one that it shares objects with.
  std::set<std::uint32_t> threads;
  std::vector<FrameNumber> screenshots;
  std::vector<UnfinishedCall> unfinished;
  std::string renderer, version;  // What glGetString told the program, if it asked.
};

// Reads the whole trace and checks every checksum. It leaves the reader at the end, without blobs.
Overview survey(Reader& reader);

}  // namespace glreel::format
