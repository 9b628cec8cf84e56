#include "format/prediction.h"

#include <array>
#include <memory>
#include <utility>

#include "format/predictor.h"

namespace glreel::format {
namespace {

using Span = PredictionSpan;

// A lane has a stream for each byte of a word or pixel, and one for codes and copied bytes.
constexpr std::size_t code_stream = 4, streams_in_lane = 5;
template <typename Stream>
using Streams = std::array<Stream, streams_in_lane>;

// A word's code is a bit for each byte of its residue that is not zero, or this.
constexpr unsigned same_successor = 16;

// Remembers what each earlier word has turned into. Equal vertices move alike, and so stay equal.
class Successors {
 public:
  std::uint32_t& of(const std::byte* earlier) {
    return words_[load<std::uint32_t>(earlier) * 0x9E3779B1 >> (32 - bits)];
  }

 private:
  static constexpr int bits = 12;
  std::array<std::uint32_t, 1 << bits> words_{};
};

// The loops below work on copies of the span and the streams, which no store of a byte can alias.
void subtract_words(const Span span, const std::byte* data, Successors& successors,
                    Streams<ByteWriter>& lane) {
  Streams<ByteWriter> out = lane;
  for (std::size_t at = 0; at + word_size <= span.size; at += word_size) {
    const auto word = load<std::uint32_t>(data + at);
    const bool is_successor = std::exchange(successors.of(data + at - span.distance), word) == word;
    const std::uint32_t residue =
        fold_sign(word - predict_word(data, at, span.distance, span.stride));
    unsigned code = residue != 0 && is_successor ? same_successor : 0;
    if (residue != 0 && !is_successor) {
#pragma GCC unroll 4
      for (std::size_t i = 0; i < word_size; ++i) {
        const auto byte = static_cast<std::uint8_t>(residue >> 8 * i);
        const unsigned is_kept = byte != 0 ? 1 : 0;
        *out[i].next = std::byte{byte};
        out[i].next += is_kept;
        code |= is_kept << i;
      }
    }
    out[code_stream].fixed<std::uint8_t>(code);
  }
  lane = out;
}

void add_words(const Span span, std::byte* data, Successors& successors,
               Streams<ByteReader>& lane) {
  Streams<ByteReader> in = lane;
  std::size_t at = 0;
  for (const std::byte byte : in[code_stream].bytes(span.size / word_size)) {
    const auto code = static_cast<unsigned>(byte);
    std::uint32_t& successor = successors.of(data + at - span.distance);
    if (code > same_successor) in[code_stream].fail();
    if (code != same_successor) {
      std::uint32_t residue = 0;
#pragma GCC unroll 4
      for (std::size_t i = 0; i < word_size; ++i) {
        if ((code >> i & 1) != 0) residue |= std::uint32_t{in[i].fixed<std::uint8_t>()} << 8 * i;
      }
      successor = predict_word(data, at, span.distance, span.stride) + unfold_sign(residue);
    }
    ByteWriter{data + at}.fixed(successor);
    at += word_size;
  }
  lane = in;
}

// Green comes first, because red and blue are expected to miss their predictions as it does.
constexpr std::size_t green = 1;
constexpr std::array<std::size_t, 4> channel_order = {green, 0, 2, 3};

template <typename Predict>
void subtract_pixels(const Span span, const std::byte* data, const Predict predict,
                     Streams<ByteWriter>& lane) {
  const std::size_t pixels = span.size / span.stride;
  const std::byte* const green_residues = lane[green].next;
  for (const std::size_t channel : std::span(channel_order).first(span.stride)) {
    std::byte* const out = std::exchange(lane[channel].next, lane[channel].next + pixels);
    for (std::size_t i = 0, at = 0; i < pixels; ++i, at += span.stride) {
      const int shared = channel % 2 == 0 ? static_cast<int>(green_residues[i]) : 0;
      out[i] = static_cast<std::byte>(static_cast<int>(data[at + channel]) - predict(at, channel) -
                                      shared);
    }
  }
}

template <typename Predict>
void add_pixels(const Span span, std::byte* data, const Predict predict,
                Streams<ByteReader>& lane) {
  const std::size_t pixels = span.size / span.stride;
  std::array<const std::byte*, 4> residues{};
  for (std::size_t channel = 0; channel < span.stride; ++channel) {
    residues[channel] = lane[channel].bytes(pixels).data();
    if (lane[channel].failed()) return;
  }
  for (std::size_t i = 0, at = 0; i < pixels; ++i, at += span.stride) {
#pragma GCC unroll 4
    for (std::size_t channel = 0; channel < residues.size(); ++channel) {
      if (channel == span.stride) break;
      const int shared = channel % 2 == 0 ? static_cast<int>(residues[green][i]) : 0;
      data[at + channel] = static_cast<std::byte>(static_cast<int>(residues[channel][i]) +
                                                  predict(at, channel) + shared);
    }
  }
}

void subtract_span(const Span& span, const std::byte* data, Successors& successors,
                   Streams<ByteWriter>& lane) {
  if (span.method == Span::Method::words) subtract_words(span, data, successors, lane);
  if (span.method == Span::Method::pixels)
    subtract_pixels(span, data, NeighbourPrediction(data, span), lane);
  if (span.method == Span::Method::halved)
    subtract_pixels(span, data, HalvedPrediction(data, span), lane);
  lane[code_stream].bytes(Bytes(data, span.size).subspan(span.predicted_size()));
}

bool add_span(const Span& span, std::byte* data, Successors& successors,
              Streams<ByteReader>& lane) {
  if (span.method == Span::Method::words) add_words(span, data, successors, lane);
  if (span.method == Span::Method::pixels)
    add_pixels(span, data, NeighbourPrediction(data, span), lane);
  if (span.method == Span::Method::halved)
    add_pixels(span, data, HalvedPrediction(data, span), lane);
  const std::size_t done = span.predicted_size();
  ByteWriter{data + done}.bytes(lane[code_stream].bytes(span.size - done));
  return std::ranges::none_of(lane, &ByteReader::failed);
}

void append_span(std::vector<std::byte>& out, const Span& span) {
  append_varint(out, span.size);
  out.push_back(static_cast<std::byte>(span.lane * 16 + static_cast<unsigned>(span.method)));
  if (span.method == Span::Method::copy) return;
  append_varint(out, span.stride);
  append_varint(out, span.distance);
  if (span.method == Span::Method::halved) append_varint(out, span.rounding);
}

// Whether all that the span's predictions read lies between the content's start and their byte.
bool looks_only_back(const Span& span, std::uint64_t position) {
  const bool has_rows = (span.stride == 3 || span.stride == 4) && span.distance >= span.stride &&
                        span.distance <= span.size;
  switch (span.method) {
    case Span::Method::copy: return true;
    case Span::Method::words:
      return span.distance >= word_size && span.distance <= position &&
             span.stride % word_size == 0 && span.stride <= span.size;
    case Span::Method::pixels: return has_rows;
    case Span::Method::halved:
      return has_rows && span.distance % span.stride == 0 && span.size % span.distance == 0 &&
             span.size <= position / 4 && span.rounding < 4;
  }
  return false;
}

bool read_span(ByteReader& in, std::uint64_t position, std::uint64_t content_size, Span& span) {
  span.size = in.varint();
  const auto method_and_lane = in.fixed<std::uint8_t>();
  span.method = static_cast<Span::Method>(method_and_lane % 16);
  span.lane = method_and_lane / 16;
  if (span.method != Span::Method::copy) {
    span.stride = in.varint();
    span.distance = in.varint();
  }
  if (span.method == Span::Method::halved) span.rounding = in.varint();
  return !in.failed() && span.size != 0 && span.size <= content_size - position &&
         span.lane < lane_count && looks_only_back(span, position);
}

// Room for every stream at its largest. What is not written to is never touched.
class StreamSpace {
 public:
  explicit StreamSpace(const std::vector<Span>& spans) {
    std::array<std::size_t, lane_count> room{};
    std::size_t total = 0;
    for (const Span& span : spans) {
      room[span.lane] += span.size;
      total += span.size;
    }
    memory_ = std::make_unique_for_overwrite<std::byte[]>(total * streams_in_lane);
    std::byte* next = memory_.get();
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      for (ByteWriter& stream : lanes[lane]) stream.next = std::exchange(next, next + room[lane]);
    }
    starts_ = lanes;
  }

