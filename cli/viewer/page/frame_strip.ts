// Thumbnails of the frames around the selected one, and below them a bar for the whole trace.
import {Loader, question} from './api';
import {beginDrawing, clamp, el, fill, onDrag, onResize, set} from './dom';
import {opaque, paint, type Picture} from './pixels';
import {adjust, go, onRoute} from './route';
import {comparison, selectedCall, selectedFrame, trace, type Trace} from './session';
import {counted} from './text';
import {themeColor} from './theme';

const cellWidth = 104,
  mostThumbnails = 1000;
// Thumbnails wait so long after a move, so that they do not compete with its picture.
const pause = 120;

/** The most draws of the frames that fall on each of so many columns. */
function drawsByColumn({info: {frames}}: Trace, width: number): number[] {
  const columns = new Array<number>(width).fill(0),
    scale = width / frames.length;
  frames.forEach(([, , draws], frame) => {
    const end = Math.min((frame + 1) * scale, width);
    for (let x = Math.floor(frame * scale); x < end; x++) columns[x] = Math.max(columns[x], draws);
  });
  return columns;
}

export class FrameStrip {
  private readonly cells = el('div', 'cells');
  private readonly bar = set(el('canvas', '#frame-bar'), {
    title: 'Draws in each frame of the trace. Drag to move.',
  });
  readonly element = el('nav', '#frames', this.cells, this.bar);
  /** By question. Null if the frame has no picture. */
  private readonly thumbnails = new Map<string, HTMLCanvasElement | null>();
  private readonly loader = new Loader<Picture>();
  private left = 0; // In frames.
  private followed = '';
  private timer?: number;

  constructor() {
    onRoute(() => {
      this.follow();
    });
    onResize(this.element, () => {
      this.draw();
    });
    this.element.addEventListener(
      'wheel',
      event => {
        event.preventDefault();
        this.left += (event.deltaX || event.deltaY) / (event.deltaMode === 0 ? cellWidth / 2 : 1);
        this.draw();
      },
      {passive: false},
    );
    onDrag(this.bar, event => {
      const share = (event.clientX - this.bar.getBoundingClientRect().left) / this.bar.clientWidth;
      adjust({call: trace().endOf(Math.floor(share * trace().frameCount))});
    });
  }

  private get visible(): number {
    return this.cells.clientWidth / cellWidth;
  }

  private follow(): void {
    const frame = selectedFrame(),
      place = `${trace().number} ${frame}`;
    if (place !== this.followed) {
      const near = clamp(this.left, frame + 2 - this.visible, frame - 1);
      this.left = Math.abs(near - this.left) <= 2 ? near : frame + 0.5 - this.visible / 2;
      this.followed = place;
    }
    this.draw();
  }

  private framesInView(): number[] {
    const first = Math.floor(this.left);
    const end = Math.min(Math.ceil(this.left + this.visible), trace().frameCount);
    return Array.from({length: end - first}, (_, at) => first + at);
  }

  private questionFor(frame: number): string {
    return question('thumbnail', {trace: trace().number, call: trace().endOf(frame)});
  }

  private draw(delay = pause): void {
    this.left = clamp(this.left, 0, Math.max(trace().frameCount - this.visible, 0));
    const row = el(
      'div',
      '',
      this.framesInView().map(frame => this.makeCell(frame)),
    );
    row.style.left = `${Math.round(-(this.left % 1) * cellWidth)}px`;
    fill(this.cells, row);
    this.drawBar();
    clearTimeout(this.timer);
    this.loader.forget();
    this.timer = setTimeout(() => {
      this.fetchThumbnail();
    }, delay);
  }

  private fetchThumbnail(): void {
    const url = this.framesInView()
      .map(frame => this.questionFor(frame))
      .find(each => !this.thumbnails.has(each));
    if (url === undefined) return;
    this.loader.want(url, picture => {
      if (this.thumbnails.size === mostThumbnails)
        this.thumbnails.delete([...this.thumbnails.keys()][0]);
      this.thumbnails.set(url, picture.width > 0 ? paint(picture, opaque) : null);
      this.draw(0);
    });
  }

  private makeCell(frame: number): HTMLElement {
    const [first, last, draws] = trace().span(frame),
      isWhole = frame < trace().info.whole_frames;
    const cell = el(
      'div',
      'cell',
      this.thumbnails.get(this.questionFor(frame)),
      el('span', '', isWhole ? frame : 'after'),
    );
    cell.classList.toggle('chosen', frame === selectedFrame());
    cell.classList.toggle('differs', comparison.differing?.has(frame) ?? false);
    return set(cell, {
      title: `${isWhole ? `Frame ${frame}` : 'After the last frame'}: ${counted(draws, 'draw')} in calls ${first} to ${last}`,
      onpointerdown: event => {
        if (event.button === 0) go({call: last});
      },
    });
  }

  private drawBar(): void {
    const context = beginDrawing(this.bar),
      height = this.bar.clientHeight;
    const scale = this.bar.clientWidth / trace().frameCount;
    const mark = (
      color: string,
      frames: Iterable<number>,
      top: number,
      bottom: number,
      span = 1,
    ): void => {
      context.fillStyle = themeColor(color);
      for (const frame of frames)
        context.fillRect(frame * scale, top, Math.max(span * scale, 2), bottom - top);
    };
    if (this.visible < trace().frameCount)
      mark('accent-faint', [this.left], 0, height, this.visible);
    const columns = drawsByColumn(trace(), this.bar.clientWidth),
      most = Math.max(...columns, 1);
    context.fillStyle = themeColor('line-strong');
    columns.forEach((draws, x) => {
      context.fillRect(x, height, 1, (-draws / most) * (height - 5));
    });
    for (let frame = 1; scale > 8 && frame < trace().frameCount; frame++)
      context.clearRect(Math.floor(frame * scale), 0, 2, height);
    context.fillStyle = themeColor('accent');
    context.fillRect(Math.floor(trace().timeOf(selectedCall()) * scale) - 3, 0, 3, height);
    mark('warning', new Set(trace().findings?.map(each => each.frame)), 0, 3);
    mark('bad', comparison.differing ?? [], height - 3, height);
  }
}
