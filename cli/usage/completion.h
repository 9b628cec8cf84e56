// What a word of a command line could become. The scripts in shells/ ask this of
// `glreel --complete`, so they know no subcommand or option themselves.
#pragma once

#include "cli/usage/syntax.h"

namespace glreel::cli {

// `words` follow "glreel", and the last is the one being typed. The answer's first line is one of:
//
//   words               Each further line is a word, a tab, and what the word means.
//   files [ENDING...]   A file, with one of these endings if any is given.
//   folders
//   program N           The words from the Nth on, counting from 1, are another command line.
//
// If the last word is --option=value, the answer is for the value.
std::string completions(const std::vector<Command>& commands, Words words);

}  // namespace glreel::cli
