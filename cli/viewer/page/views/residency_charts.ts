// The charts of texture memory. Those over time share one axis of frames: a drag zooms it, a double
// click shows it all, and a click goes to the call.
import {beginDrawing, clamp, el, onDrag, onResize} from '../dom';
import {adjust, go, route} from '../route';
import {selectedCall, trace} from '../session';
import {counted, sizeText} from '../text';
import {themeColor} from '../theme';
import type {FrameTraffic, TextureLife, Traffic} from '../types';

const gutter = 84,
  rightMargin = 10,
  axisHeight = 18,
  fittedTimeline = 300,
  tallestTimeline = 16000;

export interface Simulation {
  frames: FrameTraffic[];
  /** Four numbers each: the texture, the first call, the last or -1, the evictor or -1. */
  stays: Float64Array;
  textures: TextureLife[];
}

function begin(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  return Object.assign(beginDrawing(canvas), {
    font: `11px ${themeColor('sans')}`,
    textBaseline: 'middle',
  });
}

function label(
  context: CanvasRenderingContext2D,
  text: string,
  x: number,
  y: number,
  align: CanvasTextAlign,
): void {
  context.fillStyle = themeColor('muted');
  context.textAlign = align;
  context.fillText(text, x, y);
}

/** Lines and sizes at 0, half and `most`. Returns the place of a size. */
function sizeAxis(context: CanvasRenderingContext2D, most: number): (bytes: number) => number {
  const {clientWidth, clientHeight} = context.canvas,
    bottom = clientHeight - axisHeight;
  const place = (bytes: number): number => bottom - (bytes / Math.max(most, 1)) * (bottom - 8);
  for (const bytes of most > 0 ? [0, most / 2, most] : [0]) {
    context.fillStyle = themeColor('line');
    context.fillRect(gutter, Math.round(place(bytes)), clientWidth - gutter - rightMargin, 1);
    label(context, sizeText(bytes), gutter - 8, place(bytes), 'right');
  }
  return place;
}

export class TimeCharts {
  readonly loads = el('canvas', 'chart #loads');
  readonly timeline = el('canvas', 'chart #timeline');
  private simulation?: Simulation;
  /** Textures in the order that they were first drawn with. */
  private rows: number[] = [];
  private range?: [number, number];
  private dragged?: [number, number];

  constructor(private readonly onHover: (text: string) => void) {
    onResize(this.loads, () => {
      this.draw();
    });
    for (const canvas of [this.loads, this.timeline]) {
      canvas.ondblclick = () => {
        this.zoom();
      };
      canvas.onpointermove = event => {
        onHover(canvas === this.loads ? this.describeFrame(event) : this.describeStay(event));
      };
      canvas.onpointerleave = () => {
        this.onHover('');
      };
      onDrag(
        canvas,
        (event, start) => {
          const ends = [this.timeUnder(start), this.timeUnder(event)];
          this.dragged =
            Math.abs(event.clientX - start.clientX) > 4
              ? [Math.min(...ends), Math.max(...ends)]
              : undefined;
          if (this.dragged) this.draw();
        },
        event => {
          if (this.dragged) this.zoom(this.dragged[1] > this.dragged[0] ? this.dragged : undefined);
          else go({call: this.callUnder(event, canvas)});
        },
      );
    }
  }

  show(simulation: Simulation): void {
    const {textures} = simulation;
    if (textures !== this.simulation?.textures) this.range = undefined;
    this.simulation = simulation;
    this.rows = textures
      .flatMap((life, at) => (life.first_draw === null ? [] : [at]))
      .sort((one, other) => (textures[one].first_draw ?? 0) - (textures[other].first_draw ?? 0));
    this.draw();
  }

  draw(): void {
    if (!this.simulation || this.loads.clientWidth === 0) return;
    const count = this.rows.length,
      fitted = count * clamp(Math.floor(fittedTimeline / count), 1, 22);
    const height = route.tall ? Math.max(fitted, count * 14) : Math.min(fitted, 2 * fittedTimeline);
    this.timeline.style.height = `${Math.min(height, tallestTimeline / devicePixelRatio)}px`;
    this.drawLoads(this.simulation);
    this.drawTimeline(this.simulation);
  }

  private zoom(range?: [number, number]): void {
    this.range = range;
    this.dragged = undefined;
    this.draw();
  }

