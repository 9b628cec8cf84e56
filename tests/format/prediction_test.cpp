// The filter of data chunks, against the arithmetic of docs/format.md.
#include "format/prediction.h"

#include <catch2/catch.hpp>
#include <map>
#include <random>

namespace glreel::test {
namespace {

using Octets = std::vector<std::uint8_t>;

// `streams` are those that are not empty, by 5 * lane + stream.
Octets filtered_content(Octets spans, std::map<int, Octets> streams) {
  for (int stream = 0; stream < 40; ++stream) {
    spans.push_back(streams[stream].size());
    spans.insert(spans.end(), streams[stream].begin(), streams[stream].end());
  }
  return spans;
}

// Empty if it is refused.
Octets unfiltered(const Octets& filtered, std::size_t size) {
  Octets content(size);
  return format::add_predictions(std::as_bytes(std::span(filtered)),
                                 std::as_writable_bytes(std::span(content)))
             ? content
             : Octets{};
}

Octets filtered_blobs(const Octets& content, const std::vector<format::BlobOutline>& blobs) {
  format::Filtered filtered;
  format::subtract_predictions(std::as_bytes(std::span(content)), blobs, filtered);
  const std::string_view bytes = format::as_text(filtered.bytes);
  return {bytes.begin(), bytes.end()};
}

TEST_CASE("A word is its earlier version plus a residue, or what that version became before") {
  // The words 7, 9, 7, and then 7 + 256, 9 - 2, the successor of 7, and a byte that is left over.
  const Octets first = {7, 0, 0, 0, 9, 0, 0, 0, 7, 0, 0, 0};
  const Octets filtered = filtered_content({12, 0x00, 13, 0x11, 0, 12},
                                           {{4, first}, {5, {3}}, {6, {2}}, {9, {2, 1, 16, 99}}});
  CHECK(unfiltered(filtered, 25) ==
        Octets{7, 0, 0, 0, 9, 0, 0, 0, 7, 0, 0, 0, 7, 1, 0, 0, 7, 0, 0, 0, 7, 1, 0, 0, 99});
  CHECK(unfiltered(filtered, 24).empty());
}

TEST_CASE("With a stride, a word moves as the word of the last vertex did") {
  const Octets filtered =
      filtered_content({8, 0x00, 8, 0x01, 4, 8}, {{0, {10}}, {4, {1, 0, 0, 0, 20, 0, 0, 0, 1, 0}}});
  CHECK(unfiltered(filtered, 16) == Octets{1, 0, 0, 0, 20, 0, 0, 0, 6, 0, 0, 0, 25, 0, 0, 0});
}

TEST_CASE("A pixel follows from its neighbours, and a mipmap from the level before it") {
  const Octets filtered =
      filtered_content({12, 0x02, 3, 6, 3, 0x03, 3, 3, 2},
                       {{0, {1, 0, 0, 0, 0}}, {1, {10, 10, 10, 0, 0}}, {2, {0, 200, 0, 0, 1}}});
  CHECK(unfiltered(filtered, 15) ==
        Octets{11, 10, 10, 21, 20, 220, 31, 30, 230, 41, 40, 255, 26, 25, 180});
}

TEST_CASE("Moved vertices and mipmaps leave next to nothing") {
  std::mt19937 random(1);
  Octets content(16 * 16 * 4);
  for (std::uint8_t& byte : content) byte = random() % 200;
  const auto added = [&](std::uint8_t channels, std::uint32_t row_size) {
    const auto size = static_cast<std::uint32_t>(content.size() - 1024);
    const Octets filtered =
        filtered_blobs(content, {{1024, channels, 2 * row_size}, {size, channels, row_size}});
    REQUIRE(unfiltered(filtered, content.size()) == content);
    std::map<std::uint8_t, int> counts;
    for (const std::uint8_t byte : filtered) ++counts[byte];
    return counts[0] - 30;  // Most of the 40 streams are empty.
  };
  SECTION("vertices") {
    for (int at = 0; at < 1024; ++at) content.push_back(content[at] + (at % 4 == 0 ? 3 : 0));
    CHECK(added(0, 0) >= 255);
  }
  SECTION("a mipmap") {
    for (int at = 0; at < 256; ++at) {
      const int corner = at / 32 * 128 + at % 32 / 4 * 8 + at % 4;
      content.push_back((content[corner] + content[corner + 4] + content[corner + 64] +
                         content[corner + 68] + 2) /
                        4);
    }
    CHECK(added(4, 32) >= 256);
  }
}

TEST_CASE("Any blobs come back exactly, and changed filtered content is survived") {
  std::mt19937 random(3);
  int refusals = 0;
  for (int round = 0; round < 300; ++round) {
    Octets content;
    std::vector<format::BlobOutline> blobs;
    const std::uint8_t channels = 3 + random() % 2;
    const std::uint32_t row = channels * (1 + random() % 4), odd_size = 65 + random() % 30;
    for (const format::BlobOutline& blob : {format::BlobOutline{odd_size},
                                            {12 * row, channels, 2 * row},
                                            {3 * row, channels, row},
                                            {odd_size},
                                            {odd_size, channels, row + 1},
                                            {odd_size}}) {
      blobs.push_back(blob);
      for (std::uint32_t at = 0; at < blob.size; ++at)
        content.push_back(random() % (1 + round % 40) == 0 ? random() : at * 37 % 101);
    }
    const Octets filtered = filtered_blobs(content, blobs);
    REQUIRE(filtered.size() <= format::max_filtered_size(content.size()));
    REQUIRE(unfiltered(filtered, content.size()) == content);
    for (int change = 0; change < 20; ++change) {
      Octets changed = filtered;
      changed[random() % (change % 2 == 0 ? 24 : changed.size())] =
          random() % (change < 10 ? 20 : 256);
      refusals += unfiltered(changed, content.size()).empty() ? 1 : 0;
    }
  }
  CHECK(refusals > 1000);
}

}  // namespace
}  // namespace glreel::test
