// Trace files: what is written is read, and what is broken is named.
#include <algorithm>
#include <catch2/catch.hpp>

#include "format/call_stream.h"
#include "format/gl_types.h"
#include "format/overview.h"
#include "format/writer.h"
#include "tests/format/calls.h"
#include "tests/support/files.h"

namespace glreel::test {
namespace {

using namespace format;
using Catch::Contains;
using Lines = std::vector<std::string>;

bool starts(const Lines& all, const Lines& start) {
  return start.size() <= all.size() && std::equal(start.begin(), start.end(), all.begin());
}

std::vector<std::byte> noise(std::size_t size, unsigned seed) {
  std::mt19937_64 random(seed);
  std::vector<std::byte> bytes(size);
  for (std::size_t at = 0; at + 8 <= size; at += 8) ByteWriter{&bytes[at]}.fixed(random());
  return bytes;
}

Call upload(const std::vector<std::byte>& data) {
  return make_call(Function::glBufferData, GL_ARRAY_BUFFER, data.size(), data, GL_STATIC_DRAW);
}

// The same trace, with the content of its chunks changed and their checksums right.
template <typename Change>
void rewrite_chunks(const std::string& from, const std::string& to, Change change) {
  const CallStream source(from);
  ChunkLoader loader(source.file());
  ChunkPacker packer;
  std::string file(as_text(bytes_of(FileHeader())));
  for (const Chunk& chunk : source.catalog().chunks) {
    Buffer content;
    loader.load(chunk, content);
    ChunkHeader header = chunk.header;
    header.filter = Filter::none;
    change(header, content.bytes());
    const Bytes stored = packer.pack(header, content.bytes(), 1);
    file.append(as_text(bytes_of(header))).append(as_text(stored));
  }
  write_file(to, file);
}

TEST_CASE("Any calls come back from a trace as they were written") {
  const ScratchFolder folder;
  const Lines written = write_random_trace(folder / "t.reel", GENERATE(1, 2, 3), 3000);
  Reader reader(folder / "t.reel");
  Lines read;
  read_all(reader, read);
  REQUIRE(read.size() == written.size());
  CHECK(starts(written, read));

  const Summary& summary = reader.summary();
  CHECK(summary.complete);
  CHECK(summary.calls == 3000);
  CHECK(std::cmp_equal(summary.frames, std::ranges::count_if(written, [](auto& line) {
                         return line.starts_with("frame end");
                       })));
  std::uint64_t counted = 0;
  for (const FunctionUse& use : summary.functions) counted += use.calls;
  CHECK(counted == 3000);
  CHECK(summary.properties == Properties{{"command", "random"}});
}

TEST_CASE("Seeking gives the calls that reading from the start gives") {
  const ScratchFolder folder;
  write_random_trace(folder / "t.reel", 4, 2000);
  Reader straight(folder / "t.reel"), seeker(folder / "t.reel");
  bool starts_frame = true;
  std::uint64_t next_number = 0;
  for (int i = 0; const Call* call = straight.next(); ++i) {
    if (starts_frame || i % 37 == 0) {
      starts_frame ? seeker.seek(straight.frame()) : seeker.seek(CallNumber{next_number});
      const Call* found = seeker.next();
      REQUIRE(found != nullptr);
      REQUIRE(spell_out(*found) == spell_out(*call));
      REQUIRE(seeker.frame() == straight.frame());
    }
    starts_frame = call->ends_frame;
    next_number = static_cast<std::uint64_t>(call->number) + 1;
  }
  seeker.seek(CallNumber{next_number});
  CHECK(seeker.next() == nullptr);
}

TEST_CASE("Equal data is stored once, however far apart") {
  const ScratchFolder folder;
  const auto data = noise(GENERATE(20'000, 1'000'000), 1);
  std::vector<std::byte> filler(200'000);
  Writer writer(folder / "t.reel");
  for (int round = 0; round < 3; ++round) {
    writer.write(upload(data));
    for (int i = 0; i < 200; ++i) {
      ByteWriter{filler.data()}.fixed(round * 1000 + i);
      writer.write(upload(filler));
    }
  }
  writer.finish();
  CHECK(read_file(folder / "t.reel").size() < data.size() + 39'000);
  CHECK(CallStream(folder / "t.reel").catalog().data_end() == data.size() + 600 * filler.size());

  Reader reader(folder / "t.reel");
  reader.seek(CallNumber{402});
  const Value& again = reader.next()->arguments[2];
  CHECK(std::ranges::equal(Bytes(again.data, again.size), data));
}

TEST_CASE("Without blobs, bulk data keeps its size and typed data stays") {
  const ScratchFolder folder;
  const std::vector<double> matrix(16, 2.5);
  Writer writer(folder / "t.reel");
  writer.write(upload(noise(1000, 1)));
  writer.write(make_call(Function::glLoadMatrixd, matrix));
  writer.finish();
  Reader reader(folder / "t.reel");
  reader.load_blobs(false);
  const Value data = reader.next()->arguments[2];
  CHECK((data.data == nullptr && data.size == 1000));
  CHECK(load<double>(reader.next()->arguments[0].data + 120) == 2.5);
}

TEST_CASE("A function that the API table lacks keeps its name and arguments") {
  const ScratchFolder folder;
  const Parameter signature[] = {{"result", Type::int32}, {"pfd", Type::character, Kind::literal}};
  const std::string_view name = GENERATE("wglSetPixelFormat", "glBegin");
  const FunctionInfo foreign = {name, signature, 1};
  Call call = make_call(Function::unknown, std::string_view("{nSize = 40}"));
  call.foreign = &foreign;
  call.result = Value::of(-1);
  Writer writer(folder / "t.reel");
  writer.write(call);
  writer.finish();

  Reader reader(folder / "t.reel");
  const Call& read = *reader.next();
  CHECK(read.function == Function::unknown);
  CHECK(spell_out(read) == spell_out(call));
  CHECK_FALSE(reader.summary().functions.at(0).function->is_supported);
}

TEST_CASE("A trace appears under its name only when it is finished") {
  const ScratchFolder folder;
  write_file(folder / "t.reel", "older");
  Writer(folder / "t.reel").write(make_call(Function::glEnd));
  CHECK(read_file(folder / "t.reel") == "older");
  Writer(folder / "t.reel").finish();
  CHECK(Reader(folder / "t.reel").next() == nullptr);
}

TEST_CASE("The content hash follows the content") {
  const ScratchFolder folder;
  const auto hash = [&](unsigned seed) {
    write_random_trace(folder / "t.reel", seed, 50);
    return Reader(folder / "t.reel").summary().content_hash;
  };
  const std::uint64_t first = hash(1);
  CHECK(hash(2) != first);
  CHECK(hash(1) == first);
}

TEST_CASE("A trace that is cut anywhere opens up to its last whole call, and says so") {
  const ScratchFolder folder;
  const Lines written = write_random_trace(folder / "t.reel", 5, 400);
  const std::string whole = read_file(folder / "t.reel");
  std::size_t readable = 0;
  std::set<std::size_t> lengths;
  for (std::size_t size = sizeof(FileHeader); size < whole.size();
       size += size + 200 < whole.size() ? 173 : 11) {
    write_file(folder / "cut.reel", whole.substr(0, size));
    Reader reader(folder / "cut.reel");
    Lines read;
    read_all(reader, read);
    REQUIRE(starts(written, read));
    REQUIRE(read.size() >= readable);
    REQUIRE(reader.summary().calls == read.size());
    REQUIRE_FALSE(reader.summary().complete);
    REQUIRE_THAT(reader.summary().problem, Contains("cut off"));
    lengths.insert(readable = read.size());
  }
  CHECK(readable == written.size());
  CHECK(lengths.size() > 10);  // More than there are chunks: a part of one counts.
}

TEST_CASE("Any changed byte is reported with its place, after the calls before it") {
  const ScratchFolder folder;
  const Lines written = write_random_trace(folder / "t.reel", 6, 400);
  const std::string whole = read_file(folder / "t.reel");
  std::mt19937 random(7);
  for (std::size_t round = 0; round < 150; ++round) {
    const std::size_t at =
        round < 24 ? whole.size() - 1 - round : 16 + random() % (whole.size() - 16);
    std::string damaged = whole;
    damaged[at] = static_cast<char>(damaged[at] ^ 1 << random() % 8);
    write_file(folder / "bad.reel", damaged);
    Reader reader(folder / "bad.reel");
    Lines read;
    CAPTURE(at);
    REQUIRE_THROWS_WITH((read_all(reader, read), reader.verify()),
                        Contains("bad.reel is damaged at byte"));
    REQUIRE(starts(written, read));
    REQUIRE((at < whole.size() * 3 / 4 || read.size() > written.size() / 4));
  }
}

TEST_CASE("Malformed content with right checksums is an error or a trace, never a crash") {
  const ScratchFolder folder;
  write_random_trace(folder / "t.reel", 8, 200);
  std::mt19937 random(9);
  int errors = 0;
  for (int round = 0; round < 300; ++round) {
    rewrite_chunks(folder / "t.reel", folder / "bad.reel",
                   [&](ChunkHeader& header, std::span<std::byte> content) {
                     if (random() % 4 == 0)
                       content[random() % content.size()] = static_cast<std::byte>(random());
                     if (random() % 60 == 0)
                       reinterpret_cast<char*>(&header)[random() % sizeof header] =
                           static_cast<char>(random());
                   });
    try {
      Reader reader(folder / "bad.reel");
      Lines read;
      reader.seek(FrameNumber{random() % 3});
      read_all(reader, read);
    } catch (const TraceError& error) {
      REQUIRE_THAT(error.what(), Contains("is damaged at byte"));
      ++errors;
    }
  }
  CHECK(errors > 30);
}

TEST_CASE("A chunk of a kind that this version lacks is skipped") {
  const ScratchFolder folder;
  const Lines written = write_random_trace(folder / "t.reel", 1, 20);
  rewrite_chunks(folder / "t.reel", folder / "later.reel", [](ChunkHeader& header, auto) {
    if (header.kind == ChunkKind::properties) header.kind = ChunkKind{200};
  });
  Reader reader(folder / "later.reel");
  Lines read;
  read_all(reader, read);
  CHECK((read == written));
}

TEST_CASE("Foreign and newer files are refused with the cause") {
  const ScratchFolder folder;
  const auto open = [&](std::string_view content) {
    write_file(folder / "x.reel", content);
    return Reader(folder / "x.reel").summary().calls;
  };
  CHECK_THROWS_WITH(open(""), Contains("x.reel is not a glreel trace") && Contains("empty"));
  CHECK_THROWS_WITH(open("Some text that is long enough"), Contains("not a glreel trace"));
  CHECK_THROWS_WITH(open("at\x01\x02"), Contains("apitrace"));
  CHECK_THROWS_WITH(open(as_text(bytes_of(FileHeader{.version = 2, .check = ~2U}))),
                    Contains("version 2") && Contains("newer glreel"));
  CHECK_THROWS_WITH(open(as_text(bytes_of(FileHeader{.check = 0}))), Contains("damaged"));
  CHECK_THROWS_WITH(Reader(folder / "absent.reel"), Contains("absent.reel: No such file"));
  CHECK_THROWS_WITH(Reader(folder.path()), Contains("directory"));
}

TEST_CASE("A survey finds drawables, contexts, threads and screenshots") {
  const ScratchFolder folder;
  const Event events[] = {CreateContext{ContextId{2}, ContextId{1}},
                          DescribeDrawable{DrawableId{1}, 4, 3},
                          DescribeDrawable{DrawableId{1}, 8, 6}, Screenshot{}};
  Writer writer(folder / "t.reel");
  writer.write({.function = Function::glFinish, .ends_frame = true});
  writer.write({.function = Function::glFinish, .thread = 3, .unfinished = true, .events = events});
  writer.finish();
  Reader reader(folder / "t.reel");
  const Overview overview = survey(reader);
  CHECK(overview.threads == std::set<std::uint32_t>{0, 3});
  CHECK(overview.contexts.at(ContextId{2}) == ContextId{1});
  CHECK(overview.drawables.at(DrawableId{1}).last.width == 8);
  CHECK(overview.drawables.at(DrawableId{1}).resizes == 1);
  CHECK(overview.screenshots == std::vector{FrameNumber{1}});
  CHECK(overview.unfinished.at(0).number == CallNumber{1});
}

}  // namespace
}  // namespace glreel::test
