// All that touched the picked pixel in the selected frame, down to the texels that were filtered.
import {Loader, question} from '../api';
import {badge, button, type Child, el, facts, fill, hint, set, swatch, table} from '../dom';
import {go, pointOf, route} from '../route';
import {here, selectedCall} from '../session';
import {channelsText, counted, depthText, fixed, withoutPrefix} from '../text';
import type {FragmentState, Sampler} from '../types';
import {callLink, link, openTexture, toggle} from '../widgets/controls';
import type {Point} from '../widgets/image_view';
import {blendFormula} from './formulas';

export const faces = ['+x', '-x', '+y', '-y', '+z', '-z'];
const mostEvents = 2000;

interface Stored {
  color: string;
  depth: number;
  stencil: number;
}
interface Texel {
  level: number;
  face: string | null;
  position: number[];
  border_color: boolean;
  value: number[];
  weight: number;
}
interface Unit {
  unit: number;
  texture: number;
  target: string;
  parameters: Sampler;
  environment: string;
  incomplete_because: string | null;
  sample: {
    coordinates: number[];
    lod: number;
    texels: Texel[];
    filtered: number[];
    combined: number[];
  } | null;
}
interface Touch {
  call: number;
  draw: number;
  function: string;
  list: number | null;
  before: Stored;
  after: Stored;
}
interface Fragment extends Touch {
  kind: 'fragment';
  primitive: {mode: string; numbers: number[]; corners: number[][]} | null;
  depth: number;
  primary_color: number[];
  units: Unit[];
  summed: number[] | null;
  fogged: number[] | null;
  color: number[];
  fate: string;
  state: FragmentState;
}
type PixelEvent = Fragment | (Touch & {kind: 'clear' | 'write'});
interface Report {
  frame: number;
  height: number;
  window_x: number;
  window_y: number;
  initial: Stored;
  events: PixelEvent[];
  color: string;
}

const isRejected = (event: PixelEvent): boolean =>
  event.kind === 'fragment' && event.fate !== 'written';
const colorValue = (color: number[]): Child => [swatch(color), el('code', '', channelsText(color))];
const storedValue = ({color, depth, stencil}: Stored): Child => [
  swatch(color),
  el('code', '', `${color} z ${depthText(depth)} s ${stencil}`),
];

function rejection({fate, color, depth, before, state}: Fragment): string {
  const {stencil} = state;
  const reasons: Partial<Record<string, string>> = {
    alpha_test: `${fixed(color[3])} is not ${withoutPrefix(state.color.alpha_function)} ${fixed(state.color.alpha_reference)}`,
    depth_test: `${depthText(depth)} is not ${withoutPrefix(state.depth.function)} ${depthText(before.depth)}`,
    stencil_test:
      `${stencil.reference} is not ${withoutPrefix(stencil.function)} ${before.stencil}, ` +
      `under mask 0x${(stencil.value_mask & 255).toString(16)}`,
  };
  return reasons[fate] ?? fate.replace('_', ' ');
}

function texelRow(texel: Texel, unit: Unit, call: number): Child[] {
  const [x, y, z] = texel.position,
    axes = unit.target === 'GL_TEXTURE_3D' ? 3 : unit.target === 'GL_TEXTURE_1D' ? 1 : 2;
  const place = `${texel.face ?? ''} ${texel.position.slice(0, axes).join(',')}`.trim();
  const target = {
    ...openTexture(unit.texture),
    call,
    level: texel.level,
    texel: `${x},${y},${z}`,
    face: Math.max(faces.indexOf(texel.face ?? ''), 0),
  };
  return [
    texel.level,
    texel.border_color ? 'border' : link(place, target, 'texel-link'),
    colorValue(texel.value),
    `${fixed(texel.weight * 100, 1)}%`,
  ];
}

function unitDetails(unit: Unit, call: number): Child {
  const {sample, parameters} = unit;
  return el(
    'div',
    'unit',
    el(
      'h4',
      '',
      `Unit ${unit.unit}: `,
      link(`texture ${unit.texture}`, {...openTexture(unit.texture), call}),
      el(
        'span',
        'muted',
        ` ${withoutPrefix(parameters.min_filter)} / ${withoutPrefix(parameters.mag_filter)}`,
      ),
    ),
    unit.incomplete_because !== null &&
      el('p', 'problem', `Incomplete, so not used: ${unit.incomplete_because}`),
    sample && [
      facts([
        'at',
        el(
          'code',
          '',
          `${sample.coordinates.map(each => fixed(each, 4)).join(' ')}, LOD ${fixed(sample.lod, 2)}`,
        ),
      ]),
      table(
        ['level', 'texel', 'value', 'weight'],
        sample.texels.map(texel => texelRow(texel, unit, call)),
        'texels',
      ),
      facts(
        ['filtered', colorValue(sample.filtered)],
        [withoutPrefix(unit.environment).toLowerCase(), colorValue(sample.combined)],
      ),
    ],
  );
}

