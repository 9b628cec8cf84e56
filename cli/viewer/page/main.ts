// Puts the page together.
import {CallList} from './call_list';
import {clamp, el, fill, onDrag} from './dom';
import {FrameStrip} from './frame_strip';
import {makeHeader} from './header';
import {listenToKeys} from './keys';
import {errorsElement, messageOf, showError} from './notices';
import {adjust, onRoute, refresh, route} from './route';
import {openTraces, trace, traces} from './session';
import {startTheme} from './theme';
import {CompareView} from './views/compare';
import {FramebufferView} from './views/framebuffer';
import {LintView} from './views/lint';
import {PipelineView} from './views/pipeline';
import {ResidencyView} from './views/residency';
import {StateView} from './views/state';
import {TexturesView} from './views/textures';
import type {View} from './views/view';
import {link} from './widgets/controls';

function makeTabs(views: View[]): HTMLElement {
  const bar = el('nav', '#tabs'), stage = el('div', '#stage');
  let shown: View | undefined;
  onRoute(() => {
    const view = views.find(each => each.name === route.view) ?? views[0];
    if (view !== shown) {
      shown?.leave?.();
      fill(stage, (shown = view).element);
    }
    view.update();
    const findings = trace().findings?.length ?? 0;
    fill(bar, views.map(each => link(
      [each.title, each.name === 'lint' && findings > 0 && el('span', 'badge warning', findings)],
      {view: each.name}, `#tab-${each.name} ${each === view ? 'chosen' : ''}`)));
  });
  return el('section', '#views', bar, stage);
}

function makeSplitter(left: HTMLElement): HTMLElement {
  const splitter = el('div', 'splitter');
  onDrag(splitter, event => { left.style.width = `${clamp(event.clientX, 160, innerWidth - 320)}px`; });
  return splitter;
}

async function start(): Promise<void> {
  startTheme(refresh);
  document.body.append(errorsElement);
  await openTraces();
  const views: View[] = [new FramebufferView(), new TexturesView(), new PipelineView(), new StateView(),
    new ResidencyView(), new LintView(), ...traces.length > 1 ? [new CompareView()] : []];
  const tabs = makeTabs(views);  // First, so that a move asks for its picture before all else.
  const calls = new CallList();
  document.body.prepend(makeHeader(calls, listenToKeys(calls, views)), new FrameStrip().element,
    el('main', '', calls.element, makeSplitter(calls.element), tabs));
  if (traces.length > 1 && !location.href.includes('#')) adjust({view: 'compare'});
  else refresh();
  for (const each of traces) each.startBackgroundWork();
}

addEventListener('error', event => {
  if (event.error) showError(window, `The page failed: ${event.message}`);
});
start().catch((error: unknown) => { showError(window, messageOf(error)); });
