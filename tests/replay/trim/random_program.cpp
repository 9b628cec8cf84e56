#include "tests/replay/trim/random_program.h"

#include <deque>
#include <map>
#include <random>
#include <sstream>

#include "core/gl/state.h"
#include "tests/replay/builder/trace_builder.h"

namespace glreel::test {
namespace {

// A line is one action, with its calls apart by semicolons and "gl" and "GL_" left out. An argument
// is a choice among words apart by bars, each a number, an enumerant, or a random value:
//   r  a real from 0 to 1     s  one from -1 to 1   i  an integer from 0 to 7   b  0 or 1
//   n  an object's name       u  an array of one    l  a list that cannot lead to the open one
//   v  an array of reals      d  random bytes       c  an array of such lists
constexpr const char* state_actions = R"(
Color4f r r r r; Normal3f s s s; SecondaryColor3f r r r; FogCoordf r; EdgeFlag b; Indexf i
MultiTexCoord4f TEXTURE0|TEXTURE1|TEXTURE7 s s s r; ActiveTexture TEXTURE0|TEXTURE0|TEXTURE1|TEXTURE7
RasterPos3f s s s|0; Bitmap 8 4 r r s s d
WindowPos3f i i r
RasterPos2f 9 0
MatrixMode MODELVIEW|PROJECTION|TEXTURE; PushMatrix; Rotatef i s s s; Translatef 0.1 0 0
MatrixMode MODELVIEW|PROJECTION|TEXTURE; PopMatrix
ClipPlane CLIP_PLANE0|CLIP_PLANE5 v; Viewport b b 12|16 9|12; DepthRange r r; Scissor b b 9|14 7|11
ShadeModel FLAT|SMOOTH; ColorMaterial FRONT|BACK|FRONT_AND_BACK DIFFUSE|EMISSION|SPECULAR
Materialfv FRONT|BACK AMBIENT|DIFFUSE|SPECULAR|EMISSION|COLOR_INDEXES v; Materialf FRONT SHININESS i
Lightfv LIGHT0|LIGHT7 AMBIENT|DIFFUSE|SPECULAR v; Lightfv LIGHT0|LIGHT7 POSITION|SPOT_DIRECTION v
Lightf LIGHT0 SPOT_EXPONENT|SPOT_CUTOFF i; Lightf LIGHT0 CONSTANT_ATTENUATION|LINEAR_ATTENUATION|QUADRATIC_ATTENUATION r
LightModelfv LIGHT_MODEL_AMBIENT v; LightModeli LIGHT_MODEL_LOCAL_VIEWER|LIGHT_MODEL_TWO_SIDE b; LightModeli LIGHT_MODEL_COLOR_CONTROL SEPARATE_SPECULAR_COLOR
TexGeni S|T TEXTURE_GEN_MODE OBJECT_LINEAR|SPHERE_MAP; TexGenfv S|T|R|Q OBJECT_PLANE|EYE_PLANE v
Fogi FOG_MODE LINEAR|EXP2; Fogfv FOG_COLOR v; Fogf FOG_INDEX|FOG_DENSITY|FOG_START|FOG_END r; Fogi FOG_COORD_SRC FOG_COORD|FRAGMENT_DEPTH
PointSize i; PointParameterf POINT_SIZE_MIN|POINT_SIZE_MAX|POINT_FADE_THRESHOLD_SIZE i; PointParameterfv POINT_DISTANCE_ATTENUATION v
PointParameteri POINT_SPRITE_COORD_ORIGIN LOWER_LEFT; TexEnvi POINT_SPRITE COORD_REPLACE b; LineWidth i; LineStipple i 61680|43690
CullFace FRONT|BACK; FrontFace CW|CCW; PolygonMode FRONT|BACK LINE|FILL|FILL; PolygonOffset s s; PolygonStipple d; SampleCoverage r b
StencilFunc ALWAYS|NOTEQUAL i 255|3; StencilOp INCR|KEEP DECR|KEEP INVERT|REPLACE; StencilMask 255|15; ClearStencil i
DepthFunc LEQUAL|GREATER|ALWAYS; DepthMask b; ClearDepth r; AlphaFunc GREATER 0.1; LogicOp XOR|OR
BlendFuncSeparate SRC_ALPHA|CONSTANT_COLOR ONE|DST_ALPHA ZERO|ONE ONE|ZERO; BlendEquationSeparate FUNC_ADD|FUNC_SUBTRACT MAX|FUNC_ADD; BlendColor r r r r
ColorMask 1 b 1 b; IndexMask i; ClearColor r r r r; ClearIndex i; ClearAccum s s s s; ListBase b
Hint PERSPECTIVE_CORRECTION_HINT|POINT_SMOOTH_HINT|LINE_SMOOTH_HINT|POLYGON_SMOOTH_HINT NICEST; Hint FOG_HINT|GENERATE_MIPMAP_HINT|TEXTURE_COMPRESSION_HINT FASTEST
MapGrid1f 3 s s; MapGrid2f 2 s s 3 s s; Map1f MAP1_VERTEX_3|MAP1_COLOR_4 0.1 1 4 3 v; Map2f MAP2_VERTEX_3|MAP2_NORMAL 0 1 3 2 0.5 1 6 3 v
PixelTransferf RED_SCALE|GREEN_SCALE|BLUE_SCALE|ALPHA_SCALE|DEPTH_SCALE r; PixelTransferf RED_BIAS|GREEN_BIAS|BLUE_BIAS|ALPHA_BIAS|DEPTH_BIAS r
PixelTransferi MAP_COLOR|MAP_STENCIL|INDEX_SHIFT|INDEX_OFFSET b; PixelZoom 1|2|-1 1|0.5
PixelMapfv PIXEL_MAP_I_TO_I|PIXEL_MAP_S_TO_S|PIXEL_MAP_I_TO_R|PIXEL_MAP_I_TO_G|PIXEL_MAP_I_TO_B 4 v; PixelMapfv PIXEL_MAP_I_TO_A|PIXEL_MAP_R_TO_R|PIXEL_MAP_G_TO_G|PIXEL_MAP_B_TO_B|PIXEL_MAP_A_TO_A 2 v
PixelStorei UNPACK_ROW_LENGTH|UNPACK_IMAGE_HEIGHT|PACK_ROW_LENGTH|UNPACK_ALIGNMENT|PACK_ALIGNMENT 8|1; PixelStorei UNPACK_SKIP_PIXELS|UNPACK_SKIP_ROWS|UNPACK_SKIP_IMAGES|UNPACK_SWAP_BYTES|UNPACK_LSB_FIRST|PACK_SKIP_ROWS b
TexEnvi TEXTURE_ENV TEXTURE_ENV_MODE COMBINE|ADD|DECAL; TexEnvfv TEXTURE_ENV TEXTURE_ENV_COLOR v; TexEnvf TEXTURE_FILTER_CONTROL TEXTURE_LOD_BIAS s; TexEnvf TEXTURE_ENV RGB_SCALE|ALPHA_SCALE 2
TexEnvi TEXTURE_ENV COMBINE_RGB|COMBINE_ALPHA ADD|INTERPOLATE; TexEnvi TEXTURE_ENV SRC0_RGB|SRC2_ALPHA PRIMARY_COLOR; TexEnvi TEXTURE_ENV OPERAND1_RGB|OPERAND0_ALPHA ONE_MINUS_SRC_ALPHA
DrawBuffer BACK|BACK|FRONT|FRONT_AND_BACK|COLOR_ATTACHMENT0|COLOR_ATTACHMENT1; ReadBuffer BACK|FRONT|COLOR_ATTACHMENT0|COLOR_ATTACHMENT1
PushAttrib ALL_ATTRIB_BITS|TEXTURE_BIT|ENABLE_BIT|CURRENT_BIT|COLOR_BUFFER_BIT|LIGHTING_BIT
PopAttrib
PushClientAttrib CLIENT_VERTEX_ARRAY_BIT|CLIENT_PIXEL_STORE_BIT
PopClientAttrib
BindTexture TEXTURE_2D n|0
BindTexture TEXTURE_2D n|0; TexImage2D TEXTURE_2D 0 RGBA|RGB8|LUMINANCE_ALPHA|INTENSITY|ALPHA|SRGB8|COMPRESSED_RGBA_S3TC_DXT5_EXT 8 8 0 RGBA UNSIGNED_BYTE d|d|0; TexParameteri TEXTURE_2D TEXTURE_MIN_FILTER LINEAR; Enable TEXTURE_2D
TexImage2D TEXTURE_2D 0|1 RGBA 6 6 1 RGB UNSIGNED_BYTE d
TexSubImage2D TEXTURE_2D 0 0 0 4 4 RGBA UNSIGNED_BYTE d; GenerateMipmapEXT TEXTURE_2D
CompressedTexImage2D TEXTURE_2D 0 COMPRESSED_RGB_S3TC_DXT1_EXT 8 8 0 32 d
CopyTexImage2D TEXTURE_2D 0 RGBA|DEPTH_COMPONENT|DEPTH24_STENCIL8 0 0 8 8 0
BindTexture TEXTURE_1D 0|11; TexImage1D TEXTURE_1D 0 RGB 4 0 RGB UNSIGNED_BYTE d; BindTexture TEXTURE_3D 0|12; TexImage3D TEXTURE_3D 0 RGBA 4 4 2 0 RGBA UNSIGNED_BYTE d
BindTexture TEXTURE_CUBE_MAP 0|13; TexImage2D TEXTURE_CUBE_MAP_NEGATIVE_Y 0 RGB 4 4 0 RGB UNSIGNED_BYTE d; BindTexture TEXTURE_RECTANGLE 0|14; TexImage2D TEXTURE_RECTANGLE 0 RGB 5 3 0 RGB UNSIGNED_BYTE d
TexParameteri TEXTURE_2D|TEXTURE_3D TEXTURE_WRAP_S|TEXTURE_WRAP_T|TEXTURE_WRAP_R CLAMP; TexParameteri TEXTURE_2D TEXTURE_MAG_FILTER NEAREST; TexParameterfv TEXTURE_2D TEXTURE_BORDER_COLOR v
TexParameterf TEXTURE_2D TEXTURE_PRIORITY|TEXTURE_MIN_LOD|TEXTURE_MAX_LOD|TEXTURE_LOD_BIAS r; TexParameteri TEXTURE_2D TEXTURE_BASE_LEVEL|TEXTURE_MAX_LEVEL|GENERATE_MIPMAP b; TexParameterf TEXTURE_2D TEXTURE_MAX_ANISOTROPY_EXT 2
TexParameteri TEXTURE_2D DEPTH_TEXTURE_MODE INTENSITY; TexParameteri TEXTURE_2D TEXTURE_COMPARE_MODE COMPARE_R_TO_TEXTURE; TexParameteri TEXTURE_2D TEXTURE_COMPARE_FUNC GEQUAL
DeleteTextures 1 u; GenTextures 1 u
BindBuffer ARRAY_BUFFER n; BufferData ARRAY_BUFFER 256 v STATIC_DRAW|STREAM_DRAW; VertexPointer 2|3 FLOAT 0|12 0|4; EnableClientState VERTEX_ARRAY
BindBuffer ARRAY_BUFFER n|0; ColorPointer 3|4 UNSIGNED_BYTE 0 8; NormalPointer FLOAT 0 4; SecondaryColorPointer 3 FLOAT 0 4; FogCoordPointer FLOAT 8 4; EdgeFlagPointer 2 4; IndexPointer SHORT 0 4
ClientActiveTexture TEXTURE0|TEXTURE1; TexCoordPointer 2 FLOAT 0 16; EnableClientState TEXTURE_COORD_ARRAY|COLOR_ARRAY|INDEX_ARRAY|NORMAL_ARRAY; DisableClientState COLOR_ARRAY|NORMAL_ARRAY
BindBuffer ELEMENT_ARRAY_BUFFER|PIXEL_PACK_BUFFER n|0; BindBuffer PIXEL_UNPACK_BUFFER n|0|0|0|0
MapBuffer ARRAY_BUFFER WRITE_ONLY
UnmapBuffer ARRAY_BUFFER; UnlockArraysEXT
LockArraysEXT b 6
DeleteBuffers 1 u
BindRenderbufferEXT RENDERBUFFER n; RenderbufferStorageEXT RENDERBUFFER RGBA8|RGB8 7 5; BindFramebufferEXT FRAMEBUFFER n; FramebufferRenderbufferEXT FRAMEBUFFER COLOR_ATTACHMENT0 RENDERBUFFER n; Rectf s s s s
BindRenderbufferEXT RENDERBUFFER 9; RenderbufferStorageEXT RENDERBUFFER DEPTH24_STENCIL8 7 5; FramebufferRenderbufferEXT FRAMEBUFFER DEPTH_STENCIL_ATTACHMENT RENDERBUFFER 9; DrawPixels 4 4 DEPTH_STENCIL UNSIGNED_INT_24_8 d
BindFramebufferEXT FRAMEBUFFER n; FramebufferTexture2DEXT FRAMEBUFFER COLOR_ATTACHMENT0 TEXTURE_2D n 0|0|1; Rectf s s s s; BindFramebufferEXT DRAW_FRAMEBUFFER|FRAMEBUFFER 0
BindFramebufferEXT FRAMEBUFFER 8; FramebufferTexture3DEXT FRAMEBUFFER COLOR_ATTACHMENT0 TEXTURE_3D 12 0 1; FramebufferTexture2DEXT FRAMEBUFFER COLOR_ATTACHMENT1 TEXTURE_CUBE_MAP_NEGATIVE_Y 13 0; BindFramebufferEXT FRAMEBUFFER 0
BindFramebufferEXT FRAMEBUFFER 0
DeleteFramebuffersEXT 1 u; DeleteRenderbuffersEXT 1 u
BeginQuery SAMPLES_PASSED n
EndQuery SAMPLES_PASSED
SelectBuffer 8 64; FeedbackBuffer 8 3D 128; RenderMode SELECT|FEEDBACK|RENDER; PushName i
RenderMode RENDER
RenderMode RENDER
)";

constexpr const char* drawing_actions = R"(
Begin TRIANGLES; Color4f r r r r; TexCoord2f r r; Vertex3f s s s; Normal3f s s s; Vertex3f s s s; Materialfv FRONT DIFFUSE v; Color4f r r r r; TexCoord2f r r; Vertex3f s s s; Color3f r r r; End
Color3f r r r; Begin QUADS|LINE_STRIP|POINTS; Vertex2f -1 -1; TexCoord2f 1 0; Vertex2f 1 -1; Vertex2f 1 1; TexCoord2f 0 1; Vertex4f -1 1 s 1.5; End
Color4f r r r r; Rectf s s s s
DrawArrays TRIANGLES 0 6
CallList l
CallLists 2 UNSIGNED_INT c
Clear COLOR_BUFFER_BIT|DEPTH_BUFFER_BIT|STENCIL_BUFFER_BIT|ACCUM_BUFFER_BIT
DrawPixels 4 3 RGBA|DEPTH_COMPONENT|STENCIL_INDEX UNSIGNED_BYTE d
CopyPixels i i 4 4 COLOR; EvalMesh1 LINE 0 3; EvalMesh2 FILL 0 2 0 3
Accum ACCUM|LOAD|MULT|ADD|RETURN s
)";

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) {
    if (!part.empty()) parts.push_back(part);
  }
  return parts;
}

