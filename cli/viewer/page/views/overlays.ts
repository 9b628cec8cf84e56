// What is laid over the framebuffer: the outline of a draw, and maps of the frame so far.
import {type Child, el, swatch} from '../dom';
import {cssColor, paint, type Picture, rgba, texelAt, texelsOf} from '../pixels';
import {counted, fixed, grouped} from '../text';
import {link, openTexture} from '../widgets/controls';
import type {Point, Stroke} from '../widgets/image_view';

/** `draws` has a call and a texture for each draw, in a map of textures only. */
export type MapAnswer = Picture & {draws?: [number, number | null][]};

export interface Overlay {
  layer: HTMLCanvasElement;
  legend: Child;
  describe: (x: number, y: number) => string;
}

const rejected = 1,
  written = 2;

/** The sides between pixels that have the value and those that do not, joined into long lines. */
function borderOf(mask: Picture, value: number): Path2D {
  const {width, height} = mask,
    texels = texelsOf(mask),
    path = new Path2D();
  const downFrom = new Int32Array(width + 1).fill(-1);
  for (let y = 0; y <= height; y++) {
    const row = (height - 1 - y) * width;
    let alongFrom = -1,
      left = false;
    for (let x = 0; x <= width; x++) {
      const inside = y < height && x < width && texels[row + x] === value;
      const above = y > 0 && x < width && texels[row + width + x] === value;
      if (inside !== above) {
        if (alongFrom < 0) alongFrom = x;
      } else if (alongFrom >= 0) {
        path.moveTo(alongFrom, y);
        path.lineTo(x, y);
        alongFrom = -1;
      }
      if (inside !== left) {
        if (downFrom[x] < 0) downFrom[x] = y;
      } else if (downFrom[x] >= 0) {
        path.moveTo(x, downFrom[x]);
        path.lineTo(x, y);
        downFrom[x] = -1;
      }
      left = inside;
    }
  }
  return path;
}

function key(color: string, label: Child): HTMLElement {
  return el('span', 'key', swatch(color), label);
}

export function outlineOf(coverage: Picture): {strokes: Stroke[]; legend: Child} {
  const counts = [0, 0, 0],
    colors = ['', '#35d6ff', '#ff3df0'];
  for (const value of texelsOf(coverage)) counts[value]++;
  return {
    strokes: [rejected, written]
      .filter(value => counts[value] > 0)
      .map(value => ({path: borderOf(coverage, value), color: colors[value], width: value})),
    legend:
      counts[written] + counts[rejected] === 0
        ? 'The call rasterizes nothing'
        : [
            key(colors[written], `${counted(counts[written], 'pixel')} written`),
            counts[rejected] > 0 && key(colors[rejected], `${grouped(counts[rejected])} rejected`),
          ],
  };
}

export function triangleOf(corners: Point[]): Stroke[] {
  const path = new Path2D();
  for (const corner of corners) path.lineTo(...corner);
  path.closePath();
  return [
    {path, color: '#000', width: 4},
    {path, color: '#ffe14d', width: 2},
  ];
}

function overdraw(map: Picture): Overlay {
  const ramp = [
    [0, 0, 4],
    [40, 20, 100],
    [104, 28, 129],
    [168, 50, 125],
    [224, 76, 103],
    [250, 127, 94],
    [254, 183, 126],
    [252, 232, 170],
    [255, 255, 255],
  ].map(([red, green, blue]) => rgba(red, green, blue, 235));
  const texels = texelsOf(map),
    most = texels.reduce((sofar, texel) => Math.max(sofar, texel & 0xffff), 0);
  const mean = texels.reduce((sum, texel) => sum + (texel & 0xffff), 0) / texels.length;
  const step = Math.max(Math.ceil(most / (ramp.length - 1)), 1),
    shown = Math.ceil(most / step) + 1;
  return {
    layer: paint(map, texel => ramp[Math.ceil((texel & 0xffff) / step)]),
    legend: [
      el('span', '', `Fragments: ${fixed(mean, 2)} a pixel`),
      ramp
        .slice(0, shown)
        .map((color, at) =>
          key(cssColor(color).slice(0, 7), step > 1 && at > 0 ? `≤${at * step}` : at * step),
        ),
    ],
    describe: (x, y) =>
      `${counted(texelAt(map, x, y) & 0xffff, 'fragment')}, ${texelAt(map, x, y) >>> 16} written`,
  };
}

function hue(degrees: number, lightness: number, alpha: number): number {
  const [red, green, blue] = [0, 8, 4].map(offset => {
    const turn = (offset + degrees / 30) % 12,
      chroma = 0.85 * Math.min(lightness, 1 - lightness);
    return Math.round(255 * (lightness - chroma * Math.max(-1, Math.min(turn - 3, 9 - turn, 1))));
  });
  return rgba(red, green, blue, alpha);
}

const untextured = rgba(0, 0, 0, 170);

function levels(map: Picture): Overlay {
  const bits = new Uint32Array(1),
    float = new Float32Array(bits.buffer),
    used = new Set<number>();
  const levelOf = (texel: number): number => {
    bits[0] = texel;
    return float[0];
  };
  const colors = Array.from({length: 14}, (_, level) =>
    hue((580 - level * 50) % 360, level < 7 ? 0.52 : 0.75, 170),
  );
  const layer = paint(map, texel => {
    const level = Math.round(levelOf(texel));
    if (!(level >= 0)) return untextured;
    used.add(level);
    return colors[Math.min(level, colors.length - 1)];
  });
  return {
    layer,
    legend: [
      el('span', '', 'Nearest level of the first texture:'),
      used.size === 0 && 'none is sampled',
      colors.map((color, level) => used.has(level) && key(cssColor(color).slice(0, 7), level)),
    ],
    describe: (x, y) => {
      const level = levelOf(texelAt(map, x, y));
      return level >= 0 ? `level ${fixed(level, 2)}` : 'no texture';
    },
  };
}

function textures(map: MapAnswer): Overlay {
  const draws = map.draws ?? [],
    mostKeys = 10,
    areas = new Map<number, number>();
  const colorOf = (name: number): number =>
    hue((name * 137.508) % 360, 0.42 + (name % 3) * 0.12, 190);
  const colors = [
    untextured,
    ...draws.map(([, name]) => (name === null ? untextured : colorOf(name))),
  ];
  const drawAreas = new Uint32Array(colors.length);
  for (const texel of texelsOf(map)) drawAreas[texel]++;
  draws.forEach(([, name], at) => {
    if (name !== null && drawAreas[at + 1] > 0)
      areas.set(name, (areas.get(name) ?? 0) + drawAreas[at + 1]);
  });
  const names = [...areas].sort((one, other) => other[1] - one[1]).map(([name]) => name);
  return {
    layer: paint(map, texel => colors[texel]),
    legend: [
      el('span', '', `${counted(names.length, 'texture')} in view`),
      names
        .slice(0, mostKeys)
        .map(name => key(cssColor(colorOf(name)).slice(0, 7), link(name, openTexture(name)))),
      names.length > mostKeys && '…',
    ],
    describe: (x, y) => {
      if (texelAt(map, x, y) === 0) return 'not drawn';
      const [call, name] = draws[texelAt(map, x, y) - 1];
      return `${name === null ? 'no texture' : `texture ${name}`}, by call ${call}`;
    },
  };
}

export function overlayOf(kind: string, map: MapAnswer): Overlay {
  return kind === 'overdraw' ? overdraw(map) : kind === 'level' ? levels(map) : textures(map);
}
