// A list of any length, of which only the visible rows exist. It has its own scroll bar, because
// browsers limit an element's height to about a million rows.
import {clamp, el, fill, hint, onDrag, onResize} from '../dom';

const rowHeight = 22;

export class VirtualList {
  private readonly rows = el('div', 'rows');
  private readonly thumb = el('div', 'thumb');
  private readonly marks = el('div', 'marks');
  private readonly track = el('div', 'track', this.marks, this.thumb);
  readonly element = el('div', 'virtual', this.rows, this.track);
  private count = 0;
  private whenEmpty = '';
  private top = 0; // In rows.
  private isScheduled = false;

  constructor(
    private readonly makeRow: (row: number) => HTMLElement,
    private readonly onShown?: (first: number, last: number) => void,
  ) {
    onResize(this.element, () => {
      this.redraw();
    });
    this.element.addEventListener(
      'wheel',
      event => {
        event.preventDefault();
        this.scrollTo(this.top + event.deltaY * [1 / rowHeight, 1, this.visible][event.deltaMode]);
      },
      {passive: false},
    );
    let grip = 0;
    onDrag(this.track, (event, start) => {
      const thumb = this.thumb.getBoundingClientRect(),
        track = this.track.getBoundingClientRect();
      if (event === start)
        grip = event.target === this.thumb ? event.clientY - thumb.top : thumb.height / 2;
      const share = (event.clientY - grip - track.top) / Math.max(track.height - thumb.height, 1);
      this.scrollTo(share * (this.count - this.visible));
    });
  }

  get visible(): number {
    return this.element.clientHeight / rowHeight;
  }

  setCount(count: number, whenEmpty = ''): void {
    this.whenEmpty = whenEmpty;
    this.count = count;
    this.redraw();
  }

  /** Ticks on the scroll bar, each from 0 to 1. */
  setMarks(places: number[]): void {
    fill(
      this.marks,
      [...new Set(places.map(place => Math.round(place * 400) / 4))].map(percent => {
        const mark = el('i');
        mark.style.top = `${percent}%`;
        return mark;
      }),
    );
  }

  /** A row that is near comes just into view, and another to the middle. */
  reveal(row: number): void {
    const margin = Math.min(2, this.visible / 4);
    const near = clamp(this.top, row + 1 + margin - this.visible, row - margin);
    this.scrollTo(Math.abs(near - this.top) < 4 ? near : Math.round(row - this.visible / 2));
  }

  redraw(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    requestAnimationFrame(() => {
      this.isScheduled = false;
      this.draw();
    });
  }

  private scrollTo(top: number): void {
    this.top = top;
    this.redraw();
  }

  private draw(): void {
    const visible = this.visible,
      hidden = Math.max(this.count - visible, 0);
    this.top = clamp(this.top, 0, hidden);
    const first = Math.floor(this.top),
      end = Math.min(Math.ceil(this.top + visible), this.count);
    fill(
      this.rows,
      Array.from({length: end - first}, (_, at) => this.makeRow(first + at)),
      this.count === 0 && hint(this.whenEmpty),
    );
    this.rows.style.top = `${Math.round((first - this.top) * rowHeight)}px`;
    const height = visible * rowHeight,
      size = Math.max((height * visible) / this.count, 28);
    this.thumb.hidden = hidden === 0;
    this.thumb.style.height = `${size}px`;
    this.thumb.style.top = `${(this.top / hidden) * (height - size)}px`;
    if (end > first) this.onShown?.(first, end - 1);
  }
}
