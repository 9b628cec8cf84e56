#include "core/gl/state.h"

template const glreel::Type& glreel::type_of<glreel::gl::State>();
template const glreel::Type& glreel::type_of<glreel::gl::ContextState>();
template const glreel::Type& glreel::type_of<glreel::gl::Attributes>();
template const glreel::Type& glreel::type_of<glreel::gl::ClientAttributes>();
