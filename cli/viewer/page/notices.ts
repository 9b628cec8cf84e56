// What the page says about itself: long work, and errors.
import {button, el, fill, set} from './dom';

export interface Progress {
  activity: string;
  done: number;
  total: number;
}

export const activityElement = set(el('div', '#activity'), {ariaLive: 'polite'});
export const errorsElement = set(el('div', '#errors'), {ariaLive: 'assertive'});

const activities = new Map<object, Progress>();
const errors = new Map<object, string>();

/** Each owner has one entry at most. Without `progress` it goes. */
export function showProgress(owner: object, progress?: Progress): void {
  if (progress) activities.set(owner, progress);
  else if (!activities.delete(owner)) return;
  const byName = new Map([...activities.values()].map(each => [each.activity || 'Working', each]));
  fill(
    activityElement,
    [...byName].map(([name, {done, total}]) => {
      const bar = el('progress');
      if (total > 0) bar.value = done / total;
      return el('span', 'task', name, bar);
    }),
  );
}

export function showError(owner: object, message?: string): void {
  if (message !== undefined) errors.set(owner, message);
  else if (!errors.delete(owner)) return;
  fill(
    errorsElement,
    [...new Set(errors.values())].map(text =>
      el(
        'div',
        'error',
        el('span', '', text),
        button(
          '×',
          'Dismiss',
          () => {
            for (const [each, its] of errors) if (its === text) showError(each);
          },
          'plain',
        ),
      ),
    ),
  );
}

export function clearErrors(): void {
  errors.clear();
  fill(errorsElement);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
