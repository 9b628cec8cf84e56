// The framebuffer after the selected call, with its overlays and the history of a picked pixel.
import {Loader, question} from '../api';
import {type Child, el, fill, swatch} from '../dom';
import {cssColor, describeColor, type Look, lookAt, paint, type Picture, texelAt} from '../pixels';
import {go, pointOf, route} from '../route';
import {here, selectedCall} from '../session';
import {choice, labelled, toggle} from '../widgets/controls';
import {ImageView, type Point, type Stroke} from '../widgets/image_view';
import {type MapAnswer, outlineOf, type Overlay, overlayOf, triangleOf} from './overlays';
import {PixelHistory} from './pixel_history';
import type {View} from './view';

export function rangeLegend(look: Look): Child {
  return look.range && el('span', 'key', look.range[0], el('span', 'ramp'), look.range[1]);
}

export function valueReadout(look: Look, texel: number): Child {
  const isColor = look.describe === describeColor;
  return [
    isColor && [swatch(cssColor(texel)), el('span', '', cssColor(texel))],
    el('span', '', look.describe(texel).join('  ')),
  ];
}

export class FramebufferView implements View {
  readonly name = 'frame';
  readonly title = 'Framebuffer';
  readonly image = new ImageView();
  private readonly history = new PixelHistory(corners => {
    this.triangle = triangleOf(corners);
    this.draw();
  });
  private readonly legend = el('span', 'legend #legend');
  private readonly readout = el('span', 'readout #readout');
  readonly element = el(
    'div',
    'view #framebuffer',
    el(
      'div',
      'toolbar',
      choice('buffer', [
        ['color', 'Colour'],
        ['alpha', 'Alpha'],
        ['depth', 'Depth'],
        ['stencil', 'Stencil'],
      ]),
      labelled(
        'Overlay',
        choice('overlay', [
          ['none', 'None'],
          ['overdraw', 'Overdraw', 'Fragments at each pixel in this frame so far'],
          ['level', 'Mip level', 'The level that the last fragment sampled'],
          ['texture', 'Texture', 'The texture that the last fragment sampled'],
        ]),
      ),
      toggle('outline', 'Outline', 'Outline the pixels of the selected call (o)'),
      el('span', 'gap'),
      this.image.zoomControls(),
      this.image.saveButton(() => `call-${selectedCall()}-${route.buffer}.png`),
    ),
    el('div', 'columns', this.image.element, this.history.element),
    el('div', 'status', this.legend, el('span', 'gap'), this.readout),
  );

  private readonly pictures = new Loader<Picture>(this.image.element);
  private readonly coverages = new Loader<Picture>();
  private readonly maps = new Loader<MapAnswer>();
  private readonly canvas = el('canvas');
  private shown?: {place: string; buffer: string; picture: Picture; look: Look};
  private outline?: {strokes: Stroke[]; legend: Child};
  private triangle: Stroke[] = [];
  private overlay?: Overlay;
  private hovered?: Point;

  constructor() {
    this.image.onPick = point => {
      go({pixel: point.join(',')});
    };
    this.image.onHover = point => {
      this.hovered = point;
      this.showReadout();
    };
  }

  update(): void {
    const at = here(),
      buffer = route.buffer;
    // Alpha comes with the colour, so the fragment makes it another wish.
    const url = `${question('picture', {...at, buffer: buffer === 'alpha' ? 'color' : buffer})}#${buffer}`;
    this.pictures.want(url, picture => {
      const look = lookAt(picture, buffer === 'color' ? 'rgb' : buffer === 'alpha' ? 'a' : buffer);
      if (picture.width > 0) paint(picture, look.shade, this.canvas);
      if (this.shown?.place !== JSON.stringify(at)) this.dropExtras();
      this.shown = {place: JSON.stringify(at), buffer, picture, look};
      this.draw();
      this.image.canvas.dataset.shows = `${at.call} ${buffer}`;
      requestAnimationFrame(() =>
        setTimeout(() => {
          this.wantExtras();
        }),
      );
    });
    this.history.element.hidden = route.pixel === '';
    if (this.wantExtras()) this.draw();
  }

  private dropExtras(): void {
    this.outline = this.overlay = undefined;
    this.triangle = [];
    this.coverages.forget();
    this.maps.forget();
  }

  // They are asked for only once the picture is on the screen, which is what this returns.
  private wantExtras(): boolean {
    if (this.shown?.place !== JSON.stringify(here())) return false;
    const kind = route.overlay;
    if (route.outline) {
      this.coverages.want(question('coverage', here()), coverage => {
        this.outline = coverage.width > 0 ? outlineOf(coverage) : undefined;
        if (this.outline) this.draw();
      });
    }
    if (kind === 'none') {
      this.overlay = undefined;
      this.maps.forget();
    } else {
      this.maps.want(question('overlay', {...here(), map: kind}), map => {
        this.overlay = map.width > 0 ? overlayOf(kind, map) : undefined;
        this.draw();
      });
    }
    this.history.update();
    return true;
  }

  private draw(): void {
    if (!this.shown) return;
    const {picture, look, buffer} = this.shown,
      outline = route.outline ? this.outline : undefined;
    const hasPixels = picture.width > 0,
      isColor = buffer === 'color' || buffer === 'alpha';
    this.image.show(
      {
        layers: hasPixels ? [this.canvas, ...(this.overlay ? [this.overlay.layer] : [])] : [],
        strokes: [...(outline?.strokes ?? []), ...(route.pixel === '' ? [] : this.triangle)],
        marker: pointOf(route.pixel),
        values: (x, y) => look.describe(texelAt(picture, x, y)),
      },
      isColor
        ? 'Nothing is current to draw to at this call.'
        : `The framebuffer has no ${buffer} buffer.`,
    );
    fill(
      this.legend,
      hasPixels && [
        el('span', 'muted', `${picture.width}×${picture.height}`),
        rangeLegend(look),
        this.overlay?.legend,
        outline?.legend,
      ],
    );
    this.showReadout();
  }

  private showReadout(): void {
    const [x, y] = this.hovered ?? pointOf(route.pixel) ?? [Infinity, 0],
      shown = this.shown;
    fill(
      this.readout,
      shown && x < shown.picture.width && y < shown.picture.height
        ? [
            el('span', '', this.overlay?.describe(x, y)),
            el('span', 'muted', `${x}, ${y}`),
            valueReadout(shown.look, texelAt(shown.picture, x, y)),
          ]
        : el('span', 'muted', 'Click a pixel for its history'),
    );
  }
}
