// One texture: an image of it, its levels and parameters, and its history.
import {Loader, question} from '../api';
import {badge, button, type Child, el, facts, fill, set, table} from '../dom';
import {type Look, lookAt, paint, type Picture, texelsOf} from '../pixels';
import {adjust, route} from '../route';
import {here} from '../session';
import {sizeText, valueText, withoutPrefix} from '../text';
import type {TextureLevel, TextureReport} from '../types';
import {callLink, choice, link, toggle} from '../widgets/controls';
import {ImageView, type Point} from '../widgets/image_view';
import {rangeLegend, valueReadout} from './framebuffer';
import {faces} from './pixel_history';
import {TextureHistory} from './texture_history';

type Texels = Picture & {base_format: string};

const faceOf = (level: TextureLevel): number => Math.max(faces.indexOf(level.face ?? ''), 0);

/** The route's texel is "x,y,z" as glTexSubImage counts: a border is at -1. */
function pickedTexel(): number[] | undefined {
  return /^-?\d+,-?\d+,-?\d+$/.test(route.texel) ? route.texel.split(',').map(Number) : undefined;
}

function chosenLevel({levels, parameters}: TextureReport): TextureLevel | undefined {
  const number = route.level >= 0 ? route.level : parameters.base_level;
  return (
    levels.find(level => level.level === number && faceOf(level) === route.face) ??
    levels.find(level => faceOf(level) === route.face) ??
    levels[0]
  );
}

function levelsTable({levels, target}: TextureReport, shown: TextureLevel): HTMLElement {
  const ofFace = levels.filter(level => level.face === shown.face);
  const axes = target === 'GL_TEXTURE_3D' ? 3 : target === 'GL_TEXTURE_1D' ? 1 : 2;
  const element = table(
    ['level', 'size', 'format', 'memory', 'written'],
    ofFace.map(level => [
      level.level,
      [level.width, level.height, level.depth].slice(0, axes).join('×') +
        (level.border ? ' with border' : ''),
      withoutPrefix(level.internal_format),
      sizeText(level.bytes),
      level.filled ? callLink(level.last_write) : badge('unfilled', 'warning'),
    ]),
    'clickable #levels',
  );
  [...element.tBodies[0].rows].forEach((row, at) => {
    row.classList.toggle('chosen', ofFace[at] === shown);
    row.onclick = () => {
      adjust({level: ofFace[at].level, texel: ''});
    };
  });
  return element;
}

function faceButtons({levels}: TextureReport, shown: TextureLevel): Child {
  return (
    shown.face !== null &&
    el(
      'div',
      'choice #faces',
      faces.map((name, face) =>
        set(
          button(name, '', () => {
            adjust({face, texel: ''});
          }),
          {
            ariaPressed: String(name === shown.face),
            disabled: !levels.some(level => level.face === name),
          },
        ),
      ),
    )
  );
}

function describeTexture(report: TextureReport, level?: TextureLevel): Child {
  const {incomplete_because: fault, initial} = report;
  return [
    fault !== null && el('p', 'problem', el('b', '', 'Incomplete: '), fault),
    facts(
      ['target', report.target],
      ['memory', sizeText(report.bytes)],
      fault === null && ['complete', 'yes'],
      report.deleted && ['deleted', 'yes, but still bound'],
      [
        'bound to',
        report.bound_to.length === 0
          ? 'no unit'
          : report.bound_to.map(({unit, enabled, context}) =>
              badge(
                `unit ${unit}`,
                enabled ? 'good' : '',
                `${enabled ? 'Enabled' : 'Not enabled'}, in context ${context}`,
              ),
            ),
      ],
    ),
    level && [el('h3', '', 'Levels'), faceButtons(report, level), levelsTable(report, level)],
    el('h3', '', 'Parameters'),
    facts(
      ...Object.entries(report.parameters).map(([name, value]): [string, Child] => [
        name,
        el('code', valueText(value) === valueText(initial[name]) ? 'muted' : '', valueText(value)),
      ]),
    ),
  ];
}

export class TextureView {
  readonly image = new ImageView();
  private readonly title = el('h2', '#texture-title');
  private readonly details = el('aside', 'side scroll #texture-details');
  private readonly history = new TextureHistory();
  private readonly slider = set(el('input', '#slice'), {
    type: 'range',
    min: '0',
    ariaLabel: 'Slice',
  });
  private readonly sliceLabel = el('span');
  private readonly slices = el('span', 'labelled', this.sliceLabel, this.slider);
  private readonly channels = choice(
    'channel',
    ['rgba', 'rgb', 'r', 'g', 'b', 'a'].map(name => [name, name.toUpperCase()]),
  );
  private readonly stencilChoice = el('div', 'choice');
  private readonly legend = el('span', 'legend');
  private readonly readout = el('span', 'readout #texel-readout');
  readonly element = el(
    'div',
    'view #texture',
    el(
      'div',
      'toolbar',
      link('‹ All', {texture: ''}, 'back'),
      this.title,
      this.channels,
      this.stencilChoice,
      toggle('flip', 'Flip', 'Show row 0 at the top'),
      this.slices,
      el('span', 'gap'),
      this.image.zoomControls(),
      this.image.saveButton(() => `texture-${route.texture}.png`),
    ),
    el(
      'div',
      'columns',
      el(
        'div',
        'view',
        this.image.element,
        el('div', 'status', this.legend, el('span', 'gap'), this.readout),
        this.history.element,
      ),
      this.details,
    ),
  );

  private readonly reports = new Loader<TextureReport>(this.details, message => {
    this.showNothing(message);
  });
  private readonly images = new Loader<Texels>(this.image.element);
  private report?: {url: string; value: TextureReport};
  private shown?: {texels: Texels; level: TextureLevel; slice: number; border: number[]};
  private painted?: {key: string; canvas: HTMLCanvasElement; look: Look};
  private described?: TextureLevel | TextureReport;
  private hovered?: Point;
  private opened = '';

