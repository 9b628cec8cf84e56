#include "core/texture/environment.h"

#include <utility>

namespace glreel::texture {
namespace {

using raster::CombineFunction;
using raster::Combiner;
using raster::Operand;
using raster::Source;

// What tables 3.22 and 3.23 do to the colour or to the alpha.
enum class Formula : std::uint8_t { previous, texel, product, sum, decal, blend };

struct TextureFunction {
  GLenum mode;
  std::array<Formula, 6> rgb, alpha;  // In the order of BaseFormat.
};

// GL leaves GL_DECAL undefined except for RGB and RGBA. With other formats it does nothing here.
constexpr auto texture_functions = [] {
  using enum Formula;
  return std::to_array<TextureFunction>({
      // alpha, luminance, luminance-alpha, intensity, RGB, RGBA
      {GL_MODULATE,
       {previous, product, product, product, product, product},
       {product, previous, product, product, previous, product}},
      {GL_REPLACE,
       {previous, texel, texel, texel, texel, texel},
       {texel, previous, texel, texel, previous, texel}},
      {GL_DECAL,
       {previous, previous, previous, previous, texel, decal},
       {previous, previous, previous, previous, previous, previous}},
      {GL_BLEND,
       {previous, blend, blend, blend, blend, blend},
       {product, previous, product, blend, previous, product}},
      {GL_ADD,
       {previous, sum, sum, sum, sum, sum},
       {product, previous, product, sum, previous, product}},
  });
}();

Combiner formula_combiner(Formula formula, Source texel) {
  switch (formula) {
    case Formula::texel: return {CombineFunction::replace, {texel}};
    case Formula::product: return {CombineFunction::modulate, {texel, Source::previous}};
    case Formula::sum: return {CombineFunction::add, {texel, Source::previous}};
    case Formula::decal:
      return {CombineFunction::interpolate,
              {texel, Source::previous, texel},
              {Operand::color, Operand::color, Operand::alpha}};
    case Formula::blend:
      return {CombineFunction::interpolate, {Source::constant, Source::previous, texel}};
    default: return {};
  }
}

int argument_count(CombineFunction function) {
  if (function == CombineFunction::replace) return 1;
  return function == CombineFunction::interpolate ? 3 : 2;
}

// None if it reads a unit that has no texture.
std::optional<Combiner> to_combiner(const Combine& combine, int unit, unsigned textured_units) {
  Combiner combiner{*to_combine_function(combine.function)};
  combiner.scale_shift = static_cast<std::uint8_t>(combine.scale / 2);
  for (int i = 0; i < argument_count(combiner.function); ++i) {
    combiner.sources[i] = *to_source(combine.sources[i], unit);
    combiner.operands[i] = *to_operand(combine.operands[i]);
    const int read_unit =
        static_cast<int>(combiner.sources[i]) - static_cast<int>(Source::texture0);
    if (read_unit >= 0 && (textured_units >> read_unit & 1) == 0) return std::nullopt;
  }
  return combiner;
}

}  // namespace

std::optional<CombineFunction> to_combine_function(GLenum function) {
  using enum CombineFunction;
  constexpr std::pair<GLenum, CombineFunction> functions[] = {
      {GL_MODULATE, modulate},       {GL_REPLACE, replace},         {GL_ADD, add},
      {GL_ADD_SIGNED, add_signed},   {GL_INTERPOLATE, interpolate}, {GL_SUBTRACT, subtract},
      {GL_DOT3_RGB, dot3_rgb},       {GL_DOT3_RGBA, dot3_rgba},     {GL_DOT3_RGB_EXT, dot3_rgb},
      {GL_DOT3_RGBA_EXT, dot3_rgba},
  };
  for (const auto& [name, value] : functions) {
    if (name == function) return value;
  }
  return std::nullopt;
}

std::optional<Operand> to_operand(GLenum operand) {
  if (operand < GL_SRC_COLOR || operand > GL_ONE_MINUS_SRC_ALPHA) return std::nullopt;
  return static_cast<Operand>(operand - GL_SRC_COLOR);
}

std::optional<Source> to_source(GLenum source, int unit) {
  switch (source) {
    case GL_PREVIOUS: return Source::previous;
    case GL_PRIMARY_COLOR: return Source::primary;
    case GL_CONSTANT: return Source::constant;
    case GL_TEXTURE: return raster::texture_source(unit);
    default:
      if (source < GL_TEXTURE0 || source >= GL_TEXTURE0 + raster::texture_units)
        return std::nullopt;
      return raster::texture_source(static_cast<int>(source - GL_TEXTURE0));
  }
}

Combiners to_combiners(const Environment& environment, int unit, BaseFormat base,
                       unsigned textured_units) {
  for (const TextureFunction& function : texture_functions) {
    if (function.mode != environment.mode) continue;
    const Source texel = raster::texture_source(unit);
    const auto column = static_cast<std::size_t>(base);
    return {formula_combiner(function.rgb[column], texel),
            formula_combiner(function.alpha[column], texel)};
  }
  auto rgb = to_combiner(environment.rgb, unit, textured_units);
  if (!rgb) return {};
  // EXT_texture_env_dot3, unlike the ARB extension, ignores the scale.
  const GLenum function = environment.rgb.function;
  if (function == GL_DOT3_RGB_EXT || function == GL_DOT3_RGBA_EXT) rgb->scale_shift = 0;
  if (rgb->function == CombineFunction::dot3_rgba) return {*rgb, {}};
  const auto alpha = to_combiner(environment.alpha, unit, textured_units);
  return alpha ? Combiners{*rgb, *alpha} : Combiners{};
}

}  // namespace glreel::texture
