// The keyboard, and the help that lists it.
import type {CallList} from './call_list';
import {button, el, facts, fill} from './dom';
import {stepFrames, switchTrace, traceFacts} from './header';
import {adjust, go, route} from './route';
import {selectedFrame, trace, traces} from './session';
import {toggleTheme} from './theme';
import type {View} from './views/view';

interface Binding {
  /** As KeyboardEvent.key has them. */
  keys: string[];
  does: string;
  /** With the key's place in `keys`. */
  action: (which: number) => void;
}

function bindings(calls: CallList, views: View[], showHelp: () => void): Binding[] {
  const image = (): View['image'] => views.find(view => view.name === route.view)?.image;
  const sign = (which: number): number => which * 2 - 1;
  return [
    {
      keys: ['ArrowUp', 'ArrowDown'],
      does: 'Previous or next call in the list',
      action: at => {
        calls.step(sign(at));
      },
    },
    {
      keys: ['Shift+ArrowUp', 'Shift+ArrowDown'],
      does: 'Previous or next draw',
      action: at => {
        calls.stepDraws(sign(at));
      },
    },
    {
      keys: ['PageUp', 'PageDown'],
      does: 'A page of calls',
      action: at => {
        calls.stepPages(sign(at));
      },
    },
    {
      keys: ['ArrowLeft', 'ArrowRight'],
      does: 'Previous or next end of a frame',
      action: at => {
        stepFrames(sign(at));
      },
    },
    {
      keys: ['Home', 'End'],
      does: 'First or last call of the frame',
      action: at => {
        adjust({call: trace().span(selectedFrame())[at]});
      },
    },
    {keys: ['g'], does: 'Go to a call', action: () => document.getElementById('call-box')?.focus()},
    {
      keys: ['/'],
      does: 'Search calls',
      action: () => {
        calls.search.focus();
      },
    },
    {
      keys: ['d'],
      does: 'List draws only',
      action: () => {
        adjust({draws: !route.draws});
      },
    },
    {
      keys: ['o'],
      does: 'Outline the draw',
      action: () => {
        adjust({outline: !route.outline});
      },
    },
    {
      keys: views.map((_, at) => String(at + 1)),
      does: 'Choose a view',
      action: at => {
        go({view: views[at].name});
      },
    },
    {
      keys: ['-', '+'],
      does: 'Zoom, about the picked pixel',
      action: at => image()?.zoomBy(2 ** sign(at)),
    },
    {keys: ['0'], does: 'Fit the image', action: () => image()?.camera.set()},
    {
      keys: ['Escape'],
      does: 'Close the pixel or the texture',
      action: () => {
        go(route.view === 'textures' ? {texture: ''} : {pixel: ''});
      },
    },
    ...(traces.length > 1
      ? [{keys: ['a', 'b'], does: 'Inspect the first or second trace', action: switchTrace}]
      : []),
    {keys: ['t'], does: 'Light or dark', action: toggleTheme},
    {keys: ['?'], does: 'This help', action: showHelp},
  ];
}

function keyLabel(key: string): HTMLElement {
  const arrows: Record<string, string> = {Up: '↑', Down: '↓', Left: '←', Right: '→'};
  return el(
    'kbd',
    '',
    key.replace(/Arrow(\w+)/, (_, way: string) => arrows[way]),
  );
}

function belongsToControl(event: KeyboardEvent): boolean {
  if (!(event.target instanceof HTMLInputElement) || event.target.type === 'checkbox') return false;
  if (event.key === 'Escape') event.target.blur();
  if (event.target.type === 'range') return /^(Arrow|Page|Home|End)/.test(event.key);
  return !(event.target.type === 'search' && /^Arrow(Up|Down)/.test(event.key));
}

/** Returns what shows the help. */
export function listenToKeys(calls: CallList, views: View[]): () => void {
  const dialog = el('dialog');
  const showHelp = (): void => {
    fill(
      dialog,
      el(
        'h2',
        '',
        'This trace',
        button(
          '×',
          'Close',
          () => {
            dialog.close();
          },
          'plain',
        ),
      ),
      traceFacts(),
      el('h2', '', 'Keys'),
      facts(...all.map(({keys, does}): [Node[], string] => [keys.map(keyLabel), does])),
    );
    document.body.append(dialog);
    dialog.showModal();
  };
  const all = bindings(calls, views, showHelp);
  addEventListener('keydown', event => {
    if (event.ctrlKey || event.metaKey || event.altKey || dialog.open || belongsToControl(event))
      return;
    const key =
      event.key === '='
        ? '+'
        : (event.shiftKey && event.key.length > 1 ? 'Shift+' : '') + event.key;
    const binding = all.find(({keys}) => keys.includes(key));
    if (binding) event.preventDefault();
    binding?.action(binding.keys.indexOf(key));
  });
  return showHelp;
}
