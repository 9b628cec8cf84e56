// Asking the server. Long work answers 202 with its progress, and goes on only while it is asked
// again; so a question is dropped by no longer asking it.
import {messageOf, type Progress, showError, showProgress} from './notices';

export type Parameters = Record<string, string | number | boolean>;
/** An answer with bulk data. */
export type WithData<T> = T & {data: Uint8Array};

export function question(name: string, parameters: Parameters = {}): string {
  const query = new URLSearchParams(
    Object.entries(parameters).map(([key, value]) => [
      key,
      String(typeof value === 'boolean' ? Number(value) : value),
    ]),
  );
  return `api/${name}?${query.toString()}`;
}

async function bodyOf(response: Response): Promise<unknown> {
  const type = response.headers.get('Content-Type');
  if (type === 'application/json') return response.json();
  if (type !== 'application/octet-stream') return {error: await response.text()};
  const buffer = await response.arrayBuffer();
  const length = new DataView(buffer).getUint32(0, true);
  const json = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length))) as object;
  return {...json, data: new Uint8Array(buffer, 4 + length)};
}

/** Gives no answer if it stopped being wanted before there was one. */
export async function ask<T>(url: string, isWanted = (): boolean => true): Promise<T | undefined> {
  const owner = {};
  try {
    do {
      const response = await fetch(url).catch(() => {
        throw new Error('The server does not answer. Has `glreel view` ended?');
      });
      const body = await bodyOf(response);
      if (response.status === 200) return body as T;
      if (response.status !== 202) throw new Error((body as {error: string}).error);
      const progress = body as Progress & {pause: number};
      showProgress(owner, progress);
      if (progress.pause > 0) await new Promise(resolve => setTimeout(resolve, progress.pause));
    } while (isWanted());
    return undefined;
  } finally {
    showProgress(owner);
  }
}

/**
 * Keeps one thing on the page up to date, with one request at a time. Wishes that come meanwhile
 * replace each other, so holding a key down never builds a queue.
 */
export class Loader<T> {
  private wish?: {url: string; show: (answer: T) => void};
  private isBusy = false;
  private timesForgotten = 0;

  /** `stale` is marked while what it shows is not what is wanted. */
  constructor(
    private readonly stale?: HTMLElement,
    private readonly onError?: (message: string) => void,
  ) {}

  want(url: string, show: (answer: T) => void): void {
    if (url === this.wish?.url) return;
    this.wish = {url, show};
    this.stale?.classList.add('stale');
    if (!this.isBusy) void this.work();
  }

  /** No answer to an earlier wish is shown any more, and the next may be the same one again. */
  forget(): void {
    this.wish = undefined;
    this.timesForgotten++;
    showError(this);
  }

  private async work(): Promise<void> {
    this.isBusy = true;
    for (let wish = this.wish; wish; wish = this.wish === wish ? undefined : this.wish) {
      const isWanted = (): boolean => this.wish === wish;
      const timesForgotten = this.timesForgotten;
      try {
        const answer = await ask<T>(wish.url, isWanted);
        // One that has been replaced is still shown, so that a held key gives a moving picture.
        if (answer !== undefined && timesForgotten === this.timesForgotten) wish.show(answer);
        showError(this);
      } catch (error) {
        if (!isWanted()) continue;
        if (this.onError) this.onError(messageOf(error));
        else showError(this, messageOf(error));
      }
    }
    this.stale?.classList.remove('stale');
    this.isBusy = false;
  }
}
