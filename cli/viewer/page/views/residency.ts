// What a texture memory of the chosen size would load and evict.
import {Loader, question, type WithData} from '../api';
import {type Child, el, fill, hint, set, table} from '../dom';
import {showError} from '../notices';
import {adjust, refresh, route} from '../route';
import {trace} from '../session';
import {grouped, parseSize, sizeText} from '../text';
import type {FrameTraffic, TextureLife, Traffic} from '../types';
import {choice, labelled, link, openTexture, toggle, valueBox} from '../widgets/controls';
import {type Sweep, SweepChart, TimeCharts} from './residency_charts';
import type {View} from './view';

const sliderSteps = 1000,
  mostThrashing = 15;
const chartHint = 'Drag across a chart to zoom, double-click to see all, click to go to the call';

interface Memory {
  textures: TextureLife[];
  budget_for_everything: number;
}
type Residency = WithData<{
  texture_memory: number;
  total: Traffic;
  peak_bytes: number;
  frames: FrameTraffic[];
  thrashing: (Traffic & {
    name: number;
    object: number;
    bytes: number;
    evicted_by: {name: number; times: number}[];
  })[];
  stays_left_out: number;
}>;

function figure(id: string, value: string, label: string): HTMLElement {
  return el('div', 'figure', el('b', `#${id}`, value), el('span', 'muted', label));
}

function thrashingTable({thrashing}: Residency, {textures}: Memory): Child {
  if (thrashing.length === 0) return hint('No texture is loaded twice.');
  return [
    table(
      ['texture', 'memory', 'reloads', 'reloaded', 'evicted by'],
      thrashing.slice(0, mostThrashing).map(each => {
        const call =
          textures.find(({name, object}) => name === each.name && object === each.object)
            ?.first_draw ?? route.call;
        const causes = each.evicted_by
          .slice(0, 3)
          .map(({name, times}) => `${name} (${grouped(times)}×)`);
        if (each.streamed > 0) causes.push(`could not fit (${grouped(each.streamed)}×)`);
        return [
          link(each.name, {...openTexture(each.name), call}),
          sizeText(each.bytes),
          grouped(each.reloads),
          sizeText(each.bytes_reloaded),
          causes.join(', '),
        ];
      }),
    ),
    thrashing.length > mostThrashing &&
      hint(`And ${grouped(thrashing.length - mostThrashing)} more.`),
  ];
}

export class ResidencyView implements View {
  readonly name = 'residency';
  readonly title = 'Residency';
  private readonly slider = set(el('input', '#budget'), {
    type: 'range',
    min: '0',
    max: String(sliderSteps),
    ariaLabel: 'Budget',
  });
  private readonly figures = el('div', 'figures');
  private readonly pointed = el('span', '', chartHint);
  private readonly charts = new TimeCharts(text => {
    this.pointed.textContent = text || chartHint;
  });
  private readonly sweepChart = new SweepChart();
  private readonly smallest = el('span', 'muted');
  private readonly thrashing = el('div');
  private readonly leftOut = el('span', 'muted');
  private readonly body = el(
    'div',
    'scroll #residency',
    this.figures,
    el(
      'section',
      'panel',
      el(
        'h3',
        '',
        'Loads in each frame',
        el('span', 'key first', 'first loads'),
        el('span', 'key again', 'reloads'),
      ),
      this.charts.loads,
      el(
        'h3',
        '',
        'Textures in memory',
        el('span', 'key resident', 'resident'),
        this.leftOut,
        el('span', 'gap'),
        toggle('tall', 'Name every row'),
      ),
      this.charts.timeline,
    ),
    el(
      'div',
      'pair',
      el(
        'section',
        'panel',
        el('h3', '', 'Loads against budget', this.smallest),
        this.sweepChart.canvas,
      ),
      el('section', 'panel', el('h3', '', 'Textures that thrash'), this.thrashing),
    ),
  );
  private readonly message = hint('');
  readonly element = el(
    'div',
    'view',
    el(
      'div',
      'toolbar',
      labelled(
        'Budget',
        this.slider,
        valueBox(
          'budget-box',
          () => sizeText(this.budget),
          text => {
            const budget = parseSize(text);
            showError(
              this,
              budget === undefined ? `'${text}' is not a size, such as 16M` : undefined,
            );
            if (budget !== undefined) adjust({budget});
          },
        ),
      ),
      labelled(
        'Evict',
        choice('policy', [
          ['priority', 'Priority', 'The lowest priority first, as OpenGL does'],
          ['lru', 'LRU', 'The least recently used first'],
          ['mru', 'MRU', 'The most recently used first'],
          ['furthest', 'Furthest', 'The one whose next use is furthest away'],
        ]),
      ),
      toggle(
        'contiguous',
        'Contiguous',
        'Keep each texture in one piece, so that memory can fragment',
      ),
    ),
    this.message,
    this.body,
    el('div', 'status muted', this.pointed),
  );

