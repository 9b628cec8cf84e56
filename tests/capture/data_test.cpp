// What a trace holds of the program's memory and of the window system.
#include <algorithm>
#include <catch2/catch.hpp>
#include <numeric>
#include <sstream>

#include "format/bytes.h"
#include "format/call_text.h"
#include "format/gl_types.h"
#include "format/writer.h"
#include "tests/capture/recorded.h"

namespace glreel::test {
namespace {

using namespace format;
using Catch::Contains;
using Numbers = std::vector<int>;
using Regions = std::vector<Numbers>;

Numbers numbers_of(Bytes bytes) {
  Numbers numbers;
  for (const std::byte byte : bytes) numbers.push_back(static_cast<int>(byte));
  return numbers;
}

Numbers counting(int first, int end) {
  Numbers numbers(end - first);
  std::iota(numbers.begin(), numbers.end(), first);
  return numbers;
}

// The bytes of each region that the call carries, the shortest first.
Regions regions_of(const Call& call) {
  Regions regions;
  for (const Event& event : call.events)
    regions.push_back(numbers_of(std::get<ClientMemory>(event).bytes));
  std::ranges::sort(regions, {}, &Numbers::size);
  return regions;
}

bool is_green(const Screenshot& screenshot) {
  for (std::size_t at = 0; at < screenshot.pixels.size(); at += 4) {
    if (numbers_of(screenshot.pixels.subspan(at, 3)) != Numbers{0, 255, 0}) return false;
  }
  return screenshot.width == 40 && screenshot.height == 30 &&
         screenshot.pixels.size() == std::size_t{40} * 30 * 4;
}

TEST_CASE("Each way of reaching GL is recorded") {
  Words command =
      GENERATE(values<Words>({{"reach_libgl", "glx"},
                              {"reach_libgl", "egl"},
                              {"reach_libopengl", "glx"},
                              {"reach_libopengl", "egl"},
                              {"reach_libopengl", "pbuffer"},
                              {"reach_libopengl", "surfaceless"},
                              {"reach_dlopen", "glx", "dlsym", "libGL.so.1"},
                              {"reach_dlopen", "glx", "address", "libGL.so.1"},
                              {"reach_dlopen", "glx", "address", "libGLX.so.0"},
                              {"reach_dlopen", "egl", "address", "libEGL.so.1"},
                              {"reach_dlopen", "glx", "plugin", "libreach_plugin.so"}}));
  CAPTURE(command);
  command[0] = capture_program(command[0]);
  const Trace trace = record_command(command, {"--screenshots", "1"});
  CHECK(trace.summary.frames == 2);
  CHECK(trace.calls_of(Function::glClear).size() == 2);
  CHECK(trace.events<CreateContext>().size() == 1);
  CHECK(trace.events<MakeCurrent>().at(0).context == ContextId{1});
  REQUIRE(trace.events<Screenshot>().size() == 1);
  CHECK(is_green(trace.events<Screenshot>()[0]));
  if (command[1] == "surfaceless") return;
  const DescribeDrawable drawable = trace.events<DescribeDrawable>().at(0);
  CHECK((drawable.width == 40 && drawable.height == 30 && drawable.format.red_bits >= 8));
  CHECK(drawable.format.off_screen == (command[1] == "pbuffer"));
}

TEST_CASE("A replay draws what the driver drew") {
  const auto [scene, frames] = GENERATE(table<std::string, std::string>({{"guarded", "0,1"},
                                                                         {"mapped", "0"},
                                                                         {"threads", "0,1"},
                                                                         {"resized", "0,2"},
                                                                         {"flushed", "0,1"}}));
  CAPTURE(scene);
  const Trace trace = record_scene(scene + "-picture", {"--screenshots", frames});
  const auto screenshots = trace.events<Screenshot>();
  REQUIRE(screenshots.size() == (frames.size() + 1) / 2);
  if (screenshots.size() == 2)
    CHECK_FALSE(std::ranges::equal(screenshots[0].pixels, screenshots[1].pixels));
}

TEST_CASE("Another preloaded library stays, and what it draws is recorded") {
  const ScratchFolder folder;
  const Setting setting = {
      .environment = {{"LD_PRELOAD", capture_program("plugins/liboverlay.so")}}};
  const Words options = {"--frames", "2", "--screenshots", "1"};
  REQUIRE(record_into(folder, {capture_program("scenes"), "endless"}, options, setting).status ==
          0);
  CHECK(Trace(folder / "t.reel").calls_of(Function::glRecti).size() == 2);
  require_replay(folder / "t.reel");
}

TEST_CASE("A program of either width, started by a script or not, gives the same frame") {
  const std::string program = capture_program(GENERATE("mock_client64", "mock_client32"));
  if (!file_exists(program)) {
    WARN("32-bit programs are not tested without GLREEL_CAPTURE_32");
    return;
  }
  if (program.ends_with("32") && run({"sh", "-c", "/lib/ld-linux.so.2 --version"}).status != 0) {
    WARN("32-bit programs are not tested, since this kernel cannot run the system's own");
    return;
  }
  const ScratchFolder folder;
  const Words command =
      GENERATE(false, true) ? Words{"sh", "-c", "\"$0\"; true", program} : Words{program};
  CHECK_THAT(record_into(folder, command).err, Contains("recorded 1 frame") && !Contains("ld.so"));

  const Trace trace(folder / "t.reel");
  const Value attributes = trace.calls_of(Function::eglGetPlatformDisplay).at(0).arguments[2];
  REQUIRE(attributes.size == 3 * sizeof(std::int64_t));
  CHECK(load<std::int64_t>(attributes.data + 8) == -2);

  // The same calls, with the picture that they must give as the driver's.
  std::vector<std::uint32_t> expected(64, 0xFFFF0000);
  std::fill_n(expected.begin(), 32, 0xFF00FFFF);
  const Event screenshot[] = {Screenshot{8, 8, std::as_bytes(std::span(expected))}};
  Writer writer(folder / "judged.reel");
  for (Call call : trace.calls) {
    if (call.ends_frame) call.events = screenshot;
    writer.write(call);
  }
  writer.finish();
  require_replay(folder / "judged.reel");
}

TEST_CASE("A draw carries exactly the vertices that it reads, interleaved arrays as one region") {
  const Trace trace = record_scene("ranges");
  const auto regions = [&](Function function, int which = 0) {
    return regions_of(trace.calls_of(function).at(which));
  };
  CHECK(regions(Function::glDrawRangeElements) == Regions{counting(16, 48)});
  CHECK(regions(Function::glDrawArrays, 1).empty());
  CHECK(regions(Function::glArrayElement).size() == 2);
  CHECK(regions(Function::glMultiDrawArrays) == Regions{counting(8, 48)});
  CHECK(regions(Function::glMultiDrawElements) == Regions{{5, 0}, {2, 0, 3, 0}, counting(16, 48)});
  CHECK(regions(Function::glDrawElements) == Regions{counting(16, 32)});

  const auto last_three = trace.events<ClientMemory>().at(0);
  CHECK(numbers_of(last_three.bytes) == counting(56, 80));
  CHECK(last_three.address ==
        trace.calls_of(Function::glVertexPointer).at(0).arguments[3].bits + 56);
  CHECK(trace.calls_of(Function::glDrawRangeElements)[0].arguments[5].size == 6);
  const Value offset = trace.calls_of(Function::glDrawElements)[0].arguments[3];
  CHECK((offset.bits == 2 && offset.data == nullptr));
}

TEST_CASE("Arrays follow attribute stacks, rejected calls, units, attributes and array objects") {
  const Trace trace = record_scene("array-state");
  const auto draws = trace.calls_of(Function::glDrawArrays);
  CHECK(regions_of(draws.at(0)) == Regions{counting(0, 4), counting(4, 12)});
  CHECK(regions_of(draws.at(1)) == Regions{counting(0, 4)});
  CHECK(regions_of(draws.at(2)) == Regions{counting(0, 1), counting(0, 4), counting(0, 6)});
  CHECK(regions_of(draws.at(3)).empty());
}

TEST_CASE("Memory that GL does not read need not be readable") {
  const Trace trace = record_scene("bad-pointers");
  for (const Call& call : trace.calls_of(Function::glTexImage2D))
    CHECK(call.arguments[8].data == nullptr);
  CHECK(trace.calls_of(Function::glLightfv).size() == 1);
}

TEST_CASE("An image holds the rows that GL reads, and an offset into a buffer stays one") {
  const Trace trace = record_scene("images");
  const auto uploads = trace.calls_of(Function::glTexImage2D);
  const Value corner = uploads.at(0).arguments[8];
  CHECK(corner.bits == 18);
  CHECK(numbers_of({corner.data, corner.size}) ==
        Numbers{18, 19, 20, 21, 22, 23, 0, 0, 0, 0, 0, 0, 30, 31, 32, 33, 34, 35});
  CHECK((uploads.at(1).arguments[8].bits == 8 && uploads[1].arguments[8].data == nullptr));

  for (const int skipped : {0, 1}) {
    const Value large = trace.calls_of(Function::glBufferData).at(1 + skipped).arguments[2];
    REQUIRE(large.size == (std::size_t{40} << 20) - skipped);
    CHECK(numbers_of(Bytes(large.data, large.size).first(3)) == counting(skipped, skipped + 3));
    CHECK(numbers_of(Bytes(large.data, large.size).last(3)) == counting(253, 256));
  }
}

TEST_CASE("Writes to mapped buffers are recorded at the unmap, the flush or the draw") {
  const Trace trace = record_scene("mapped");
  Words writes;
  for (const Call& call : trace.calls) {
    for (const Event& event : call.events) {
      const auto* write = std::get_if<BufferWrite>(&event);
      if (write == nullptr || write->buffer != 7) continue;
      writes.push_back(std::string(function_info(call).name) + " " + std::to_string(write->offset) +
                       " " + std::string(as_text(write->bytes)));
    }
  }
  CHECK(writes == Words{"glUnmapBuffer 0 aaaa", "glFlushMappedBufferRange 2 bb",
                        "glDrawArrays 0 cc", "glDrawArrays 0 dd"});
}

TEST_CASE("Calls that glreel cannot replay are recorded whole") {
  const Trace trace = record_scene("strings");
  std::string text;
  append_call_text(text, trace.calls_of(Function::glShaderSource).at(0));
  CHECK_THAT(text, Contains(R"(string = {"void main", "() {}"}, length = {-1, 5})"));
  CHECK(trace.calls_of(Function::glCreateShader).at(0).result.bits ==
        trace.calls_of(Function::glShaderSource)[0].arguments[0].bits);
}

TEST_CASE("A screenshot shows the window whatever the pixel state is, and leaves that state") {
  const Trace trace = record_scene("screenshot", {"--screenshots", "0"});
  CHECK(is_green(trace.events<Screenshot>().at(0)));
}

TEST_CASE("A glyph of glXUseXFont has the pixels that the driver draws for it") {
  const Trace trace = record_scene("text", {"--screenshots", "0"});
  const GlyphList glyph = trace.events<GlyphList>().at(0);
  const Screenshot screenshot = trace.events<Screenshot>().at(0);
  CHECK(glyph.list == 50);
  CHECK(trace.calls_of(Function::glNewList).empty());
  Numbers drawn, recorded;
  for (int pixel = 0; pixel < 40 * 30; ++pixel) {
    if (screenshot.pixels[pixel * 4] != std::byte{}) drawn.push_back(pixel);
  }
  const int corner = static_cast<int>((10 - glyph.y_origin) * 40 + 10 - glyph.x_origin);
  for (unsigned y = 0; y < glyph.height; ++y) {
    for (unsigned x = 0; x < glyph.width; ++x) {
      const std::byte byte = glyph.bits[y * ((glyph.width + 7) / 8) + x / 8];
      if ((byte & std::byte{0x80} >> x % 8) != std::byte{}) recorded.push_back(corner + y * 40 + x);
    }
  }
  CHECK_FALSE(drawn.empty());
  CHECK(recorded == drawn);
}

TEST_CASE("A texture from a pixmap has the pixmap's pixels") {
  const Trace trace = record_scene("pixmap", {"--screenshots", "0"});
  const BindImage image = trace.events<BindImage>().at(0);
  CHECK((image.target == GL_TEXTURE_2D && image.internal_format == GL_RGB));
  CHECK(numbers_of(image.pixels) == Numbers{255, 128, 0, 255, 255, 128, 0, 255});
}

TEST_CASE("--limit-gl shows only the version and the extensions that glreel replays") {
  const ScratchFolder folder;
  const Words command = {capture_program("scenes"), "version"};
  std::istringstream lines(record_into(folder, command, {"--limit-gl"}).out);
  std::string version, major, joined, indexed;
  for (std::string* line : {&version, &major, &joined, &indexed}) std::getline(lines, *line);
  CHECK(version.starts_with("1.5 "));
  CHECK(major == "1");
  CHECK(indexed == joined);
  CHECK_THAT(joined, Contains("GL_ARB_multitexture "));
  std::istringstream names(joined);
  for (std::string name; names >> name;)
    CHECK(std::ranges::count(supported_extensions(), name) == 1);

  CHECK(record_into(folder, command, {"--force"}).out == run(command).out);
}

TEST_CASE("On a single-buffered window a frame ends at a flush that follows drawing") {
  CHECK(record_scene("single-buffered").summary.frames == 3);
}

TEST_CASE("A new size is recorded before the first draw in it, without any glViewport") {
  const Trace trace = record_scene("resized");
  const auto described =
      std::get<DescribeDrawable>(trace.calls_of(Function::glClear).at(1).events[0]);
  CHECK((described.drawable == DrawableId{1} && described.width == 64 && described.height == 48));
}

}  // namespace
}  // namespace glreel::test
