// The GL state after the selected call, with what that call changed.
import {Loader, question} from '../api';
import {badge, type Child, el, fill, hint, set, swatch, table} from '../dom';
import {route} from '../route';
import {here} from '../session';
import {counted, fixed, valueText} from '../text';
import type {StateAnswer, TexelChange, Value} from '../types';
import {link, openTexture, searchBox, toggle} from '../widgets/controls';
import type {View} from './view';

const mostRows = 400,
  mostChanges = 100;

/** Values by their paths, which are those of `glreel diff --state`. */
function flatten(value: Value, path: string, into = new Map<string, Value>()): Map<string, Value> {
  if (Array.isArray(value) && typeof value[0] === 'object' && value[0] !== null) {
    value.forEach((each, at) => flatten(each, `${path}[${at}]`, into));
  } else if (typeof value === 'object' && value !== null && !Array.isArray(value)) {
    for (const [key, each] of Object.entries(value))
      flatten(each, path ? `${path}.${key}` : key, into);
  } else {
    into.set(path, value);
  }
  return into;
}

export function valueCell(path: string, value: Value): Child {
  const numbers =
    Array.isArray(value) && value.every(each => typeof each === 'number') ? value : [];
  if (numbers.length === 16 && path.includes('matri')) {
    return set(
      el(
        'span',
        'matrix',
        numbers.map((_, at) => el('code', '', fixed(numbers[(at % 4) * 4 + (at >> 2)]))),
      ),
      {title: valueText(value)},
    );
  }
  if (typeof value === 'number' && value > 0 && /\.bound_\w+$/.test(path))
    return link(value, openTexture(value));
  if (typeof value === 'number' && /(mask|pattern|pointer)$/.test(path))
    return el('code', '', `0x${value.toString(16)}`);
  const isColor =
    numbers.length === 4 && /(color|ambient|diffuse|specular|emission|clear_value)$/.test(path);
  return [isColor && swatch(numbers), el('code', '', valueText(value))];
}

export function pathCell(path: string, texels: TexelChange | null): Child {
  return [
    el('code', '', path.replace(/^gl\./, '')),
    texels &&
      el(
        'div',
        'muted',
        `${counted(texels.count, 'texel')} in ${texels.width}×${texels.height} at ${texels.x},${texels.y}; the first:`,
      ),
  ];
}

export class StateView implements View {
  readonly name = 'state';
  readonly title = 'State';
  private readonly body = el('div', 'scroll #state');
  readonly element = el(
    'div',
    'view',
    el(
      'div',
      'toolbar',
      searchBox('filter', 'Filter by name or value'),
      toggle('all', 'Also what has its initial value'),
    ),
    this.body,
  );
  private readonly loader = new Loader<StateAnswer>(this.body);
  private answer?: StateAnswer;
  private drawn = '';

  update(): void {
    this.loader.want(question('state', here()), answer => {
      this.answer = answer;
      this.draw(answer);
    });
    if (this.answer && this.drawn !== `${String(route.all)} ${route.filter}`)
      this.draw(this.answer);
  }

  private draw({state, initial, changes}: StateAnswer): void {
    this.drawn = `${String(route.all)} ${route.filter}`;
    const {call, function: name, gl, other_contexts, drawables, share_groups} = state;
    const usual = flatten(initial, 'gl'),
      changed = new Set(changes.map(({path}) => path));
    const filter = route.filter.trim().toLowerCase(),
      groups = new Map<string, Child[]>();
    for (const [path, value] of flatten(
      {...(gl !== null && {gl}), other_contexts, drawables, share_groups},
      '',
    )) {
      const isUsual =
        valueText(usual.get(path.replace(/^other_contexts\.\d+/, 'gl'))) === valueText(value);
      const isShown = filter
        ? `${path} ${valueText(value)}`.toLowerCase().includes(filter)
        : route.all || !isUsual || changed.has(path);
      if (!isShown) continue;
      const [, group, rest] =
        /^(?:gl\.)?((?:share_groups\.\d+\.)?\w+(?:\[\d+\]|\.\d+)?)\.(.+)/.exec(
          path.replace(/^gl\.(?=\w+$)/, 'context.'),
        ) ?? ['', 'context', path];
      const rows = groups.get(group) ?? [];
      groups.set(group, rows);
      rows.push(
        rows.length < mostRows &&
          el(
            'tr',
            changed.has(path) ? 'changed' : isUsual ? 'muted' : '',
            el('td', '', rest),
            el('td', '', valueCell(path, value)),
          ),
      );
    }
    fill(
      this.body,
      el(
        'section',
        'panel #changes',
        el(
          'h3',
          '',
          `Call ${valueText(call)}, ${valueText(name)}, changed `,
          changes.length === 0 ? 'no state' : badge(counted(changes.length, 'value'), 'warning'),
        ),
        changes.length > 0 &&
          table(
            ['', 'before', 'after'],
            changes
              .slice(0, mostChanges)
              .map(({path, first, second, texels}) => [
                pathCell(path, texels),
                valueCell(path, first),
                valueCell(path, second),
              ]),
          ),
        changes.length > mostChanges && hint(`These are the first ${mostChanges}.`),
      ),
      gl === null && hint('No context is current at this call.'),
      el(
        'div',
        'groups',
        [...groups].map(([group, rows]) =>
          el(
            'section',
            'panel',
            el('h3', '', group),
            el('table', '', rows),
            rows.length > mostRows &&
              hint(`And ${rows.length - mostRows} more, which the filter finds.`),
          ),
        ),
      ),
      groups.size === 0 && filter !== '' && hint('Nothing matches.'),
    );
  }
}
