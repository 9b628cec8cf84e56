// Fragment state as formulas (OpenGL 2.1, tables 3.22 to 3.25 and section 4.1.8).
import {withoutPrefix} from '../text';
import type {ColorState} from '../types';

export interface Combine {
  function: string;
  sources: string[];
  operands: string[];
  scale: number;
}
export interface Environment {
  mode: string;
  color: number[];
  rgb: Combine;
  alpha: Combine;
  lod_bias: number;
}

const word = (name: string): string => withoutPrefix(name).toLowerCase();

function combineText(
  {function: name, sources, operands, scale}: Combine,
  isAlpha: boolean,
): string {
  const [a, b, c] = sources.map((source, at) => {
    const value =
      word(source).replace('_color', '') + (!isAlpha && operands[at].endsWith('ALPHA') ? '.a' : '');
    return operands[at].includes('ONE_MINUS') ? `(1 − ${value})` : value;
  });
  const dot = `4 × dot(${a} − ½, ${b} − ½)`;
  const formulas: Partial<Record<string, string>> = {
    GL_REPLACE: a,
    GL_MODULATE: `${a} × ${b}`,
    GL_ADD: `${a} + ${b}`,
    GL_ADD_SIGNED: `${a} + ${b} − ½`,
    GL_SUBTRACT: `${a} − ${b}`,
    GL_INTERPOLATE: `mix(${b}, ${a}, ${c})`,
    GL_DOT3_RGB: dot,
    GL_DOT3_RGBA: dot,
  };
  const text = formulas[name] ?? `${word(name)}(${a}, ${b}, ${c})`;
  return scale === 1 ? text : `${scale} × (${text})`;
}

/** For colour, and for alpha. `base` is the texture's base format, such as "luminance_alpha". */
export function environmentFormulas(
  {mode, rgb, alpha}: Environment,
  base: string,
): [string, string] {
  if (mode === 'GL_COMBINE') {
    const color = combineText(rgb, false);
    return [color, rgb.function === 'GL_DOT3_RGBA' ? color : combineText(alpha, true)];
  }
  const hasAlpha = base !== 'rgb' && base !== 'luminance',
    product = 'previous × texture';
  const blend = 'mix(previous, constant, texture)',
    sum = 'previous + texture';
  const formulas: Partial<Record<string, [string, string]>> = {
    GL_REPLACE: ['texture', 'texture'],
    GL_DECAL: [hasAlpha ? 'mix(previous, texture, texture.a)' : 'texture', 'previous'],
    GL_BLEND: [blend, base === 'intensity' ? blend : product],
    GL_ADD: [sum, base === 'intensity' ? sum : product],
  };
  const [color, opacity] = formulas[mode] ?? [product, product];
  return [base === 'alpha' ? 'previous' : color, hasAlpha ? opacity : 'previous'];
}

function blendHalf(equation: string, source: string, destination: string): string {
  const term = (side: string, factor: string): string =>
    factor === 'GL_ONE'
      ? side
      : factor === 'GL_ZERO'
        ? '0'
        : `${side} × ${word(factor).replace(/^one_minus_(.*)/, '(1 − $1)')}`;
  const from = term('src', source),
    to = term('dst', destination);
  const formulas: Partial<Record<string, string>> = {
    GL_FUNC_SUBTRACT: `${from} − ${to}`,
    GL_FUNC_REVERSE_SUBTRACT: `${to} − ${from}`,
    GL_MIN: 'min(src, dst)',
    GL_MAX: 'max(src, dst)',
  };
  return formulas[equation] ?? `${from} + ${to}`;
}

/** How a fragment's colour gets into the buffer. */
export function blendFormula(color: ColorState): string {
  const rgb = blendHalf(color.blend_equation_rgb, color.blend_src_rgb, color.blend_dst_rgb);
  const alpha = blendHalf(color.blend_equation_alpha, color.blend_src_alpha, color.blend_dst_alpha);
  const masked = color.write_mask.map((writes, at) => (writes ? '' : 'RGBA'[at])).join('');
  const blended = alpha === rgb ? rgb : `${rgb}; alpha: ${alpha}`;
  const text = color.color_logic_op
    ? `logic op ${withoutPrefix(color.logic_op)}`
    : color.blend
      ? blended
      : 'src';
  return masked ? `${text}; ${masked} masked` : text;
}
