// Shows an image with zoom and panning, down to single pixels with their values. Places are in
// pixels of the image, from its top left.
import {beginDrawing, button, clamp, el, onDrag, onResize, set} from '../dom';
import {themeColor} from '../theme';

const mostZoom = 160,
  zoomForGrid = 12,
  zoomForValues = 56;

export type Point = [number, number];

/** Views that share one move together. */
export class Camera {
  /** Without one, the image is fitted. */
  zoom?: number;
  centre: Point = [0, 0];
  readonly views: ImageView[] = [];

  set(zoom?: number, centre = this.centre): void {
    this.zoom = zoom;
    this.centre = centre;
    for (const view of this.views) view.draw();
  }
}

export interface Stroke {
  path: Path2D;
  color: string;
  width: number;
}

export interface Scene {
  /** Of one size. The first is the image, and the rest lie over it. */
  layers: HTMLCanvasElement[];
  strokes?: Stroke[];
  marker?: Point;
  values?: (x: number, y: number) => string[];
}

export class ImageView {
  readonly canvas = el('canvas');
  private readonly message = el('p', 'hint');
  readonly element = el('div', 'image-view', this.canvas, this.message);
  private readonly zoomLabel = button(
    '',
    'Actual size',
    () => {
      this.zoomTo(1);
    },
    'zoom',
  );
  private scene: Scene = {layers: []};
  onHover?: (point?: Point) => void;
  onPick?: (point: Point) => void;

  constructor(readonly camera = new Camera()) {
    camera.views.push(this);
    onResize(this.element, () => {
      this.draw();
    });
    this.canvas.addEventListener(
      'wheel',
      event => {
        event.preventDefault();
        this.zoomTo(this.zoom * 2 ** (-event.deltaY / (event.deltaMode === 0 ? 240 : 6)), event);
      },
      {passive: false},
    );
    this.canvas.onpointermove = event => this.onHover?.(this.pixelUnder(event));
    this.canvas.onpointerleave = () => this.onHover?.();
    let from: Point = [0, 0],
      isPanning = false;
    onDrag(
      this.canvas,
      (event, start) => {
        if (event === start) [from, isPanning] = [this.centre, false];
        const dx = event.clientX - start.clientX,
          dy = event.clientY - start.clientY;
        isPanning ||= Math.hypot(dx, dy) > 4;
        if (isPanning) camera.set(this.zoom, [from[0] - dx / this.zoom, from[1] - dy / this.zoom]);
      },
      event => {
        const pixel = this.pixelUnder(event);
        if (pixel && !isPanning) this.onPick?.(pixel);
      },
    );
  }

  /** The message stands in for a scene without layers. */
  show(scene: Scene, message = ''): void {
    this.scene = scene;
    this.message.textContent = scene.layers.length === 0 ? message : '';
    this.draw();
  }

  zoomControls(): HTMLElement {
    return el(
      'div',
      'choice',
      button('−', 'Zoom out (-)', () => {
        this.zoomBy(1 / 2);
      }),
      this.zoomLabel,
      button('+', 'Zoom in (+)', () => {
        this.zoomBy(2);
      }),
      button('Fit', 'Fit the image (0)', () => {
        this.camera.set();
      }),
    );
  }

  saveButton(fileName: () => string): HTMLElement {
    return button('Save', 'Save the image as a PNG, without overlays', () => {
      this.image?.toBlob(blob => {
        if (!blob) return;
        const href = URL.createObjectURL(blob);
        set(el('a'), {href, download: fileName()}).click();
        URL.revokeObjectURL(href);
      });
    });
  }

  /** About the marker, if there is one. */
  zoomBy(factor: number): void {
    const marker = this.scene.marker;
    if (marker) this.camera.set(this.zoom, [marker[0] + 0.5, marker[1] + 0.5]);
    this.zoomTo(2 ** Math.round(Math.log2(this.zoom * factor)));
  }

  draw(): void {
    if (this.canvas.clientWidth === 0) return;
    const context = beginDrawing(this.canvas),
      zoom = this.zoom,
      [width, height] = this.size;
    this.zoomLabel.textContent = this.image ? `${Math.round(zoom * 100)}%` : '';
    if (!this.image) return;
    const [left, top] = this.origin;
    this.drawChequers(context, left, top, width * zoom, height * zoom);
    context.save();
    context.transform(zoom, 0, 0, zoom, left, top);
    context.imageSmoothingEnabled = zoom < 1;
    for (const layer of this.scene.layers) context.drawImage(layer, 0, 0);
    context.restore();
    if (zoom >= zoomForGrid) this.drawCells(context);
    context.save();
    context.transform(zoom, 0, 0, zoom, left, top);
    for (const stroke of this.scene.strokes ?? []) {
      context.strokeStyle = stroke.color;
      context.lineWidth = stroke.width / zoom;
      context.stroke(stroke.path);
    }
    context.restore();
    if (this.scene.marker) this.drawMarker(context, this.scene.marker);
  }

  private get image(): HTMLCanvasElement | undefined {
    return this.scene.layers[0];
  }