void find_switches(const Type& type, std::vector<GLenum>& switches) {
  if (type.element != nullptr) find_switches(*type.element, switches);
  for (const Field& field : type.fields) {
    for (std::size_t at = 0; field.meaning == As::enable && at < field.type->size; ++at)
      switches.push_back(field.enumerant + at);
    find_switches(*field.type, switches);
  }
}

class RandomProgram {
 public:
  RandomProgram(const std::string& path, unsigned seed) : gl_(path), random_(seed) {
    find_switches(type_of<gl::Attributes>(), switches_);
    for (std::uint32_t place = 0; place < drawables_.size(); ++place) describe(place);
    for (std::uint32_t place = 1; place < contexts_.size(); ++place) create_context(place);
    gl_.write({.function = glXCreateContext});
    make_current(1);
    gl_.thread = 0;
  }

  void frame() {
    for (int action = 0; action < 40; ++action) act();
    const format::DrawableId drawable = drawables_[below(4) == 0 ? 1 : 0];
    gl_.add(format::Swap{drawable});
    gl_.write({.function = glXSwapBuffers, .ends_frame = true});
  }

  void finish() { gl_.finish(); }

 private:
  unsigned below(std::size_t count) { return random_() % count; }
  float real() { return static_cast<float>(below(1000)) / 999; }
  template <typename T>
  const T& one_of(const std::vector<T>& choices) {
    return choices[below(choices.size())];
  }
  GLuint& open_list() { return open_lists_[current_[gl_.thread]]; }
  GLuint later_list() { return open_list() + 1 + below(3); }

