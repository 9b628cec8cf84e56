// A player's way to its trace. Vertex arrays are most of many traces, and a replay that draws
// nothing seldom needs them; so while skimming, it reads calls without their bulk data, and reads a
// call again if it turns out to need that.
#pragma once

#include <cstdint>
#include <string>

#include "core/gl/device.h"
#include "format/reader.h"

namespace glreel::replay {

class CallSource {
 public:
  explicit CallSource(const std::string& path) : reader_(path) {}

  [[nodiscard]] const format::Reader& reader() const { return reader_; }
  format::Reader& reader() { return reader_; }
  void set_skimming(bool on);

  // As format::Reader::next, with all the data that the device needs to run the call now.
  const format::Call* next(const gl::Device& device) {
    return skims_ ? skim(device) : reader_.next();
  }

 private:
  const format::Call* skim(const gl::Device& device);
  const format::Call* read_again(format::CallNumber call);

  format::Reader reader_;
  bool skims_ = false;
  // Going back for a call is slow, so data is then loaded until this many draws have not needed it.
  std::uint64_t patience_ = 1, patience_left_ = 0;
  std::uint64_t calls_since_going_back_ = 0;
};

}  // namespace glreel::replay