  private get size(): Point {
    return [this.image?.width ?? 1, this.image?.height ?? 1];
  }

  // An enlargement is by a whole factor where that wastes little room, so that pixels are even.
  private get zoom(): number {
    const [width, height] = this.size,
      margin = 16;
    const fit = clamp(
      Math.min(
        (this.canvas.clientWidth - margin) / width,
        (this.canvas.clientHeight - margin) / height,
      ),
      1 / 64,
      mostZoom,
    );
    return this.camera.zoom ?? (Math.floor(fit) / fit > 0.8 ? Math.floor(fit) : fit);
  }

  private get centre(): Point {
    const [width, height] = this.size,
      [x, y] = this.camera.centre;
    return this.camera.zoom === undefined
      ? [width / 2, height / 2]
      : [clamp(x, 0, width), clamp(y, 0, height)];
  }

  /** Where the image's corner is on the canvas. */
  private get origin(): Point {
    const [x, y] = this.centre;
    return [
      Math.round(this.canvas.clientWidth / 2 - x * this.zoom),
      Math.round(this.canvas.clientHeight / 2 - y * this.zoom),
    ];
  }

  private placeUnder(event: MouseEvent): Point {
    const box = this.canvas.getBoundingClientRect(),
      [left, top] = this.origin;
    return [
      (event.clientX - box.left - left) / this.zoom,
      (event.clientY - box.top - top) / this.zoom,
    ];
  }

  private pixelUnder(event: MouseEvent): Point | undefined {
    const [x, y] = this.placeUnder(event).map(Math.floor),
      [width, height] = this.size;
    return this.image && x >= 0 && y >= 0 && x < width && y < height ? [x, y] : undefined;
  }

  private zoomTo(wanted: number, about?: MouseEvent): void {
    const zoom = clamp(wanted, 1 / 64, mostZoom),
      shrink = this.zoom / zoom,
      [x, y] = this.centre;
    const [fixedX, fixedY] = about ? this.placeUnder(about) : [x, y];
    this.camera.set(zoom, [fixedX + (x - fixedX) * shrink, fixedY + (y - fixedY) * shrink]);
  }

  private drawChequers(
    context: CanvasRenderingContext2D,
    ...box: [number, number, number, number]
  ): void {
    if (!this.element.classList.contains('translucent')) return;
    const tile = set(el('canvas'), {width: 16, height: 16}),
      squares = tile.getContext('2d');
    if (!squares) return;
    squares.fillStyle = themeColor('chequer-a');
    squares.fillRect(0, 0, 16, 16);
    squares.fillStyle = themeColor('chequer-b');
    for (const at of [0, 8]) squares.fillRect(at, at, 8, 8);
    context.fillStyle = context.createPattern(tile, 'repeat') ?? '';
    context.fillRect(...box);
  }

  private drawCells(context: CanvasRenderingContext2D): void {
    const zoom = this.zoom,
      [left, top] = this.origin,
      [width, height] = this.size;
    const seen = (start: number, room: number, size: number): Point => [
      clamp(Math.floor(-start / zoom), 0, size),
      clamp(Math.ceil((room - start) / zoom), 0, size),
    ];
    const [x0, x1] = seen(left, this.canvas.clientWidth, width);
    const [y0, y1] = seen(top, this.canvas.clientHeight, height);
    context.fillStyle = '#80808055';
    for (let x = x0; x <= x1; x++)
      context.fillRect(Math.round(left + x * zoom), top + y0 * zoom, 1, (y1 - y0) * zoom);
    for (let y = y0; y <= y1; y++)
      context.fillRect(left + x0 * zoom, Math.round(top + y * zoom), (x1 - x0) * zoom, 1);
    if (zoom < zoomForValues || !this.scene.values) return;
    const size = Math.min(Math.floor(zoom / 6), 13);
    Object.assign(context, {
      font: `${size}px ${themeColor('mono')}`,
      textAlign: 'center',
      textBaseline: 'middle',
      fillStyle: '#fff',
      strokeStyle: '#000c',
      lineWidth: 3,
      lineJoin: 'round',
    });
    for (let y = y0; y < y1; y++) {
      for (let x = x0; x < x1; x++) {
        this.scene.values(x, y).forEach((line, at, lines) => {
          const place: Point = [
            left + (x + 0.5) * zoom,
            top + (y + 0.5) * zoom + (at - (lines.length - 1) / 2) * (size + 2),
          ];
          context.strokeText(line, ...place);
          context.fillText(line, ...place);
        });
      }
    }
  }

  private drawMarker(context: CanvasRenderingContext2D, [x, y]: Point): void {
    const zoom = this.zoom,
      [left, top] = this.origin,
      size = Math.max(zoom + 2, 9);
    for (const [color, width] of [
      ['#000', 4],
      ['#fff', 2],
    ] as const) {
      context.strokeStyle = color;
      context.lineWidth = width;
      context.strokeRect(
        left + (x + 0.5) * zoom - size / 2,
        top + (y + 0.5) * zoom - size / 2,
        size,
        size,
      );
    }
  }
}
