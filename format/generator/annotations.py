"""What gl.xml does not say. Patterns are regular expressions that must match a whole name."""

from dataclasses import dataclass

from .model import Length

TYPES = {
    "none": "void",
    "int8": "GLbyte",
    "uint8": "GLubyte",
    "int16": "GLshort",
    "uint16": "GLushort GLhalfNV",
    "int32": "GLint GLsizei GLfixed GLclampx int Bool EGLint",
    "uint32": "GLuint GLhandleARB unsigned EGLBoolean EGLenum",
    "int64": "GLint64 GLint64EXT int64_t",
    "uint64": "GLuint64 GLuint64EXT",
    "intptr": "GLintptr GLintptrARB GLsizeiptr GLsizeiptrARB GLvdpauSurfaceNV XID EGLAttrib",
    "float32": "GLfloat GLclampf",
    "float64": "GLdouble GLclampd",
    "boolean": "GLboolean",
    "enumerant": "GLenum",
    "bitfield": "GLbitfield",
    "character": "GLchar GLcharARB char",
}  # Any other type is a pointer in disguise, such as GLsync.

# gl.xml keeps these apart for the sake of the GLX protocol, or of the core profile's stricter rule.
ALIASES = {name + "EXT": name for name in [
    "glAreTexturesResident", "glBindFramebuffer", "glBindRenderbuffer", "glDeleteTextures",
    "glGenTextures", "glIsTexture"]}

OBJECT_KINDS = {
    "texture": "texture", "buffer": "buffer", "display list": "list", "query": "query",
    "framebuffer": "framebuffer", "renderbuffer": "renderbuffer", "program": "program",
    "shader": "shader", "sampler": "sampler", "vertex array": "vertex_array", "sync": "sync",
    "program pipeline": "program_pipeline", "transform feedback": "transform_feedback",
}

# By "command.parameter", where gl.xml gives no class.
OBJECTS = {
    r"gl(NewList|CallList|DeleteLists|IsList)\.list|glGenLists\.result|glListBase\.base": "list",
    r"glXUseXFont\.list": "list",
}

DRAWS = (r"gl(Multi(Mode)?)?Draw(Range)?(Arrays|Element|TransformFeedback|Pixels|Tex|Mesh).*"
         r"|gl(End|CallLists?|Clear|ClearBuffer(iv|uiv|fv|fi)|ClearNamedFramebuffer.*|Bitmap"
         r"|CopyPixels|Accum|Rect[sifd]v?|EvalMesh[12]|Blit(Named)?Framebuffer.*)")


@dataclass(frozen=True)
class Pointer:
    """How to record the pointers that match `pattern`, as "command.parameter"."""

    pattern: str
    kind: str
    length: Length = Length()
    buffer: str = "none"


def rule(name: str, *operands: str, factor: int = 1) -> Length:
    return Length(name, operands, factor)


def image(pattern: str, *size: str) -> Pointer:
    return Pointer(pattern, "image", rule("image", "format", "type", *size), "pixel_unpack")


# The first entry that matches, and whose operands the command has, is taken.
POINTERS = [
    Pointer(r"gl(?!Get)\w*Pointer\w*\.pointer|glInterleavedArrays\.pointer", "address",
            buffer="array"),
    Pointer(r"gl(Feedback|Select)Buffer\w*\.buffer|\w*\.(indirect|userParam|ptr)", "address"),
    Pointer(r"gl(Readn?Pixels|Getn?(Compressed)?(Multi)?Tex(ture)?(Sub)?Image)\w*\."
            r"(pixels|data|img)|glGetn?(PolygonStipple|PixelMap)\w*\.(mask|pattern|values)",
            "address", buffer="pixel_pack"),
    Pointer(r"glMulti(Mode)?DrawElements\w*\.indices", "addresses", rule("count", "drawcount"),
            "element_array"),
    Pointer(r"glMulti(Mode)?DrawElements\w*\.indices", "addresses", rule("count", "primcount"),
            "element_array"),
    Pointer(r"glMultiDraw\w*\.(first|count|basevertex)", "array", rule("count", "drawcount")),
    Pointer(r"glMultiDraw\w*\.(first|count|basevertex)", "array", rule("count", "primcount")),
    Pointer(r"glDraw(Range)?Elements\w*\.indices", "array", rule("typed", "count", "type"),
            "element_array"),
    Pointer(r"glCallLists\.lists", "array", rule("typed", "n", "type")),
    Pointer(r"glCompressed\w*\.(data|bits|pixels)", "array", rule("count", "imageSize"),
            "pixel_unpack"),
    Pointer(r"glPixelMap\w*\.values", "array", rule("count", "mapsize"), "pixel_unpack"),
    Pointer(r"glClear\w*(Data|Image)\w*\.data", "array", rule("pixel", "format", "type")),
    Pointer(r"glBitmap\.bitmap", "image", rule("bitmap", "width", "height"), "pixel_unpack"),
    Pointer(r"glPolygonStipple\.mask", "image", rule("stipple"), "pixel_unpack"),
    image(r"\w*\.pixels", "width", "height", "depth"),
    image(r"\w*\.pixels|glConvolutionFilter2D\w*\.image", "width", "height"),
    image(r"\w*\.pixels|gl(ColorTable|ConvolutionFilter1D|SeparableFilter2D)\w*\.(table|image|row)",
          "width"),
    image(r"glSeparableFilter2D\w*\.column", "height"),
    image(r"glColorSubTable\w*\.data", "count"),
    Pointer(r"glNamedBuffer(Sub)?(Data|Storage)\w*\.data", "array", rule("count", "size")),
    Pointer(r"glMap1[fd]\.points", "array", rule("map1", "target", "stride", "order")),
    Pointer(r"glMap2[fd]\.points", "array",
            rule("map2", "target", "ustride", "uorder", "vstride", "vorder")),
    Pointer(r"glClear(Buffer|NamedFramebuffer)\w*v\.value", "array", rule("clear", "buffer")),
    Pointer(r"gl(Viewport|Scissor)Arrayv\w*\.v", "array", rule("count", "count", factor=4)),
    Pointer(r"glDepthRangeArray\w*\.v", "array", rule("count", "count", factor=2)),
    Pointer(r"glInvalidateNamed\w*\.attachments", "array", rule("count", "numAttachments")),
    Pointer(r"glNamedFramebufferDrawBuffers\.bufs", "array", rule("count", "n")),
    Pointer(r"glVertexArrayVertexBuffers\.\w*", "array", rule("count", "count")),
    Pointer(r"glSpecializeShader\w*\.pConstant\w*", "array",
            rule("count", "numSpecializationConstants")),
    Pointer(r"glGetActiveUniformsiv\.params|glGetUniformIndices\.uniformIndices", "array",
            rule("count", "uniformCount")),
    Pointer(r"glGetUniformIndices\.uniformNames", "strings", rule("count", "uniformCount")),
    Pointer(r"glGet(Boolean|Integer|Integer64|Float|Double)(i_v|Indexedv)\w*\.data", "array",
            rule("pname", "target")),
    Pointer(r"glGetStringi?\.result", "string", rule("terminated")),
    Pointer(r"glProgramStringARB\.string", "string", rule("count", "len")),
    Pointer(r"glXChooseVisual\.attribList", "array", rule("visual_attributes")),
    Pointer(r"(glX|egl)\w*\.attrib_list", "array", rule("attributes")),
    Pointer(r"(glX|egl)\w*\.(value|major|minor|num_config|nelements)", "array", rule("constant")),
    Pointer(r"egl\w*\.rects", "array", rule("count", "n_rects", factor=4)),
]
