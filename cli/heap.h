// How the glreel program sets up its memory allocator.
#pragma once

namespace glreel::cli {

// Asks for huge pages under the start of the heap, where the system grants them on request. Page
// faults would otherwise be most of the time that loading a checkpoint takes. Call it first.
void prefer_huge_pages();
// For a command that loads checkpoints on other threads, which would get heaps of small pages. Call
// it before they start.
void share_heap_among_threads();

}  // namespace glreel::cli