  private get span(): [number, number] {
    return (
      this.range ?? [0, Math.max(trace().info.whole_frames, this.simulation?.frames.length ?? 0, 1)]
    );
  }

  private axis(): (time: number) => number {
    const [from, to] = this.span,
      width = this.loads.clientWidth - gutter - rightMargin;
    return time => gutter + clamp((time - from) / (to - from), 0, 1) * width;
  }

  private timeUnder(event: MouseEvent): number {
    const [from, to] = this.span,
      box = this.loads.getBoundingClientRect();
    return (
      from +
      clamp((event.clientX - box.left - gutter) / (box.width - gutter - rightMargin), 0, 1) *
        (to - from)
    );
  }

  private drawCursor(context: CanvasRenderingContext2D, height: number): void {
    const x = this.axis();
    context.fillStyle = themeColor('text');
    context.fillRect(Math.round(x(trace().timeOf(selectedCall()))), 0, 1, height);
    context.fillStyle = '#8884';
    if (this.dragged)
      context.fillRect(x(this.dragged[0]), 0, x(this.dragged[1]) - x(this.dragged[0]), height);
  }

  private drawLoads({frames}: Simulation): void {
    const context = begin(this.loads),
      x = this.axis(),
      [from, to] = this.span;
    const seen = frames.filter(({frame}) => frame + 1 > from && frame < to);
    const y = sizeAxis(
      context,
      seen.reduce((most, each) => Math.max(most, each.bytes_loaded), 0),
    );
    for (const [color, key] of [
      ['accent', 'bytes_loaded'],
      ['reload', 'bytes_reloaded'],
    ] as const) {
      context.fillStyle = themeColor(color);
      for (const each of seen) {
        const left = x(each.frame),
          width = x(each.frame + 1) - left,
          gap = width > 5 ? 1 : 0;
        context.fillRect(
          left + gap,
          y(each[key]),
          Math.max(width - 2 * gap, 1),
          y(0) - y(each[key]),
        );
      }
    }
    const rough = Math.max((to - from) / 10, 1),
      power = 10 ** Math.floor(Math.log10(rough));
    const step = power * ([1, 2, 5].find(factor => factor * power >= rough) ?? 10);
    label(context, 'frame', gutter - 8, y(0) + 12, 'right');
    for (let frame = Math.ceil(Math.floor(from) / step) * step; frame < to; frame += step) {
      label(context, String(frame), (x(frame) + x(frame + 1)) / 2, y(0) + 12, 'center');
    }
    this.drawCursor(context, y(0));
  }

  private drawTimeline({stays, textures}: Simulation): void {
    const context = begin(this.timeline),
      x = this.axis(),
      [from, to] = this.span;
    const height = this.timeline.clientHeight / this.rows.length,
      gap = height >= 6 ? 1 : 0;
    const rowOf = new Map(this.rows.map((texture, row) => [texture, row]));
    const colors = [themeColor('accent'), themeColor('reload')];
    const stayColor = themeColor('accent-faint');
    let painted = '';
    for (let at = 0; at < stays.length; at += 4) {
      const start = trace().timeOf(stays[at + 1]),
        end = stays[at + 2] < 0 ? Infinity : trace().timeOf(stays[at + 2]);
      if (end < from || start > to) continue;
      const isReload = stays[at - 4] === stays[at] && stays[at - 1] >= 0;
      const left = Math.round(x(start)),
        width = Math.max(Math.round(x(end)) - left, 1);
      // Many stays may fall on one pixel.
      if (painted === (painted = `${stays[at]} ${left} ${width} ${String(isReload)}`)) continue;
      const top = (rowOf.get(stays[at]) ?? 0) * height + gap,
        thickness = Math.max(height - 2 * gap, 1);
      context.fillStyle = stayColor;
      context.fillRect(left, top, width, thickness);
      context.fillStyle = colors[Number(isReload)];
      if (start >= from) context.fillRect(left, top, Math.min(width, 3), thickness);
    }
    const every = Math.ceil(14 / height);
    this.rows.forEach((texture, row) => {
      if (row % every === Math.floor(every / 2) && row + every / 2 <= this.rows.length)
        label(
          context,
          `texture ${textures[texture].name}`,
          gutter - 8,
          (row + 0.5) * height,
          'right',
        );
    });
    this.drawCursor(context, this.timeline.clientHeight);
  }

  private textureUnder(event: MouseEvent): number | undefined {
    const box = this.timeline.getBoundingClientRect();
    return this.rows[Math.floor(((event.clientY - box.top) / box.height) * this.rows.length)];
  }