  void act() {
    const unsigned dice = below(100);
    if (dice < 50) return run(one_of(state_actions_));
    if (dice < 60) return void(gl_(below(3) == 0 ? glDisable : glEnable, one_of(switches_)));
    if (dice < 85) return run(one_of(drawing_actions_));
    if (dice < 88 || (dice < 93 && open_list() != 0)) return open_or_close_list();
    if (dice < 95) return void(gl_.thread = below(2));
    if (dice < 97) return make_current(gl_.thread);
    if (dice < 98) return draw_from_memory();
    if (dice < 99) return pause_in_primitive();
    rearrange();
  }

  void open_or_close_list() {
    if (std::exchange(open_list(), 0) != 0) return void(gl_(glEndList));
    gl_(glNewList, open_list() = 1 + below(4), below(2) == 0 ? GL_COMPILE : GL_COMPILE_AND_EXECUTE);
    run(one_of(drawing_actions_));
  }

  void draw_from_memory() {
    run("BindBuffer ARRAY_BUFFER 0; VertexPointer 2 FLOAT 0 4096; EnableClientState VERTEX_ARRAY");
    const std::vector<float> positions{-1, -1, real(), -1, 0, real()};
    gl_.add(format::ClientMemory{4096, std::as_bytes(std::span(positions))});
    gl_(glDrawArrays, GL_TRIANGLES, 0, 3);
  }

