// The server's images, which are 32-bit texels with row 0 at the bottom, and how they are shown.
import type {WithData} from './api';
import {contextOf, el, set} from './dom';
import {depthMax, depthText} from './text';

export type Picture = WithData<{width: number; height: number}>;
/** From a stored texel to a shown one. Both have red in the low byte. */
export type Shade = (texel: number) => number;

export function texelsOf({data, width, height}: Picture): Uint32Array {
  return new Uint32Array(data.buffer, data.byteOffset, width * height);
}

/** With y from the top, as it is shown. */
export function texelAt(picture: Picture, x: number, y: number): number {
  return texelsOf(picture)[(picture.height - 1 - y) * picture.width + x];
}

export function rgba(red: number, green: number, blue: number, alpha = 255): number {
  return red | (green << 8) | (blue << 16) | (alpha << 24);
}

export function cssColor(texel: number): string {
  return (
    '#' +
    bytesOf(texel)
      .map(byte => byte.toString(16).padStart(2, '0'))
      .join('')
  );
}

export function bytesOf(texel: number): number[] {
  return [0, 8, 16, 24].map(shift => (texel >>> shift) & 255);
}

const grey = (level: number): number => (level * 0x10101) | 0xff000000;
export const asStored: Shade = texel => texel;
export const opaque: Shade = texel => texel | 0xff000000;

/** Onto a new canvas, or one to use again. The picture must have pixels. */
export function paint(
  picture: Picture,
  shade: Shade,
  canvas = el('canvas'),
  flip = false,
): HTMLCanvasElement {
  const {width, height} = picture,
    from = texelsOf(picture);
  const image = new ImageData(width, height),
    to = new Uint32Array(image.data.buffer);
  for (let y = 0; y < height; y++) {
    const row = (flip ? y : height - 1 - y) * width;
    to.set(from.subarray(row, row + width), y * width);
  }
  // The usual cases have loops of their own, since a call for each pixel would triple the time.
  if (shade === opaque) for (let at = 0; at < to.length; at++) to[at] |= 0xff000000;
  else if (shade !== asStored) for (let at = 0; at < to.length; at++) to[at] = shade(to[at]);
  if (canvas.width !== width || canvas.height !== height) set(canvas, {width, height});
  contextOf(canvas).putImageData(image, 0, 0);
  return canvas;
}

/** One way to look at an image. */
export interface Look {
  shade: Shade;
  /** A texel's exact value, as a few short lines. */
  describe: (texel: number) => string[];
  /** What black and white stand for, where that depends on the image. */
  range?: [string, string];
}

export function describeColor(texel: number): string[] {
  return bytesOf(texel).map((byte, at) => `${'RGBA'[at]} ${byte}`);
}

// Perspective crowds most depths near 1, so a depth's grey is its rank among a sample of them all.
// Only the far plane is white.
function depthLook(picture: Picture): Look {
  const texels = texelsOf(picture),
    stride = Math.floor(texels.length / 16384) | 1,
    greys = 232;
  const sample = texels.filter((_, at) => at % stride === 0).map(texel => texel & depthMax);
  const depths = [...new Set(sample.filter(depth => depth !== depthMax).sort())];
  const steps = Array.from(
    {length: greys},
    (_, at) => depths[Math.floor((at / greys) * depths.length)] ?? 0,
  );
  const rank = (depth: number): number => {
    let level = 0;
    for (let step = 128; step > 0; step >>= 1) {
      if (level + step < greys && steps[level + step] < depth) level += step;
    }
    return level;
  };
  return {
    shade: texel => grey((texel & depthMax) === depthMax ? 255 : rank(texel & depthMax)),
    describe: texel => [
      depthText(texel & depthMax),
      `0x${(texel & depthMax).toString(16).padStart(6, '0')}`,
    ],
    range: [depthText(depths[0] ?? 0), depthText(depths[depths.length - 1] ?? depthMax)],
  };
}

function stencilLook(picture: Picture): Look {
  const most = texelsOf(picture).reduce((sofar, texel) => Math.max(sofar, texel >>> 24), 1);
  return {
    shade: texel => grey(Math.round(((texel >>> 24) / most) * 255)),
    describe: texel => [String(texel >>> 24)],
    range: ['0', String(most)],
  };
}

/** `channel` is "rgba", "rgb", one of their letters, "depth" or "stencil". */
export function lookAt(picture: Picture, channel: string): Look {
  if (channel === 'depth') return depthLook(picture);
  if (channel === 'stencil') return stencilLook(picture);
  const shift = 8 * ['r', 'g', 'b', 'a'].indexOf(channel);
  if (shift >= 0) return {shade: texel => grey((texel >>> shift) & 255), describe: describeColor};
  return {shade: channel === 'rgb' ? opaque : asStored, describe: describeColor};
}
