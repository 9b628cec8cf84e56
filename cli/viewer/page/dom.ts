// Building elements. A string is always a text node, so nothing from a trace can become markup.

export type Child = Node | string | number | false | null | undefined | Child[];

export function fill<T extends Element>(parent: T, ...children: Child[]): T {
  const nodes: (Node | string)[] = [];
  const add = (child: Child): void => {
    if (Array.isArray(child)) child.forEach(add);
    else if (typeof child === 'number') nodes.push(String(child));
    else if (child) nodes.push(child);
  };
  add(children);
  parent.replaceChildren();
  for (const node of nodes) parent.append(node);
  return parent;
}

/** `el('div', 'row chosen', ...)`. A class word that starts with # is the id. */
export function el<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  classes = '',
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const element = document.createElement(tag);
  for (const word of classes.split(' ')) {
    if (word.startsWith('#')) element.id = word.slice(1);
    else if (word) element.classList.add(word);
  }
  return fill(element, children);
}

export function set<T extends HTMLElement>(element: T, properties: Partial<T>): T {
  return Object.assign(element, properties);
}

export function button(
  label: Child,
  title: string,
  action: () => void,
  classes = '',
): HTMLButtonElement {
  return set(el('button', classes, label), {title, onclick: action});
}

export function badge(text: Child, kind = '', title = ''): HTMLElement {
  return set(el('span', `badge ${kind}`, text), {title});
}

export function hint(...text: Child[]): HTMLElement {
  return el('p', 'hint', text);
}

/** A colour as "#rrggbbaa", or as channels from 0 to 1. Its left half leaves out alpha. */
export function swatch(color: string | number[]): HTMLElement {
  const hex =
    typeof color === 'string'
      ? color
      : '#' +
        color
          .map(channel =>
            Math.round(Math.min(Math.max(channel || 0, 0), 1) * 255)
              .toString(16)
              .padStart(2, '0'),
          )
          .join('');
  const element = set(el('span', 'swatch'), {title: hex});
  element.style.setProperty('--opaque', hex.slice(0, 7));
  element.style.setProperty('--color', hex);
  return element;
}

/** Names and values in two columns. */
export function facts(...rows: ([Child, Child] | false | null)[]): HTMLElement {
  return el(
    'dl',
    'facts',
    rows.map(row => row && [el('dt', '', row[0]), el('dd', '', row[1])]),
  );
}

export function table(headings: string[], rows: Child[][], classes = ''): HTMLTableElement {
  return el(
    'table',
    classes,
    el(
      'thead',
      '',
      el(
        'tr',
        '',
        headings.map(text => el('th', '', text)),
      ),
    ),
    el(
      'tbody',
      '',
      rows.map(cells =>
        el(
          'tr',
          '',
          cells.map(cell => el('td', '', cell)),
        ),
      ),
    ),
  );
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}

/** Calls `move` for the press and for each move until the release, and then `end`. */
export function onDrag(
  element: HTMLElement,
  move: (now: PointerEvent, start: PointerEvent) => void,
  end?: (now: PointerEvent, start: PointerEvent) => void,
): void {
  let start: PointerEvent | undefined;
  element.addEventListener('pointerdown', event => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    move(event, (start = event));
  });
  element.addEventListener('pointermove', event => {
    if (start) move(event, start);
  });
  element.addEventListener('pointerup', event => {
    if (start) end?.(event, start);
    start = undefined;
  });
  element.addEventListener('pointercancel', () => {
    start = undefined;
  });
}

export function contextOf(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  const context = canvas.getContext('2d');
  if (!context) throw new Error('the browser cannot make a canvas this large');
  return context;
}

/** Gives a canvas the resolution of the screen, and returns it cleared, in CSS pixels. */
export function beginDrawing(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map(size =>
    Math.round(size * devicePixelRatio),
  );
  if (canvas.width !== width || canvas.height !== height) set(canvas, {width, height});
  const context = contextOf(canvas);
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, canvas.clientWidth, canvas.clientHeight);
  return context;
}

export function onResize(element: Element, action: () => void): void {
  new ResizeObserver(() => {
    if (element.clientWidth > 0) action();
  }).observe(element);
}