  // The other thread ends a frame meanwhile.
  void pause_in_primitive() {
    run("Begin TRIANGLES; Vertex2f s s; Color3f r r r; Materialfv FRONT AMBIENT v; Vertex2f s s");
    gl_.thread ^= 1;
    gl_.add(format::Swap{drawables_[0]});
    gl_.write({.function = glXSwapBuffers, .ends_frame = true});
    gl_.thread ^= 1;
    run("Vertex2f s s; End");
  }

  void describe(std::size_t place) {
    const format::DrawableFormat formats[] = {{8, 8, 8, 8, 24, 8, 16},
                                              {5, 6, 5, 0, 16, 0, 0, 4, false, true}};
    gl_.add(format::DescribeDrawable{drawables_[place], 13 + below(4), 12, formats[place]});
  }

  // The last place has objects of its own.
  void create_context(std::size_t place) {
    const bool shares = place + 1 != contexts_.size();
    contexts_[place] = format::ContextId{++last_id_};
    gl_.add(format::CreateContext{contexts_[place], shares ? contexts_[0] : format::ContextId{}});
  }

  void make_current(std::uint32_t thread) {
    const format::ContextId context = one_of(contexts_);
    if (context == current_[thread ^ 1]) return make_current(thread);
    gl_.thread = thread;
    const format::DrawableId draw = drawables_[below(4) == 0 ? 1 : 0];
    gl_.add(format::MakeCurrent{current_[thread] = context, draw,
                                below(4) == 0 ? one_of(drawables_) : draw});
    gl_.write({.function = glXMakeContextCurrent});
  }

