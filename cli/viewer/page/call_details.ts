// The selected call in full: its arguments by name, its result, and what lint says of it.
import {type Child, el, facts, fill} from './dom';
import {trace} from './session';
import type {CallRow} from './types';
import {link, openTexture} from './widgets/controls';

export interface ParsedCall {
  name: string;
  values: [string, string][];
  result?: string;
}

/** Of the text form, `name(a = 1, b = {2, 3}) = 4`, which may have been cut short. */
export function parseCall(text: string): ParsedCall {
  const open = text.indexOf('(');
  const parts = [''];
  let depth = 0,
    result: string | undefined;
  for (const [token] of text.slice(open + 1).matchAll(/"(?:[^"\\]|\\.)*"?|, |[^]/g)) {
    if (token === '(' || token === '{') depth++;
    if (token === ')' || token === '}') depth--;
    if (result !== undefined) result += token;
    else if (depth < 0) result = '';
    else if (depth === 0 && token === ', ') parts.push('');
    else parts[parts.length - 1] += token;
  }
  const values = parts
    .filter(part => part !== '')
    .map((part): [string, string] => {
      const [, name = '', value] = /^(?:(\w+) = )?([^]*)/.exec(part) ?? [];
      return [name, value];
    });
  return {name: text.slice(0, open), values, result: /^ = ([^]+)/.exec(result ?? '')?.[1]};
}

function argumentRow([name, value]: [string, string]): [Child, Child] {
  const isTexture = name === 'texture' && /^[1-9]\d*$/.test(value);
  return [name, el('code', '', isTexture ? link(value, openTexture(value)) : value)];
}

export class CallDetails {
  readonly element = el('section', 'scroll #call-details');
  private shown = '';

  /** Without a row, the trace lacks the selected call. */
  show(row?: CallRow): void {
    const findings = (row && trace().findingsByCall.get(row.call)) ?? [];
    const key = JSON.stringify([row, findings.length]);
    if (key === this.shown) return;
    this.shown = key;
    if (!row) {
      fill(this.element);
      return;
    }
    const {name, values, result} = parseCall(row.text);
    fill(
      this.element,
      el('h3', '', name, el('span', 'muted', ` in frame ${trace().frameOf(row.call)}`)),
      !row.supported && el('p', 'problem', 'glreel cannot replay this function.'),
      findings.map(({rule, cause, cure}) =>
        el(
          'p',
          'problem warning',
          el('b', '', `${rule}: `),
          cause,
          el('span', 'muted', `; ${cure}`),
        ),
      ),
      facts(
        ...values.map(argumentRow),
        result !== undefined && ['result', el('code', '', result)],
        row.thread !== 0 && ['thread', row.thread],
      ),
    );
  }
}