function eventDetails(event: PixelEvent): Child {
  const outcome: [string, Child][] = [
    ['before', storedValue(event.before)],
    ['after', storedValue(event.after)],
  ];
  const list: [string, string] | false = event.list !== null && [
    'list',
    `${event.list}, draw ${event.draw} of the call`,
  ];
  if (event.kind !== 'fragment') return facts(list, ...outcome);
  const {primitive} = event;
  return [
    facts(
      list,
      primitive && [
        'primitive',
        `${primitive.numbers.join(' or ')} of ${withoutPrefix(primitive.mode)}`,
      ],
      ['depth', el('code', '', depthText(event.depth))],
      ['primary', colorValue(event.primary_color)],
    ),
    event.units.map(unit => unitDetails(unit, event.call)),
    facts(
      event.summed && ['colour sum', colorValue(event.summed)],
      event.fogged && ['fog', colorValue(event.fogged)],
      event.fate === 'written'
        ? ['written', el('code', '', blendFormula(event.state.color))]
        : ['rejected', rejection(event)],
      ...outcome,
    ),
  ];
}

/** As places in the picture. Only a triangle's are its outline. */
function cornersOf(event: PixelEvent, height: number): Point[] {
  const primitive = event.kind === 'fragment' ? event.primitive : null;
  if (!primitive || /POINTS|LINE/.test(primitive.mode)) return [];
  return primitive.corners.map(([x, y]) => [x, height - y]);
}

function eventCard(event: PixelEvent, isOpen: boolean): HTMLDetailsElement {
  const card = el(
    'details',
    `event ${event.call > selectedCall() ? 'later' : ''} ${event.call === selectedCall() ? 'chosen' : ''}`,
    el(
      'summary',
      '',
      callLink(event.call),
      el('span', 'text', event.function),
      event.kind !== 'fragment'
        ? badge(event.kind)
        : isRejected(event) && badge(event.fate.replace('_', ' '), 'bad'),
      event.kind === 'fragment' && [swatch(event.color), el('span', 'muted', '→')],
      swatch(event.after.color),
    ),
  );
  const addDetails = (): void => {
    card.append(el('div', '', eventDetails(event)));
  };
  if (isOpen) addDetails();
  else card.addEventListener('toggle', addDetails, {once: true});
  return set(card, {open: isOpen});
}

export class PixelHistory {
  private readonly title = el('span');
  private readonly body = el('div', 'scroll');
  readonly element = el(
    'aside',
    'side #pixel-history',
    el(
      'h2',
      '',
      this.title,
      el('span', 'gap'),
      toggle('rejected', 'Rejected', 'Also list fragments that failed a test'),
      button(
        '×',
        'Close (Esc)',
        () => {
          go({pixel: ''});
        },
        'plain',
      ),
    ),
    this.body,
  );
  private readonly loader = new Loader<Report>(this.body, message =>
    fill(this.body, el('p', 'problem', message)),
  );
  private shown?: {report: Report; rejected: boolean};

  /** `onPoint` gets the triangle of the event that the pointer is on. */
  constructor(private readonly onPoint: (corners: Point[]) => void) {
    this.body.onpointerleave = () => {
      onPoint([]);
    };
  }

  update(): void {
    const point = pointOf(route.pixel);
    if (!point) {
      this.loader.forget();
      this.shown = undefined;
      fill(this.body);
      return;
    }
    this.title.textContent = `Pixel ${point.join(', ')}`;
    this.loader.want(question('pixel', {...here(), x: point[0], y: point[1]}), report => {
      this.show(report);
    });
    if (this.shown && this.shown.rejected !== route.rejected) this.show(this.shown.report);
  }

  // The last fragment that is written by the selected call's time is opened.
  private show(report: Report): void {
    this.shown = {report, rejected: route.rejected};
    const listed = report.events.filter(event => route.rejected || !isRejected(event));
    const events = listed.slice(-mostEvents);
    const counts = events.map(
      event =>
        event.kind === 'fragment' &&
        (event.call === selectedCall() ||
          (event.fate === 'written' && event.call < selectedCall())),
    );
    const opened = counts.lastIndexOf(true);
    const cards = events.map((event, at) =>
      set(eventCard(event, at === opened), {
        onpointerenter: () => {
          this.onPoint(cornersOf(event, report.height));
        },
      }),
    );
    fill(
      this.body,
      hint(
        `${counted(report.events.length, 'event')} in frame ${report.frame}`,
        events.length < listed.length && ` (the last ${mostEvents} are listed)`,
        `, at GL's ${report.window_x}, ${report.window_y}`,
      ),
      facts(['at the start', storedValue(report.initial)]),
      cards,
      facts(['at the end', [swatch(report.color), el('code', '#final-color', report.color)]]),
    );
    cards.find(card => card.open)?.scrollIntoView({block: 'nearest'});
  }
}