  // What is destroyed may be current.
  void rearrange() {
    const std::size_t place = 1 + below(contexts_.size() - 1);
    gl_.add(format::DestroyContext{contexts_[place]});
    create_context(place);
    gl_.add(format::DestroyDrawable{std::exchange(drawables_[1], format::DrawableId{++last_id_})});
    describe(0);
    describe(1);
    gl_.write({.function = glXWaitX});
  }

  template <typename T, typename Make>
  format::Value array_of(std::size_t count, Make make) {
    std::vector<T> elements(count);
    for (T& element : elements) element = make();
    const format::Bytes bytes = std::as_bytes(std::span(elements));
    const auto& kept = arrays_.emplace_back(bytes.begin(), bytes.end());
    return {0, kept.data(), kept.size()};
  }

  double number_for(const std::string& word) {
    if (word == "r") return real();
    if (word == "s") return 2 * real() - 1;
    if (word == "i" || word == "b") return below(word == "i" ? 8 : 2);
    if (word == "n") return 1 + below(3);
    if (word == "l") return later_list();
    const auto enumerant = format::enum_value("GL_" + word);
    if (!enumerant && word.find_first_not_of("-.0123456789") != std::string::npos)
      throw std::logic_error("there is no GL_" + word);
    return enumerant ? *enumerant : std::stod(word);
  }

