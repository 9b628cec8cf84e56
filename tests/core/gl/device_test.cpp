// Contexts, drawables, replayed calls, and the state as a value.
#include <array>
#include <random>

#include "core/gl/snapshot.h"
#include "core/gl/state.h"
#include "tests/core/gl/test_gl.h"

namespace glreel::gl::test {
namespace {

constexpr format::ContextId second_context{2};

void use_context(TestGl& gl, format::ContextId context) {
  gl.device.apply(format::MakeCurrent{context, TestGl::window, TestGl::window}, 0);
}

const ShareGroup& objects_of(TestGl& gl) {
  return gl.device.state().share_groups.at(TestGl::context);
}

Texel corner_of(TestGl& gl, DrawableBuffer buffer) {
  return gl.device.image(TestGl::window, buffer)->texels.front();
}

TEST_CASE("contexts see each other's objects only if they share") {
  TestGl gl;
  const bool shares = GENERATE(false, true);
  const auto list = gl(glGenLists, 1);
  gl(glEnable, GL_FOG);
  gl.device.apply(
      format::CreateContext{second_context, shares ? TestGl::context : format::ContextId::none}, 0);
  use_context(gl, second_context);
  gl.device.apply(format::DestroyContext{TestGl::context}, 0);
  CHECK((gl(glIsList, list) != 0) == shares);
  CHECK_FALSE(gl(glIsEnabled, GL_FOG));
}

TEST_CASE("a buffer that is deleted while bound elsewhere lives on, apart from its name") {
  TestGl gl;
  gl(glBindBuffer, GL_ARRAY_BUFFER, 1);
  gl(glBufferData, GL_ARRAY_BUFFER, 24, 0, GL_STATIC_DRAW);
  gl.device.apply(format::CreateContext{second_context, TestGl::context}, 0);
  use_context(gl, second_context);
  gl(glDeleteBuffers, 1, std::array<GLuint, 1>{1});
  gl(glBindBuffer, GL_ARRAY_BUFFER, 1);
  GLint size = -1;
  gl(glGetBufferParameteriv, GL_ARRAY_BUFFER, GL_BUFFER_SIZE, &size);
  CHECK(size == 0);
  use_context(gl, TestGl::context);
  gl(glGetBufferParameteriv, GL_ARRAY_BUFFER, GL_BUFFER_SIZE, &size);
  CHECK(size == 24);
  gl(glBindBuffer, GL_ARRAY_BUFFER, 0);
  gl(glDeleteBuffers, 0, 0);
  CHECK(objects_of(gl).buffers.objects.size() == 1);
}

TEST_CASE("each thread has its own current context") {
  TestGl gl;
  const format::Call enable_fog{.function = glEnable, .thread = 1, .arguments = {{{GL_FOG}}}};
  gl.device.execute(enable_fog);
  gl.device.apply(format::MakeCurrent{second_context}, 1);
  CHECK_FALSE(gl.device.state().contexts.at(second_context).attributes.fog.enabled);
  gl.device.execute(enable_fog);
  CHECK(gl.device.state().contexts.at(second_context).attributes.fog.enabled);
  CHECK_FALSE(gl(glIsEnabled, GL_FOG));
}

TEST_CASE("a swap copies the back buffer, and an image that was handed out never changes") {
  TestGl gl;
  const auto front = gl.device.image(TestGl::window, DrawableBuffer::front);
  const auto back = gl.device.image(TestGl::window, DrawableBuffer::back);
  gl.draw_quad();
  gl.device.apply(format::Swap{TestGl::window}, 0);
  CHECK(corner_of(gl, DrawableBuffer::front) == 0xFFFFFFFF);
  CHECK(corner_of(gl, DrawableBuffer::back) == 0xFFFFFFFF);
  CHECK(front->texels == Texels(16));
  CHECK(back->texels == Texels(16));
}

TEST_CASE("drawing to the front buffer is reported once") {
  TestGl gl;
  gl.draw_quad();
  CHECK_FALSE(gl.device.take_front_damage(TestGl::window));
  gl(glDrawBuffer, GL_FRONT);
  for (int round = 0; round < 2; ++round) {
    gl.draw_quad();
    CHECK(gl.device.take_front_damage(TestGl::window));
    CHECK_FALSE(gl.device.take_front_damage(TestGl::window));
  }
}

TEST_CASE("resizing keeps the pixels and the viewport") {
  TestGl gl(1, 1);
  gl.draw_quad();
  const format::DrawableFormat buffers = gl.device.state().drawables.at(TestGl::window).format;
  gl.device.apply(format::DescribeDrawable{TestGl::window, 2, 1, buffers}, 0);
  CHECK(gl.pixels(0, 0, 2, 1) == Texels{0xFFFFFFFF, 0});
  gl(glColor3f, 1, 0, 0);
  gl.draw_quad();
  CHECK(gl.pixels(0, 0, 2, 1) == Texels{0xFF0000FF, 0});
}

TEST_CASE("without rasterization the state goes on and the pixels stay") {
  TestGl gl;
  gl.device.set_rasterization(false);
  gl(glColor3f, 0, 0, 1);
  gl.draw_quad();
  gl.device.set_rasterization(true);
  CHECK(gl.pixel() == 0);
  gl.draw_quad();
  CHECK(gl.pixel() == 0xFFFF0000);
}

TEST_CASE("a replay adopts the recorded names and writes through no pointer") {
  TestGl gl(4, 4, false);
  const std::array<GLuint, 2> names{70, 9};
  gl(glGenBuffers, 2, names);
  gl.device.execute({.function = glGenLists, .arguments = {{{2}}}, .result = {500}});
  CHECK(objects_of(gl).buffers.names == Names{{9, ObjectId::none}, {70, ObjectId::none}});
  CHECK(gl(glIsList, 501));
  CHECK_FALSE(gl(glIsList, 1));
  GLint recorded = 77;
  gl(glGetIntegerv, GL_MAX_LIGHTS, &recorded);
  CHECK(recorded == 77);
}

TEST_CASE("a replayed call with too little data is an error") {
  TestGl gl(4, 4, false);
  const std::array<std::byte, 3> bytes{};
  gl.device.execute(
      {.function = glCallLists, .arguments = {{{4}, {GL_BYTE}, {0, bytes.data(), bytes.size()}}}});
  CHECK(gl.error() == GL_INVALID_OPERATION);
}

TEST_CASE("a saved state goes on as the original does, even inside glBegin and glNewList") {
  TestGl original, copy(1, 1);
  original(glBindTexture, GL_TEXTURE_2D, 3);
  original(glTexImage2D, GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE,
           Texels{0xFF00FFFF});
  original(glEnable, GL_TEXTURE_2D);
  original(glRectf, -1, -1, 0, 0);
  original(glPushAttrib, GL_ALL_ATTRIB_BITS);
  original(glNewList, 1, GL_COMPILE_AND_EXECUTE);
  original(glBegin, GL_POLYGON);
  original(glVertex2f, 0, 0);
  original(glVertex2f, 1, 0);
  copy.device.restore(load_state(save_state(original.device.state())));
  copy.last_call = original.last_call;
  for (TestGl* each : {&original, &copy}) {
    TestGl& gl = *each;
    gl(glVertex2f, 1, 1);
    gl(glVertex2f, 0, 1);
    gl(glEnd);
    gl(glEndList);
    gl(glTranslatef, -1, 0, 0);
    gl(glCallList, 1);
    gl(glPopAttrib);
    CHECK(gl.error() == GL_NO_ERROR);
    CHECK(gl.pixels(1, 1, 2, 2) == Texels{0xFF00FFFF, 0, 0xFF00FFFF, 0xFF00FFFF});
  }
  CHECK(save_state(copy.device.state()) == save_state(original.device.state()));
}

TEST_CASE("what a state shares is shared again after loading") {
  State state;
  Drawable& drawable = state.drawables[TestGl::window];
  drawable.front.emplace(2, 2);
  drawable.back = drawable.front;
  const Drawable loaded = load_state(save_state(state)).drawables.at(TestGl::window);
  CHECK(&*loaded.front == &*loaded.back);
  CHECK(*loaded.front == *drawable.front);
}

TEST_CASE("a damaged saved state is refused") {
  TestGl gl;
  std::vector<std::byte> bytes = save_state(gl.device.state());
  CHECK_THROWS_WITH(load_state(std::span(bytes).first(5)), Catch::Contains("damaged"));
  bytes[bytes.size() / 2] ^= std::byte{1};
  CHECK_THROWS_WITH(load_state(bytes), Catch::Contains("damaged"));
}

// Mostly what the parameter could well be, so that many calls get past their checks.
format::Value random_argument(std::mt19937& random, const format::Parameter& parameter,
                              std::span<const std::byte> data) {
  using format::Type;
  if (parameter.kind != format::Kind::scalar) {
    if (random() % 4 == 0 || parameter.kind == format::Kind::address) return {random() % 3 * 8};
    const auto part = data.subspan(random() % data.size());
    return {0, part.data(), part.size()};
  }
  constexpr auto enumerants = std::to_array<GLenum>({GL_POINTS,
                                                     GL_LINE_LOOP,
                                                     GL_TRIANGLES,
                                                     GL_POLYGON,
                                                     GL_TEXTURE_2D,
                                                     GL_RGBA,
                                                     GL_UNSIGNED_BYTE,
                                                     GL_FLOAT,
                                                     GL_FRONT,
                                                     GL_COMPILE_AND_EXECUTE,
                                                     GL_ARRAY_BUFFER,
                                                     GL_ELEMENT_ARRAY_BUFFER,
                                                     GL_PIXEL_UNPACK_BUFFER,
                                                     GL_STATIC_DRAW,
                                                     GL_VERTEX_ARRAY,
                                                     GL_COLOR_ARRAY,
                                                     GL_LIGHTING,
                                                     GL_DIFFUSE,
                                                     GL_MAP2_VERTEX_3,
                                                     GL_FILL,
                                                     GL_LINE,
                                                     GL_FRAMEBUFFER,
                                                     GL_RENDERBUFFER,
                                                     GL_COLOR_ATTACHMENT0,
                                                     GL_SAMPLES_PASSED,
                                                     GL_FEEDBACK,
                                                     GL_RENDER,
                                                     GL_3D,
                                                     GL_TEXTURE1});
  constexpr auto integers =
      std::to_array<std::int64_t>({0, 0, 1, 1, 2, 3, 4, 4, 8, -1, 0x7FFFFFFF, -0x80000000LL});
  constexpr auto reals =
      std::to_array<double>({0, 0.5, 1, 1, -1, 2, 1e30, std::numeric_limits<double>::quiet_NaN()});
  const auto pick = [&](const auto& values) { return values[random() % values.size()]; };
  switch (parameter.type) {
    case Type::enumerant: return format::Value::of(pick(enumerants));
    case Type::float32: return format::Value::of(static_cast<float>(pick(reals)));
    case Type::float64: return format::Value::of(pick(reals));
    default: return format::Value::of(pick(integers));
  }
}

TEST_CASE("any replayed calls leave a state that survives saving") {
  std::vector<format::Function> functions;
  for (std::size_t number = 0; number < format::function_count; ++number) {
    const auto function = static_cast<format::Function>(number);
    if (format::is_supported(function) && format::canonical(function) == function)
      functions.push_back(function);
  }
  std::mt19937 random(GENERATE(range(0U, 20U)));
  std::vector<std::byte> data(96);
  for (std::byte& byte : data) byte = static_cast<std::byte>(random() % 4 == 0 ? random() % 3 : 0);
  TestGl gl(8, 8, false);
  for (int step = 0; step < 20000; ++step) {
    format::Call call{.function = step % 64 == 0 ? glEnd : functions[random() % functions.size()]};
    std::size_t at = 0;
    for (const format::Parameter& parameter : format::function_info(call).parameters()) {
      call.arguments[at++] = random_argument(random, parameter, data);
    }
    gl.device.execute(call);
  }
  const std::vector<std::byte> saved = save_state(gl.device.state());
  CHECK(save_state(load_state(saved)) == saved);
}

}  // namespace
}  // namespace glreel::gl::test
