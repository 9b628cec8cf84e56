// One frame of two traces: side by side, flickering, or as a heat map of the differences.
import {Loader, question} from '../api';
import {button, el, fill, swatch} from '../dom';
import {showError} from '../notices';
import {cssColor, describeColor, opaque, paint, type Picture, texelAt} from '../pixels';
import {adjust, go, pointOf, refresh, route} from '../route';
import {comparison, selectedFrame, trace, traces} from '../session';
import {counted, grouped} from '../text';
import {choice, labelled, link, valueBox} from '../widgets/controls';
import {Camera, ImageView, type Point, type Scene} from '../widgets/image_view';
import {Bisection} from './bisection';
import type {View} from './view';

const flickerMilliseconds = 450;

interface Shown {
  picture: Picture;
  canvas: HTMLCanvasElement;
}
interface Differences {
  frames: {frame: number; verdict: string}[];
}

const shownOf = (picture: Picture): Shown | undefined =>
  picture.width > 0 ? {picture, canvas: paint(picture, opaque)} : undefined;

export class CompareView implements View {
  readonly name = 'compare';
  readonly title = 'Compare';
  private readonly camera = new Camera();
  private readonly panes = traces.map(() => ({
    image: new ImageView(this.camera),
    caption: el('span', 'caption'),
  }));
  readonly image = this.panes[0].image;
  private readonly bisection = new Bisection();
  private readonly verdict = el('span', '#verdict');
  private readonly totals = el('span', 'muted #differing');
  private readonly readout = el('span', 'readout');
  readonly element = el(
    'div',
    'view #compare',
    el(
      'div',
      'toolbar',
      choice('mode', [
        ['side', 'Side by side'],
        ['flicker', 'Flicker'],
        ['heat', 'Heat map'],
      ]),
      labelled(
        'Tolerance',
        valueBox(
          'tolerance-box',
          () => route.tolerance,
          text => {
            const isValid = /^\d+$/.test(text) && Number(text) <= 255;
            showError(this, isValid ? undefined : 'The tolerance must be from 0 to 255');
            if (isValid) adjust({tolerance: Number(text)});
          },
        ),
      ),
      el(
        'div',
        'choice',
        button('‹', 'Previous frame that differs', () => {
          this.stepDiffering(-1);
        }),
        button(
          '›',
          'Next frame that differs',
          () => {
            this.stepDiffering(1);
          },
          '#next-differing',
        ),
      ),
      this.totals,
      el('span', 'gap'),
      this.image.zoomControls(),
      button(
        'Bisect',
        'Find the call that causes the first difference',
        () => {
          this.bisection.start();
        },
        'primary #bisect',
      ),
    ),
    el(
      'div',
      'columns',
      el(
        'div',
        'panes',
        el(
          'div',
          '',
          this.panes.map(({image}) => image.element),
        ),
      ),
      this.bisection.element,
    ),
    el('div', 'status', this.verdict, el('span', 'gap'), this.readout),
  );

  private readonly loaders = this.panes.map(({image}) => new Loader<Picture>(image.element));
  private readonly heatMaps = new Loader<Picture & {text: string}>(this.verdict);
  private readonly differences = new Loader<Differences>(this.totals);
  private readonly sides: (Shown | undefined)[] = [];
  private heat?: Shown;
  private hovered?: Point;
  private flicker?: number;
  private flickered = 0;

  constructor() {
    for (const {image, caption} of this.panes) {
      image.element.append(caption);
      image.onPick = point => {
        adjust({pixel: point.join(',')});
      };
      image.onHover = point => {
        this.hovered = point;
        this.showReadout();
      };
    }
  }

  update(): void {
    const frame = selectedFrame(),
      {tolerance} = route;
    for (const each of traces) {
      if (frame >= each.frameCount) {
        this.loaders[each.number].forget();
        this.sides[each.number] = undefined;
        continue;
      }
      this.loaders[each.number].want(
        question('picture', {trace: each.number, call: each.endOf(frame)}),
        picture => {
          this.sides[each.number] = shownOf(picture);
          this.draw();
        },
      );
    }
    this.heatMaps.want(question('heat-map', {frame, tolerance}), heat => {
      this.heat = shownOf(heat);
      this.verdict.textContent = `Frame ${frame}: ${heat.text}`;
      this.draw();
    });
    this.differences.want(question('differences', {tolerance}), ({frames}) => {
      comparison.differing = new Set(
        frames
          .filter(({verdict}) => verdict !== 'same' && verdict !== 'tolerated')
          .map(each => each.frame),
      );
      this.totals.textContent = `${grouped(comparison.differing.size)} of ${counted(frames.length, 'frame')} differ`;
      // Someone who has not yet chosen a call is taken to the first difference.
      const [first] = comparison.differing;
      if (route.call < 0 && first !== undefined) adjust({call: trace().endOf(first)});
      else refresh();
    });
    if (route.mode !== 'flicker') this.leave();
    else
      this.flicker ??= setInterval(() => {
        this.flickered ^= 1;
        this.draw();
      }, flickerMilliseconds);
    this.bisection.update();
    this.draw();
  }

  leave(): void {
    clearInterval(this.flicker);
    this.flicker = undefined;
  }

  private stepDiffering(way: number): void {
    const ahead = [...(comparison.differing ?? [])].filter(
      frame => (frame - selectedFrame()) * way > 0,
    );
    if (ahead.length > 0) go({call: trace().endOf(ahead[way > 0 ? 0 : ahead.length - 1])});
  }

  private draw(): void {
    const scene = (shown?: Shown): Scene => ({
      layers: shown ? [shown.canvas] : [],
      marker: pointOf(route.pixel),
    });
    this.panes[1].image.element.hidden = route.mode === 'heat' || route.mode === 'flicker';
    this.panes.forEach(({image, caption}, at) => {
      const number = route.mode === 'flicker' ? this.flickered : at,
        side = this.sides[number];
      if (route.mode === 'heat') {
        image.show(scene(this.heat), 'A heat map needs two pictures of one size.');
        fill(caption, 'Red to white: larger errors. Blue: within the tolerance.');
      } else {
        image.show(
          {
            ...scene(side),
            values: side && ((x, y) => describeColor(texelAt(side.picture, x, y)).slice(0, 3)),
          },
          'This trace has no picture for the frame.',
        );
        fill(caption, el('b', '', 'AB'[number]), ` ${traces[number].name}`);
      }
    });
    if (route.mode !== 'flicker' || !this.readout.firstChild || !this.readout.matches(':hover'))
      this.showReadout();
  }

  private showReadout(): void {
    const point = this.hovered ?? pointOf(route.pixel),
      frame = selectedFrame();
    fill(
      this.readout,
      point && [
        el('span', 'muted', point.join(', ')),
        this.sides.map((side, number) => {
          if (!side || point[0] >= side.picture.width || point[1] >= side.picture.height)
            return false;
          const color = cssColor(texelAt(side.picture, ...point)).slice(0, 7);
          return [
            el('b', '', 'AB'[number]),
            swatch(color),
            link(color, {
              view: 'frame',
              trace: number,
              call: traces[number].endOf(frame),
              pixel: point.join(','),
            }),
          ];
        }),
      ],
    );
  }
}