  format::Value value_for(const format::Parameter& parameter, const std::string& word) {
    const bool is_double = parameter.type == format::Type::float64;
    if (word == "v" && is_double) return array_of<double>(4, [&] { return real(); });
    if (word == "v") return array_of<float>(64, [&] { return real(); });
    if (word == "d") return array_of<std::uint32_t>(512, [&] { return random_(); });
    if (word == "u") return array_of<GLuint>(1, [&] { return 1 + below(3); });
    if (word == "c") return array_of<GLuint>(2, [&] { return later_list(); });
    const double number = number_for(word);
    if (parameter.kind == format::Kind::scalar && parameter.type == format::Type::float32)
      return format::Value::of(static_cast<float>(number));
    return is_double ? format::Value::of(number)
                     : format::Value::of(static_cast<std::int64_t>(number));
  }

  void run(const std::string& action) {
    for (const std::string& text : split(action, ';')) {
      const std::vector<std::string> words = split(text, ' ');
      format::Call call{format::find_function("gl" + words[0]).value()};
      const auto parameters = format::function_info(call).parameters();
      if (words.size() != parameters.size() + 1) throw std::logic_error("cannot call" + text);
      for (std::size_t at = 0; at < parameters.size(); ++at)
        call.arguments[at] = value_for(parameters[at], one_of(split(words[at + 1], '|')));
      gl_.write(call);
      arrays_.clear();
    }
  }

  TraceBuilder gl_;
  std::mt19937 random_;
  const std::vector<std::string> state_actions_ = split(state_actions, '\n');
  const std::vector<std::string> drawing_actions_ = split(drawing_actions, '\n');
  std::vector<GLenum> switches_;
  std::vector<format::ContextId> contexts_{TraceBuilder::context, {}, {}, {}};
  std::vector<format::DrawableId> drawables_{TraceBuilder::window, format::DrawableId{2}};
  std::array<format::ContextId, 2> current_{TraceBuilder::context};
  std::map<format::ContextId, GLuint> open_lists_;
  std::uint32_t last_id_ = 2;
  std::deque<std::vector<std::byte>> arrays_;
};

}  // namespace

void write_random_program(const std::string& path, unsigned seed, int frames) {
  RandomProgram program(path, seed);
  for (int frame = 0; frame < frames; ++frame) program.frame();
  program.finish();
}

}  // namespace glreel::test
