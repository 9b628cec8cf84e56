// Puts the page together.
import {CallList} from './call_list';
import {clamp, el, fill, onDrag} from './dom';
import {FrameStrip} from './frame_strip';
import {makeHeader} from './header';
import {listenToKeys} from './keys';
import {clearErrors, errorsElement, messageOf, showError} from './notices';
import {adjust, onRoute, refresh, route} from './route';
import {here, openTraces, trace, traces} from './session';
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
  const tabs = views.map(view => link(view.title, {view: view.name}, `#tab-${view.name}`));
  const stage = el('div', '#stage'),
    findings = el('span', 'badge warning');
  tabs[views.findIndex(view => view.name === 'lint')].append(findings);
  let shown: View | undefined;
  onRoute(() => {
    const view = views.find(each => each.name === route.view) ?? views[0];
    if (view !== shown) {
      shown?.leave?.();
      fill(stage, (shown = view).element);
    }
    view.update();
    tabs.forEach((tab, at) => tab.classList.toggle('chosen', views[at] === view));
    findings.textContent = String(trace().findings?.length);
    findings.hidden = !trace().findings?.length;
  });
  return el('section', '#views', el('nav', '#tabs', tabs), stage);
}

function makeSplitter(left: HTMLElement): HTMLElement {
  const splitter = el('div', 'splitter');
  onDrag(splitter, event => {
    left.style.width = `${clamp(event.clientX, 160, innerWidth - 320)}px`;
  });
  return splitter;
}

/** An error is about the call at which it came. */
function clearErrorsOnMoves(): void {
  let place = '';
  onRoute(() => {
    if (place !== JSON.stringify(here())) clearErrors();
    place = JSON.stringify(here());
  });
}

async function start(): Promise<void> {
  startTheme(refresh);
  document.body.append(errorsElement);
  await openTraces();
  clearErrorsOnMoves();
  const views: View[] = [
    new FramebufferView(),
    new TexturesView(),
    new PipelineView(),
    new StateView(),
    new ResidencyView(),
    new LintView(),
    ...(traces.length > 1 ? [new CompareView()] : []),
  ];
  const tabs = makeTabs(views); // First, so that a move asks for its picture before all else.
  const calls = new CallList();
  document.body.prepend(
    makeHeader(calls, listenToKeys(calls, views)),
    new FrameStrip().element,
    el('main', '', calls.element, makeSplitter(calls.element), tabs),
  );
  if (traces.length > 1 && !location.href.includes('#')) adjust({view: 'compare'});
  else refresh();
  for (const each of traces) each.startBackgroundWork();
}

addEventListener('error', event => {
  if (event.error) showError(window, `The page failed: ${event.message}`);
});
start().catch((error: unknown) => {
  showError(window, messageOf(error));
});