  /** Its place in `stays`. */
  private stayUnder(event: MouseEvent): number | undefined {
    const stays = this.simulation?.stays ?? [],
      texture = this.textureUnder(event),
      call = trace().callAt(this.timeUnder(event));
    for (let at = 0; at < stays.length; at += 4) {
      if (
        stays[at] === texture &&
        stays[at + 1] <= call &&
        (stays[at + 2] < 0 || stays[at + 2] >= call)
      )
        return at;
    }
    return undefined;
  }

  /** The one that loaded the texture there, or else the end of the frame. */
  private callUnder(event: MouseEvent, canvas: HTMLCanvasElement): number {
    const at = canvas === this.timeline ? this.stayUnder(event) : undefined;
    return at !== undefined && this.simulation
      ? this.simulation.stays[at + 1]
      : trace().endOf(Math.floor(this.timeUnder(event)));
  }

  private describeFrame(event: MouseEvent): string {
    const number = Math.floor(this.timeUnder(event)),
      frame = this.simulation?.frames.find(each => each.frame === number);
    return !frame
      ? ''
      : `Frame ${number}: draws with ${counted(frame.working_set, 'texture')}, ${sizeText(frame.working_set_bytes)}; ` +
          `${counted(frame.misses, 'load')}, ${sizeText(frame.bytes_loaded)}; ${counted(frame.evictions, 'eviction')}; ${sizeText(frame.resident_bytes)} resident`;
  }

  private describeStay(event: MouseEvent): string {
    const texture = this.textureUnder(event),
      at = this.stayUnder(event);
    if (texture === undefined || !this.simulation) return '';
    const {textures, stays} = this.simulation,
      life = textures[texture];
    const name = `Texture ${life.name}, ${life.width}×${life.height}, ${sizeText(life.bytes)}`;
    if (at === undefined) return `${name}: not resident`;
    const [, first, last, evictor] = stays.subarray(at, at + 4);
    const end =
      last < 0
        ? 'and never leaves'
        : evictor < 0
          ? `replaced or deleted at ${last}`
          : `evicted at ${last} for texture ${textures[evictor].name}`;
    return `${name}: loaded at call ${first}, ${end}`;
  }
}

export interface Sweep {
  smallest_budget_without_reload: number;
  exact: boolean;
  points: (Traffic & {budget: number})[];
}

/** Bytes loaded against the budget. A drag sets the budget. */
export class SweepChart {
  readonly canvas = el('canvas', 'chart #sweep');
  private shown?: {sweep: Sweep; budget: number};

  constructor() {
    onResize(this.canvas, () => {
      this.draw();
    });
    onDrag(this.canvas, event => {
      const box = this.canvas.getBoundingClientRect();
      const share = clamp(
        (event.clientX - box.left - gutter) / (box.width - gutter - rightMargin),
        0,
        1,
      );
      if (this.shown) adjust({budget: Math.round(share * this.largestBudget)});
    });
  }

  show(sweep: Sweep, budget: number): void {
    this.shown = {sweep, budget};
    this.draw();
  }

  private get largestBudget(): number {
    return Math.max(...(this.shown?.sweep.points.map(({budget}) => budget) ?? []), 1);
  }

  private draw(): void {
    if (!this.shown || this.canvas.clientWidth === 0) return;
    const {
        sweep: {points},
        budget,
      } = this.shown,
      context = begin(this.canvas),
      largest = this.largestBudget;
    const y = sizeAxis(context, Math.max(...points.map(point => point.bytes_loaded)));
    const x = (bytes: number): number =>
      gutter + Math.min(bytes / largest, 1) * (this.canvas.clientWidth - gutter - rightMargin);
    context.beginPath();
    for (const point of points) context.lineTo(x(point.budget), y(point.bytes_loaded));
    Object.assign(context, {
      strokeStyle: themeColor('accent'),
      lineWidth: 2,
      lineJoin: 'round',
    }).stroke();
    label(context, 'budget', gutter - 8, y(0) + 12, 'right');
    for (const share of [0.25, 0.5, 0.75, 1])
      label(
        context,
        sizeText(largest * share),
        x(largest * share),
        y(0) + 12,
        share < 1 ? 'center' : 'right',
      );
    context.fillStyle = themeColor('text');
    context.fillRect(Math.round(x(budget)), 0, 1, y(0));
  }
}
