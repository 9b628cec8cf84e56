// OpenGL's types and enumerants. Only the header is used: nothing here links a GL library.
#pragma once

#include <GL/gl.h>
#include <GL/glext.h>
