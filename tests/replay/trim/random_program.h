// A trace of a program that does everything at random, on several threads, contexts and drawables.
// Between them, its seeds change every piece of state. Many of its calls are errors.
#pragma once

#include <string>

namespace glreel::test {

void write_random_program(const std::string& path, unsigned seed, int frames);

}  // namespace glreel::test
