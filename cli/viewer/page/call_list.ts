// The list of calls, with its search, and stepping through it.
import {CallRows} from './call_rows';
import {badge, type Child, el, set} from './dom';
import {messageOf, showError} from './notices';
import {adjust, go, onRoute, route} from './route';
import {selectedCall, trace} from './session';
import {counted} from './text';
import type {CallRow, Finding} from './types';
import {searchBox, toggle} from './widgets/controls';
import {VirtualList} from './widgets/virtual_list';

/** The function, then the arguments without their names, which are in the tooltip. */
function callText(text: string): Child {
  const open = text.indexOf('(');
  const values = text.slice(open).replace(/("(?:[^"\\]|\\.)*")|(?<=\(|, )\w+ = /g, '$1');
  return [el('span', 'function', text.slice(0, open)), el('span', 'muted', values)];
}

export class CallList {
  private readonly list = new VirtualList(row => this.makeRow(row), (first, last) => {
    this.shown = [first, last];
    this.fetchRows();
  });
  private readonly count = el('span', 'muted #call-count');
  readonly search = searchBox('search', 'Search calls  /', 250);
  readonly element = el('aside', '#calls',
    el('div', 'toolbar', this.search, toggle('draws', 'Draws', 'Only calls that can change pixels (d)')),
    this.list.element, el('div', 'status', this.count));

  private rows = new CallRows({trace: -1, search: '', draws: false});
  private draws = this.rows;
  private revealed?: number;
  private marked?: Finding[];
  private shown: number[] = [];
  private isFetching = false;
  private steps = Promise.resolve();

  constructor() {
    onRoute(() => { this.update(); });
  }

  /** By rows of the list as it is filtered. */
  step(rows: number): void {
    this.queueStep(this.rows, rows);
  }

  stepDraws(draws: number): void {
    this.queueStep(this.draws, draws);
  }

  stepPages(pages: number): void {
    this.step(pages * Math.max(Math.floor(this.list.visible) - 1, 1));
  }

  private queueStep(rows: CallRows, by: number): void {
    this.steps = this.steps.then(async () => {
      const call = await rows.step(selectedCall(), by);
      if (call !== undefined) adjust({call});
    }).catch((error: unknown) => { showError(this, messageOf(error)); });
  }

  private update(): void {
    const filter = {trace: trace().number, search: route.search.trim(), draws: route.draws};
    if (JSON.stringify(filter) !== JSON.stringify(this.rows.filter)) {
      if (filter.trace !== this.rows.filter.trace) this.draws = new CallRows({...filter, search: '', draws: true});
      this.rows.isWanted = false;
      this.rows = new CallRows(filter);
      this.revealed = this.marked = undefined;
      this.shown = [];
      this.count.textContent = filter.search ? 'Searching…' : '';
      this.list.setCount(0);
      this.list.setMarks([]);
    }
    const {findings, info} = trace();
    if (findings && findings !== this.marked && !filter.search && !filter.draws) {
      this.list.setMarks(findings.map(each => each.call / info.frames[info.frames.length - 1][1]));
      this.marked = findings;
    }
    this.list.redraw();
    this.fetchRows();
  }

  // One request at a time, each for what is wanted by then.
  private fetchRows(): void {
    if (this.isFetching) return;
    const rows = this.rows, call = selectedCall();
    const missing = this.shown.find(row => !rows.known(row));
    if (call === this.revealed && missing === undefined) return;
    this.isFetching = true;
    (call !== this.revealed ? this.reveal(rows, call) : rows.at(missing ?? 0)).then(() => {
      this.isFetching = false;
      showError(this);
      this.list.redraw();
      if (rows !== this.rows || call !== selectedCall()) this.fetchRows();
    }, (error: unknown) => {
      this.isFetching = false;
      showError(this, messageOf(error));
    });
  }

  private async reveal(rows: CallRows, call: number): Promise<void> {
    const row = await rows.rowOf(call);
    if (row === undefined || rows !== this.rows) return;
    const total = rows.total ?? 0, {search, draws} = rows.filter;
    this.revealed = call;
    this.count.textContent = counted(total, draws ? 'draw' : 'call') + (search ? ' found' : '');
    this.list.setCount(total);
    this.list.reveal(row);
  }

  private makeRow(row: number): HTMLElement {
    const known = this.rows.known(row);
    return known ? this.describe(known) : el('div', 'row muted', el('span', 'number', '…'));
  }

  private describe({call, text, thread, draws, ends_frame, supported}: CallRow): HTMLElement {
    const findings = trace().findingsByCall.get(call) ?? [];
    const element = el('div', 'row', el('span', 'number', call),
      thread !== 0 && badge(`@${thread}`), el('span', 'text', callText(text)),
      findings.length > 0 && badge(findings[0].rule, 'warning'),
      !supported && badge('skipped', 'bad'),
      ends_frame && badge(`end of ${trace().frameOf(call)}`));
    element.classList.toggle('draw', draws);
    element.classList.toggle('frame-end', ends_frame);
    element.classList.toggle('chosen', call === selectedCall());
    return set(element, {
      title: [text, ...findings.map(each => `${each.rule}: ${each.cause}`)].join('\n\n'),
      onpointerdown: event => { if (event.button === 0) go({call}); },
    });
  }
}