  constructor() {
    this.image.element.classList.add('translucent');
    this.slider.oninput = () => {
      adjust({slice: this.slider.valueAsNumber, texel: ''});
    };
    this.image.onPick = point => {
      adjust({texel: this.texelOf(point).join(','), slice: this.shown?.slice ?? 0});
    };
    this.image.onHover = point => {
      this.hovered = point;
      this.showReadout();
    };
  }

  update(): void {
    const url = question('texture', {...here(), texture: route.texture});
    this.title.textContent = `Texture ${route.texture}`;
    this.reports.want(url, value => {
      this.report = {url, value};
      this.update();
    });
    if (this.report?.url === url) this.showReport(this.report.value);
  }

  private showNothing(message: string): void {
    this.report = this.shown = this.described = undefined;
    this.images.forget();
    this.image.show({layers: []}, message);
    for (const part of [this.details, this.legend, this.readout]) fill(part);
    if (/^\d+/.test(route.texture)) this.history.update(parseInt(route.texture));
  }

  private showReport(report: TextureReport): void {
    const level = chosenLevel(report);
    if (this.described !== (level ?? report)) fill(this.details, describeTexture(report, level));
    this.described = level ?? report;
    this.history.update(report.name, report);
    this.slices.hidden = report.target !== 'GL_TEXTURE_3D' || !level;
    if (level) {
      this.wantImage(report, level);
    } else {
      this.shown = undefined;
      this.images.forget();
      this.image.show({layers: []}, 'It has no image at this call.');
      for (const part of [this.legend, this.readout]) fill(part);
    }
  }

  private wantImage({target}: TextureReport, level: TextureLevel): void {
    const border = [
      level.border,
      target === 'GL_TEXTURE_1D' ? 0 : level.border,
      target === 'GL_TEXTURE_3D' ? level.border : 0,
    ];
    const picked = pickedTexel();
    const slice = Math.max(
      Math.min(picked ? picked[2] + border[2] : route.slice, level.depth - 1),
      0,
    );
    set(this.slider, {max: String(level.depth - 1), value: String(slice)});
    this.sliceLabel.textContent = `Slice ${slice - border[2]}`;
    const opened = `${route.texture} ${level.level}`;
    this.images.want(
      question('texels', {
        ...here(),
        texture: route.texture,
        level: level.level,
        face: faceOf(level),
        slice,
      }),
      texels => {
        this.shown = {texels, level, slice, border};
        this.painted = undefined;
        if (opened !== this.opened) this.image.camera.zoom = undefined;
        this.opened = opened;
        this.draw();
      },
    );
    this.draw();
  }

  /** From a place in the view to a texel's numbers, and back. */
  private texelOf([x, y]: Point): number[] {
    const {texels, border, slice} = this.shown ?? {
      texels: {height: 0},
      border: [0, 0, 0],
      slice: 0,
    };
    return [x - border[0], (route.flip ? y : texels.height - 1 - y) - border[1], slice - border[2]];
  }

  private placeOf([x, y]: number[]): Point | undefined {
    if (!this.shown) return undefined;
    const {
        texels: {width, height},
        border,
      } = this.shown,
      column = x + border[0],
      row = y + border[1];
    if (column < 0 || row < 0 || column >= width || row >= height) return undefined;
    return [column, route.flip ? row : height - 1 - row];
  }

  private valueAt(texels: Texels, [x, y]: Point): number {
    return texelsOf(texels)[(route.flip ? y : texels.height - 1 - y) * texels.width + x];
  }

  private draw(): void {
    if (!this.shown) return;
    const {texels, level} = this.shown,
      parts = texels.base_format.split('_');
    const isDepth = parts.includes('depth') || parts.includes('stencil');
    const channel = !isDepth || parts.includes(route.channel) ? route.channel : parts[0];
    this.channels.hidden = isDepth;
    fill(
      this.stencilChoice,
      isDepth &&
        parts.map(part =>
          set(
            button(part, '', () => {
              adjust({channel: part});
            }),
            {ariaPressed: String(part === channel)},
          ),
        ),
    );
    const key = `${channel} ${String(route.flip)}`;
    if (this.painted?.key !== key) {
      const look = lookAt(texels, isDepth || !/depth|stencil/.test(channel) ? channel : 'rgba');
      this.painted = {key, look, canvas: paint(texels, look.shade, undefined, route.flip)};
    }
    const {look, canvas} = this.painted,
      picked = pickedTexel();
    this.image.show({
      layers: [canvas],
      marker: picked && this.placeOf(picked),
      values: (x, y) => look.describe(this.valueAt(texels, [x, y])),
    });
    this.image.canvas.dataset.shows = `${this.opened} ${channel}`;
    fill(
      this.legend,
      el(
        'span',
        'muted',
        `Level ${level.level}${level.face ? ` ${level.face}` : ''}, ${texels.width}×${texels.height}`,
      ),
      rangeLegend(look),
    );
    this.showReadout();
  }

  private showReadout(): void {
    const picked = pickedTexel(),
      point = this.hovered ?? (picked && this.placeOf(picked));
    const texels = this.shown?.texels,
      look = this.painted?.look;
    fill(
      this.readout,
      point && texels && look && point[0] < texels.width && point[1] < texels.height
        ? [
            el('span', 'muted', this.texelOf(point).slice(0, 2).join(', ')),
            valueReadout(look, this.valueAt(texels, point)),
          ]
        : el('span', 'muted', 'Zoom in to read texels'),
    );
  }
}
