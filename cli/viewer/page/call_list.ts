// The list of calls, with its search, and stepping through it.
import {CallDetails, parseCall} from './call_details';
import {CallRows} from './call_rows';
import {badge, type Child, el, set} from './dom';
import {messageOf, showError} from './notices';
import {adjust, go, onRoute, route} from './route';
import {selectedCall, trace} from './session';
import {counted} from './text';
import type {CallRow} from './types';
import {searchBox, toggle} from './widgets/controls';
import {VirtualList} from './widgets/virtual_list';

/** The function, then the arguments without their names, which the details have. */
function callText(text: string): Child {
  const {name, values, result} = parseCall(text);
  const rest = `(${values.map(([, value]) => value).join(', ')})${result === undefined ? '' : ` = ${result}`}`;
  return [el('span', 'function', name), el('span', 'muted', rest)];
}

export class CallList {
  private readonly list = new VirtualList(
    row => this.makeRow(row),
    (first, last) => {
      this.shown = [first, last];
      this.fetchRows();
    },
  );
  private readonly details = new CallDetails();
  private readonly count = el('span', 'muted #call-count');
  readonly search = searchBox('search', 'Search calls  /', 250);
  readonly element = el(
    'aside',
    '#calls',
    el(
      'div',
      'toolbar',
      this.search,
      toggle('draws', 'Draws', 'Only calls that can change pixels (d)'),
    ),
    this.list.element,
    this.details.element,
    el('div', 'status', this.count),
  );

  private rows = new CallRows({trace: -1, search: '', draws: false});
  private all = this.rows;
  private draws = this.rows;
  private revealed?: number;
  private selected?: CallRow;
  private marked?: number[];
  private shown: number[] = [];
  private isFetching = false;
  private steps = Promise.resolve();

  constructor() {
    onRoute(() => {
      this.update();
    });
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

  /** To the call, or to the next that the trace has, or else to its last. */
  jumpTo(wanted: number): void {
    this.all.nearest(wanted).then(
      row => {
        if (row) go({call: row.call});
      },
      (error: unknown) => {
        showError(this, messageOf(error));
      },
    );
  }

  private queueStep(rows: CallRows, by: number): void {
    this.steps = this.steps
      .then(async () => {
        const call = await rows.step(selectedCall(), by);
        if (call !== undefined) adjust({call});
      })
      .catch((error: unknown) => {
        showError(this, messageOf(error));
      });
  }

  private update(): void {
    const filter = {trace: trace().number, search: route.search.trim(), draws: route.draws};
    if (JSON.stringify(filter) !== JSON.stringify(this.rows.filter)) {
      if (filter.trace !== this.rows.filter.trace) {
        this.all = new CallRows({...filter, search: '', draws: false});
        this.draws = new CallRows({...filter, search: '', draws: true});
      }
      this.rows.isWanted = false;
      this.rows = new CallRows(filter);
      this.revealed = this.marked = this.selected = undefined;
      this.shown = [];
      this.count.textContent = '';
      this.list.setCount(0, filter.search ? 'Searching…' : '');
      this.list.setMarks([]);
    }
    const {findingRows, info} = trace();
    const marks = filter.search
      ? undefined
      : findingRows?.[filter.draws ? 'draw_rows' : 'call_rows'];
    if (marks && marks !== this.marked) {
      this.list.setMarks(marks.map(row => row / (filter.draws ? info.draws : info.calls)));
      this.marked = marks;
    }
    if (this.selected) this.details.show(this.selected);
    this.list.redraw();
    this.fetchRows();
  }

  // One request at a time, each for what is wanted by then.
  private fetchRows(): void {
    if (this.isFetching) return;
    const rows = this.rows,
      call = selectedCall();
    const missing = this.shown.find(row => !rows.known(row));
    if (call === this.revealed && missing === undefined) return;
    this.isFetching = true;
    (call !== this.revealed ? this.reveal(rows, call) : rows.at(missing ?? 0)).then(
      () => {
        this.isFetching = false;
        showError(this);
        this.list.redraw();
        if (rows !== this.rows || call !== selectedCall()) this.fetchRows();
      },
      (error: unknown) => {
        this.isFetching = false;
        showError(this, messageOf(error));
      },
    );
  }

  private async reveal(rows: CallRows, call: number): Promise<void> {
    const row = await rows.rowOf(call);
    if (row === undefined || rows !== this.rows) return;
    const total = rows.total ?? 0,
      {search, draws} = rows.filter;
    this.revealed = call;
    this.count.textContent = counted(total, draws ? 'draw' : 'call') + (search ? ' found' : '');
    this.list.setCount(total, `No ${draws ? 'draw' : 'call'} is found.`);
    this.list.reveal(row);
    const found = rows.known(row)?.call === call ? rows.known(row) : await this.all.nearest(call);
    this.selected = found?.call === call ? found : undefined;
    this.details.show(this.selected);
  }

  private makeRow(row: number): HTMLElement {
    const known = this.rows.known(row);
    return known ? this.describe(known) : el('div', 'row muted', el('span', 'number', '…'));
  }

  private describe({call, text, thread, draws, ends_frame, supported}: CallRow): HTMLElement {
    const findings = trace().findingsByCall.get(call) ?? [];
    const element = el(
      'div',
      'row',
      el('span', 'number', call),
      thread !== 0 && badge(`@${thread}`),
      el('span', 'text', callText(text)),
      findings.length > 0 && badge(findings[0].rule, 'warning'),
      !supported && badge('skipped', 'bad'),
      ends_frame && badge(`frame ${trace().frameOf(call)}`, '', 'The end of this frame'),
    );
    element.classList.toggle('draw', draws);
    element.classList.toggle('frame-end', ends_frame);
    element.classList.toggle('chosen', call === selectedCall());
    return set(element, {
      title: text,
      onpointerdown: event => {
        if (event.button === 0) go({call});
      },
    });
  }
}
