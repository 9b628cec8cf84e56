// Every texture object that there is at the selected call.
import {Loader, question} from '../api';
import {badge, el, fill, hint} from '../dom';
import {route} from '../route';
import {here} from '../session';
import {counted, sizeText, withoutPrefix} from '../text';
import type {TextureSummary} from '../types';
import {choice, labelled, link, openTexture, searchBox} from '../widgets/controls';
import {type Slot, TextureThumbnails} from './texture_thumbnails';

const boundRank = ({units}: TextureSummary): number =>
  Math.min(...units.map(({unit, enabled}) => unit + (enabled ? 0 : 100)), 1000);

const orders: Partial<Record<string, (one: TextureSummary, other: TextureSummary) => number>> = {
  size: (one, other) => other.bytes - one.bytes,
  written: (one, other) => (other.image?.last_write ?? -1) - (one.image?.last_write ?? -1),
};

function makeCard(texture: TextureSummary): Slot & {card: HTMLElement} {
  const {label, image, target, units, incomplete_because} = texture,
    holder = el('div', 'picture');
  const card = link(
    [
      holder,
      el(
        'div',
        'badges',
        units.map(({unit, enabled}) => badge(`unit ${unit}`, enabled ? 'good' : '')),
        incomplete_because !== null && badge('incomplete', 'bad'),
        texture.deleted && badge('deleted', 'warning'),
      ),
      el(
        'div',
        'line',
        el('b', '', texture.name === 0 ? `${label} (default)` : label),
        el('span', '', image?.size.replace(/x/g, '×') ?? 'no image'),
      ),
      el(
        'div',
        'line muted',
        el(
          'span',
          '',
          target !== 'GL_TEXTURE_2D' && `${withoutPrefix(target)} `,
          withoutPrefix(image?.internal_format ?? ''),
        ),
        el('span', '', sizeText(texture.bytes)),
      ),
    ],
    openTexture(label),
    'card',
  );
  card.title = incomplete_because ?? '';
  card.dataset.texture = label;
  return {texture, holder, card};
}

export class Gallery {
  private readonly body = el('div', 'scroll #gallery');
  private readonly totals = el('span', 'muted');
  readonly element = el(
    'div',
    'view',
    el(
      'div',
      'toolbar',
      searchBox('find', 'Name, size, format, "incomplete"…'),
      labelled(
        'Order',
        choice('order', [
          ['name', 'Name'],
          ['size', 'Size'],
          ['written', 'Last written'],
        ]),
      ),
      el('span', 'gap'),
      this.totals,
    ),
    this.body,
  );

  private readonly loader = new Loader<{textures: TextureSummary[]}>(this.body);
  private readonly thumbnails = new TextureThumbnails();
  /** A card is kept while its texture's summary stays the same. */
  private cards = new Map<string, Slot & {card: HTMLElement}>();
  private place = here();
  private arranged = '';
  private readonly inView = new Set<Element>();
  private readonly observer = new IntersectionObserver(
    entries => {
      for (const {target, isIntersecting} of entries)
        this.inView[isIntersecting ? 'add' : 'delete'](target);
      this.fetchThumbnails();
    },
    {root: this.body, rootMargin: '300px'},
  );

  update(): void {
    const place = here();
    this.loader.want(question('textures', place), ({textures}) => {
      const before = this.cards;
      this.place = place;
      this.cards = new Map(
        textures.map(texture => {
          const key = JSON.stringify([place.trace, texture]);
          return [key, before.get(key) ?? makeCard(texture)];
        }),
      );
      for (const [key, {card}] of before) if (!this.cards.has(key)) this.forget(card);
      for (const [key, {card}] of this.cards) if (!before.has(key)) this.observer.observe(card);
      this.totals.textContent = `${counted(textures.length, 'texture')}, ${sizeText(textures.reduce((sum, each) => sum + each.bytes, 0))}`;
      this.arrange();
    });
    if (this.arranged !== '' && this.arranged !== `${route.order} ${route.find}`) this.arrange();
  }

  private forget(card: Element): void {
    this.observer.unobserve(card);
    this.inView.delete(card);
  }

  private arrange(): void {
    this.arranged = `${route.order} ${route.find}`;
    const words = route.find.toLowerCase().split(/\s+/),
      order = orders[route.order];
    const shown = [...this.cards.values()].filter(
      ({texture: {label, target, image, incomplete_because}}) => {
        const text = [
          target,
          image?.size,
          image?.internal_format,
          incomplete_because && 'incomplete',
        ]
          .join(' ')
          .toLowerCase();
        return words.every(word =>
          /^[\d.]+$/.test(word) ? label.startsWith(word) : text.includes(word),
        );
      },
    );
    if (order) shown.sort((one, other) => order(one.texture, other.texture));
    const bound = shown
      .filter(({texture}) => texture.units.length > 0)
      .sort((one, other) => boundRank(one.texture) - boundRank(other.texture));
    const others = shown.filter(({texture}) => texture.units.length === 0),
      top = this.body.scrollTop;
    fill(
      this.body,
      el(
        'div',
        'cards',
        [...bound, ...others].map(({card}) => card),
      ),
      shown.length === 0 &&
        hint(this.cards.size === 0 ? 'There is no texture at this call.' : 'No texture matches.'),
    );
    this.body.scrollTop = top;
    this.fetchThumbnails();
  }

  private fetchThumbnails(): void {
    this.thumbnails.fill(
      [...this.cards.values()].filter(({card}) => this.inView.has(card)),
      this.place,
    );
  }
}
