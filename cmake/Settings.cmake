# Build options, and the compiler settings that every part shares.
option(GLREEL_TESTS "Build the tests and the sample programs" ON)
option(GLREEL_WERROR "Treat compiler warnings as errors" OFF)
option(GLREEL_CAPTURE_32 "Also build the capture library for 32-bit x86 programs" OFF)
option(GLREEL_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(GLREEL_FUZZ "Build tests/fuzz with libFuzzer, which needs Clang" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

# The build folder is laid out like an installation, so one relative path finds the libraries.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/glreel)
set(GLREEL_GENERATED_DIR ${PROJECT_BINARY_DIR}/generated)

# A fused multiply-add rounds once where other processors round twice, which would change pixels.
add_compile_options(-ffp-contract=off -fno-math-errno)
add_compile_options(-Wall -Wextra $<$<CXX_COMPILER_ID:GNU>:-Wshadow=local>
                    -Wno-missing-field-initializers)
if(GLREEL_WERROR)
  add_compile_options(-Werror)
endif()
if(GLREEL_SANITIZE)
  add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g1 -O1)
  add_link_options(-fsanitize=address,undefined)
endif()
if(GLREEL_FUZZ)
  # One SIMD target is enough: they are the same code, and each takes minutes to instrument.
  add_compile_definitions(GLREEL_ONE_SIMD_TARGET)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