  private readonly memories = new Loader<Memory>();
  private readonly simulations = new Loader<Residency>(this.figures);
  private readonly sweeps = new Loader<Sweep>(this.sweepChart.canvas);
  private memory?: Memory & {url: string};
  private sweep?: Sweep;

  constructor() {
    this.slider.oninput = () => {
      adjust({budget: Math.ceil((this.slider.valueAsNumber / sliderSteps) * this.everything)});
    };
  }

  private get everything(): number {
    return this.memory?.budget_for_everything ?? 0;
  }

  private get budget(): number {
    return route.budget >= 0 ? route.budget : Math.ceil(this.everything / 2);
  }

  update(): void {
    const model = {trace: trace().number, contiguous: route.contiguous},
      url = question('memory', model);
    this.memories.want(url, memory => {
      this.memory = {...memory, url};
      refresh();
    });
    const memory = this.memory?.url === url ? this.memory : undefined;
    this.message.textContent = memory
      ? 'The trace draws with no texture.'
      : 'Following the use of textures…';
    this.body.hidden = !memory || this.everything === 0;
    this.message.hidden = !this.body.hidden;
    if (!memory || this.body.hidden) return;

    this.slider.valueAsNumber = Math.round((this.budget / this.everything) * sliderSteps);
    this.simulations.want(
      question('residency', {...model, policy: route.policy, budget: this.budget}),
      residency => {
        this.show(residency, memory);
      },
    );
    this.sweeps.want(question('sweep', {...model, policy: route.policy}), sweep => {
      const budget = sweep.smallest_budget_without_reload;
      fill(
        this.smallest,
        'no reload at ',
        link(sizeText(budget), {budget}, '#smallest'),
        !sweep.exact && ', and perhaps less',
      );
      this.sweepChart.show((this.sweep = sweep), this.budget);
    });
    if (this.sweep) this.sweepChart.show(this.sweep, this.budget);
    this.charts.draw();
  }

  private show(residency: Residency, memory: Memory): void {
    const {total, data, frames, stays_left_out} = residency,
      uses = total.hits + total.misses;
    fill(
      this.figures,
      figure('loads-figure', grouped(total.misses), 'loads'),
      figure('reloads-figure', grouped(total.reloads), 'reloads'),
      figure('evictions-figure', grouped(total.evictions), 'evictions'),
      figure('', sizeText(total.bytes_loaded), 'loaded'),
      figure('', `${((100 * total.hits) / Math.max(uses, 1)).toFixed(1)}%`, 'hits'),
      figure('', sizeText(residency.peak_bytes), 'in use at most'),
      total.streamed > 0 && figure('', grouped(total.streamed), 'uses that could not fit'),
    );
    this.figures.dataset.budget = String(residency.texture_memory);
    this.leftOut.textContent =
      stays_left_out > 0 ? `${grouped(stays_left_out)} stays are left out` : '';
    fill(this.thrashing, thrashingTable(residency, memory));
    this.charts.show({
      frames,
      textures: memory.textures,
      stays: new Float64Array(data.buffer, data.byteOffset),
    });
  }
}
