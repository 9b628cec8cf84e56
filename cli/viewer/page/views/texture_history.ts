// What happens to one texture over the whole trace. Each entry leads to its call.
import {Loader, question} from '../api';
import {badge, el, set} from '../dom';
import {go, route} from '../route';
import {selectedCall, trace} from '../session';
import {counted} from '../text';
import type {TextureEvent, TextureLife, TextureReport} from '../types';
import {toggle} from '../widgets/controls';
import {VirtualList} from '../widgets/virtual_list';

const isUse = ({action}: TextureEvent): boolean => action === 'bound' || action === 'drawn-with';

export class TextureHistory {
  private readonly list = new VirtualList(row => this.makeRow(this.events[row], row));
  private readonly count = el('span', 'muted');
  readonly element = el(
    'section',
    '#texture-history',
    el(
      'div',
      'toolbar',
      el('h3', '', 'History'),
      this.count,
      el('span', 'gap'),
      toggle('uses', 'Binds and draws'),
    ),
    this.list.element,
  );
  private readonly loader = new Loader<{textures: TextureLife[]}>();
  private lives?: {url: string; all: TextureLife[]};
  private events: TextureEvent[] = [];
  private latest = -1; // The last row up to the selected call.
  private latestShow = (): void => undefined;

  /** Without a report, the name has no object now, and those of all times are listed. */
  update(name: number, report?: TextureReport): void {
    const url = question('history', {trace: trace().number, name});
    const show = (this.latestShow = (): void => {
      const lives = this.lives?.url === url ? this.lives.all : undefined;
      const all = (lives ?? [])
        .filter(
          life =>
            !report ||
            (life.object === report.object &&
              life.target === report.target &&
              life.context === report.context),
        )
        .flatMap(life => life.history ?? []);
      this.events = route.uses ? all : all.filter(event => !isUse(event));
      this.count.textContent = !lives
        ? 'Reading…'
        : `${counted(all.filter(event => !isUse(event)).length, 'change')}, ` +
          counted(all.filter(event => event.action === 'drawn-with').length, 'draw');
      const next = this.events.findIndex(event => event.call > selectedCall());
      this.latest = (next < 0 ? this.events.length : next) - 1;
      this.list.setCount(this.events.length);
      this.list.reveal(this.latest);
    });
    this.loader.want(url, ({textures}) => {
      this.lives = {url, all: textures};
      this.latestShow();
    });
    show();
  }

  private makeRow(event: TextureEvent, row: number): HTMLElement {
    const text = `${event.function}${event.list === null ? '' : ` in list ${event.list}`}`;
    return set(
      el(
        'div',
        `row ${event.call === selectedCall() ? 'chosen' : ''} ${row > this.latest ? 'later' : ''}`,
        el('span', 'number', event.call),
        el('span', 'number', `frame ${event.frame}`),
        el('span', 'action', badge(event.action, isUse(event) ? '' : 'good')),
        el('span', 'text', text, el('span', 'muted', ` ${event.detail}`)),
      ),
      {
        title: `${text} ${event.detail}`,
        onpointerdown: () => {
          go({call: event.call});
        },
      },
    );
  }
}