  [[nodiscard]] Bytes written(std::size_t stream) const {
    const std::size_t lane = stream / streams_in_lane, index = stream % streams_in_lane;
    return {starts_[lane][index].next, lanes[lane][index].next};
  }

  std::array<Streams<ByteWriter>, lane_count> lanes{};

 private:
  std::array<Streams<ByteWriter>, lane_count> starts_{};
  std::unique_ptr<std::byte[]> memory_;
};

}  // namespace

void subtract_predictions(Bytes content, std::span<const BlobOutline> blobs, Filtered& filtered) {
  filtered.bytes.clear();
  filtered.breaks.clear();
  Predictor predictor(content.data());
  std::vector<Span> spans;
  for (const BlobOutline& blob : blobs)
    append_span(filtered.bytes, spans.emplace_back(predictor.choose(blob)));

  StreamSpace space(spans);
  Successors successors;
  const std::byte* data = content.data();
  for (const Span& span : spans)
    subtract_span(span, std::exchange(data, data + span.size), successors, space.lanes[span.lane]);

  constexpr std::size_t min_bytes_between_breaks = 512;
  std::size_t last_break = 0;
  for (std::size_t stream = 0; stream < lane_count * streams_in_lane; ++stream) {
    if (filtered.bytes.size() >= last_break + min_bytes_between_breaks)
      filtered.breaks.push_back(last_break = filtered.bytes.size());
    append_text(filtered.bytes, as_text(space.written(stream)));
  }
}

bool add_predictions(Bytes filtered, std::span<std::byte> content) {
  constexpr std::size_t max_spans = std::size_t{1} << 20;
  ByteReader in(filtered);
  std::vector<Span> spans;
  for (std::uint64_t position = 0; position < content.size(); position += spans.back().size) {
    if (spans.size() == max_spans || !read_span(in, position, content.size(), spans.emplace_back()))
      return false;
  }
  std::array<Streams<ByteReader>, lane_count> lanes;
  for (Streams<ByteReader>& lane : lanes) {
    for (ByteReader& stream : lane) stream = ByteReader(in.bytes(in.varint()));
  }
  if (in.failed() || !in.at_end()) return false;

  Successors successors;
  std::byte* data = content.data();
  for (const Span& span : spans) {
    if (!add_span(span, std::exchange(data, data + span.size), successors, lanes[span.lane]))
      return false;
  }
  return std::ranges::all_of(lanes, [](const Streams<ByteReader>& lane) {
    return std::ranges::all_of(lane, &ByteReader::at_end);
  });
}

}  // namespace glreel::format
