// The top bar: which trace, which frame and call, and what is at work.
import {badge, button, el, facts, fill, set} from './dom';
import {activityElement, showError} from './notices';
import {adjust, go, onRoute} from './route';
import {selectedCall, selectedFrame, trace, traces} from './session';
import {counted, grouped} from './text';
import {toggleTheme} from './theme';
import type {CallList} from './call_list';
import {labelled, valueBox} from './widgets/controls';

export function stepFrames(frames: number): void {
  const frame = selectedFrame(),
    isAtEnd = selectedCall() === trace().endOf(frame);
  adjust({call: trace().endOf(frame + frames - (frames > 0 && !isAtEnd ? 1 : 0))});
}

/** To the end of the same frame, since call numbers do not carry over. */
export function switchTrace(number: number): void {
  if (number !== trace().number) go({trace: number, call: traces[number].endOf(selectedFrame())});
}

function numberBox(
  id: string,
  shown: () => number,
  entered: (value: number) => void,
): HTMLInputElement {
  const box = valueBox(id, shown, text => {
    const isNumber = /^\d[\d,]{0,17}$/.test(text);
    showError(box, isNumber ? undefined : `'${text}' is not a number`);
    if (isNumber) entered(Number(text.replace(/,/g, '')));
  });
  return box;
}

function traceButtons(): HTMLElement {
  return el(
    'div',
    'choice #traces',
    traces.map(each => {
      const name = [traces.length > 1 && el('b', '', 'AB'[each.number]), each.name];
      const option = button(name, each.info.path, () => {
        switchTrace(each.number);
      });
      onRoute(() => {
        option.ariaPressed = String(traces.length > 1 && each === trace());
      });
      return option;
    }),
  );
}

export function traceFacts(): HTMLElement {
  const {path, calls, draws, whole_frames, properties, problem, unsupported} = trace().info;
  return facts(
    ['file', path],
    ...properties,
    [
      'size',
      `${counted(whole_frames, 'frame')}, ${counted(calls, 'call')}, ${counted(draws, 'draw')}`,
    ],
    problem !== '' && ['problem', problem],
    unsupported.length > 0 && [
      'skipped',
      unsupported.map(each => `${each.function} (${grouped(each.calls)})`).join(', '),
    ],
  );
}

export function makeHeader(calls: CallList, showHelp: () => void): HTMLElement {
  const lastFrame = el('span', 'muted'),
    warnings = set(el('span', '#warnings'), {onclick: showHelp});
  onRoute(() => {
    const {problem, unsupported, whole_frames} = trace().info;
    document.title = `${trace().name} – glreel`;
    lastFrame.textContent = `of ${whole_frames}`;
    fill(
      warnings,
      problem !== '' && badge('incomplete trace', 'bad', problem),
      unsupported.length > 0 &&
        badge(
          `${counted(unsupported.length, 'function')} skipped`,
          'warning',
          'glreel cannot replay some calls, so pictures may be wrong',
        ),
    );
  });
  return el(
    'header',
    '',
    el('h1', '', set(el('img'), {src: 'icon.svg', alt: ''}), 'glreel'),
    traceButtons(),
    labelled(
      'Frame',
      el(
        'div',
        'choice',
        button('‹', 'Previous frame (←)', () => {
          stepFrames(-1);
        }),
        numberBox('frame-box', selectedFrame, frame => {
          go({call: trace().endOf(frame)});
        }),
        button('›', 'Next frame (→)', () => {
          stepFrames(1);
        }),
      ),
      lastFrame,
    ),
    labelled(
      'Call',
      el(
        'div',
        'choice',
        button('«', 'Previous draw (Shift+↑)', () => {
          calls.stepDraws(-1);
        }),
        button('‹', 'Previous call (↑)', () => {
          calls.step(-1);
        }),
        numberBox('call-box', selectedCall, call => {
          calls.jumpTo(call);
        }),
        button('›', 'Next call (↓)', () => {
          calls.step(1);
        }),
        button('»', 'Next draw (Shift+↓)', () => {
          calls.stepDraws(1);
        }),
      ),
    ),
    warnings,
    activityElement,
    button('◐', 'Light or dark (t)', toggleTheme, 'plain #theme'),
    button('?', 'Keys, and about this trace (?)', showHelp, 'plain #help'),
  );
}
