// The rows of one list of calls, fetched a page at a time.
import {ask, question} from './api';
import {rowsInAPage} from './session';
import type {CallRow} from './types';

const mostPages = 64;

export interface Filter {
  trace: number;
  search: string;
  draws: boolean;
}
interface Page {
  total: number;
  row: number;
  first: number;
  rows: CallRow[];
}

export class CallRows {
  /** None until the first page has come. */
  total?: number;
  isWanted = true;
  private readonly pages = new Map<number, CallRow[]>();

  constructor(readonly filter: Filter) {}

  known(row: number): CallRow | undefined {
    return this.pages.get(row - (row % rowsInAPage))?.[row % rowsInAPage];
  }

  async at(row: number): Promise<CallRow | undefined> {
    if (row < 0 || row >= (this.total ?? Infinity)) return undefined;
    if (!this.known(row)) await this.load({row});
    return this.known(row);
  }

  /** The row of the first call from that one on, which may be one past the last. */
  async rowOf(call: number): Promise<number | undefined> {
    for (const [first, rows] of this.pages) {
      const at = rows.findIndex(row => row.call >= call);
      if (at > 0 || (at === 0 && rows[0].call === call)) return first + at;
    }
    return (await this.load({call}))?.row;
  }

  /** The first call from that one on, or else the last. */
  async nearest(call: number): Promise<CallRow | undefined> {
    const row = (await this.rowOf(call)) ?? 0;
    return this.at(Math.min(row, (this.total ?? 0) - 1));
  }

  /** The call so many rows on from a call, which need not be in the list. It stops at the ends. */
  async step(from: number, rows: number): Promise<number | undefined> {
    const row = await this.rowOf(from);
    if (row === undefined) return undefined;
    const isListed = (await this.at(row))?.call === from;
    const wanted = row + rows - (rows > 0 && !isListed ? 1 : 0);
    const found = await this.at(Math.max(0, Math.min(wanted, (this.total ?? 0) - 1)));
    return found && (found.call - from) * rows > 0 ? found.call : undefined;
  }

  private async load(place: {row: number} | {call: number}): Promise<Page | undefined> {
    const page = await ask<Page>(
      question('calls', {...this.filter, ...place}),
      () => this.isWanted,
    );
    if (!page) return undefined;
    this.total = page.total;
    this.pages.delete(page.first);
    this.pages.set(page.first, page.rows);
    if (this.pages.size > mostPages) this.pages.delete([...this.pages.keys()][0]);
    return page;
  }
}
