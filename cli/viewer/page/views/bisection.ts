// What `glreel bisect` finds, with links to the calls that it names.
import {Loader, question} from '../api';
import {badge, button, type Child, el, facts, fill, hint, swatch, table} from '../dom';
import {go, route} from '../route';
import {traces} from '../session';
import {counted} from '../text';
import type {TexelChange, Value} from '../types';
import {callLink, link} from '../widgets/controls';
import {pathCell, valueCell} from './state';

interface Side {
  call: number;
  text: string | null;
}
interface Change {
  change: string;
  good: Side;
  bad: Side;
  detail: string | null;
}
export interface Report {
  frame: number | null;
  frames_compared: number;
  differing_calls: number;
  draw: (Change & {pixel: {x: number; y: number; good: string; bad: string}}) | null;
  cause:
    | (Change & {
        confirmed: boolean;
        undone: number;
        remaining_pixels: number | null;
        others: Change[];
      })
    | null;
  state: {
    path: string;
    good: Value;
    bad: Value;
    texels: TexelChange | null;
    set_by: number | null;
  }[];
}

const mostDifferences = 20;

function changeLines({good, bad, detail, change}: Change, view: string): Child {
  const line = (side: Side, trace: number): Child =>
    side.text !== null &&
    el(
      'div',
      `change ${change === 'same' ? '' : ['removed', 'inserted'][trace]}`,
      el('b', '', 'AB'[trace]),
      ' ',
      callLink(side.call, {trace, view}),
      ' ',
      el('code', '', side.text),
    );
  return [change !== 'same' && line(good, 0), line(bad, 1), detail !== null && hint(detail)];
}

function causeSection({cause, differing_calls}: Report): Child {
  if (!cause)
    return hint(`No cause was found among ${counted(differing_calls, 'differing call')}.`);
  const undone = cause.undone > 1 ? `${cause.undone} calls` : 'it';
  const outcome = cause.remaining_pixels
    ? `that pixel matches; ${counted(cause.remaining_pixels, 'pixel')} differ for other reasons`
    : 'the frame matches';
  return el(
    'div',
    '#cause',
    el(
      'h3',
      '',
      `Cause: a call was ${cause.change} `,
      cause.confirmed ? badge('confirmed', 'good') : badge('not confirmed', 'warning'),
    ),
    changeLines(cause, 'state'),
    cause.others.length > 0 &&
      el(
        'details',
        '',
        el('summary', 'muted', `${cause.others.length} more of the calls that were undone`),
        cause.others.map(each => changeLines(each, 'state')),
      ),
    hint(
      cause.confirmed
        ? `With ${undone} undone, ${outcome}.`
        : 'Undoing it does not repair the pixel.',
    ),
  );
}

function findings(report: Report): Child {
  const {frame, draw, state} = report;
  if (frame === null) return hint(`No difference in ${counted(report.frames_compared, 'frame')}.`);
  const history = (trace: number, color: string): Child =>
    draw && [
      swatch(color),
      el('code', '', color),
      ' ',
      link('history', {
        view: 'frame',
        trace,
        call: traces[trace].endOf(frame),
        pixel: `${draw.pixel.x},${draw.pixel.y}`,
      }),
    ];
  return [
    hint(
      'The first difference is in ',
      link(`frame ${frame}`, {trace: 1, call: traces[1].endOf(frame)}),
      '.',
    ),
    causeSection(report),
    draw && [
      el('h3', '', `The draw that spoils pixel ${draw.pixel.x}, ${draw.pixel.y}`),
      changeLines(draw, 'frame'),
      facts(['in A', history(0, draw.pixel.good)], ['in B', history(1, draw.pixel.bad)]),
    ],
    state.length > 0 && [
      el('h3', '', 'State that differs at that draw'),
      table(
        ['', 'A', 'B'],
        state
          .slice(0, mostDifferences)
          .map(({path, good, bad, texels, set_by}) => [
            [
              pathCell(path, texels),
              set_by !== null &&
                el('div', 'muted', 'set by ', callLink(set_by, {trace: 1, view: 'state'})),
            ],
            valueCell(path, good),
            valueCell(path, bad),
          ]),
      ),
      state.length > mostDifferences && hint(`And ${state.length - mostDifferences} more.`),
    ],
  ];
}

export class Bisection {
  private readonly body = el('div', 'scroll');
  readonly element = el(
    'aside',
    'side #bisection',
    el(
      'h2',
      '',
      'Bisect',
      button(
        '×',
        'Close',
        () => {
          go({bisect: false});
        },
        'plain',
      ),
    ),
    this.body,
  );
  private readonly loader = new Loader<Report>(this.body, message =>
    fill(this.body, el('p', 'problem', message)),
  );
  private onFound?: (report: Report) => void;

  /** Opens the panel, and goes to the frame and the pixel once they are known. */
  start(): void {
    this.loader.forget();
    this.onFound = ({frame, draw}) => {
      if (frame === null || route.view !== 'compare') return;
      go({
        trace: 1,
        call: traces[1].endOf(frame),
        pixel: draw ? `${draw.pixel.x},${draw.pixel.y}` : '',
      });
    };
    fill(this.body);
    go({bisect: true});
  }

  update(): void {
    this.element.hidden = !route.bisect;
    if (!route.bisect) return;
    if (!this.body.firstChild)
      fill(this.body, hint('Looking for the first difference and its cause…'));
    this.loader.want(question('bisect', {tolerance: route.tolerance}), report => {
      const onFound = this.onFound;
      this.onFound = undefined;
      fill(this.body, findings(report));
      onFound?.(report);
    });
  }
}
