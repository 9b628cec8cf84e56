// What the page shows, as one value. It is kept in the address, so every view has a URL.

// -1 leaves a number to the view.
const defaults = {
  view: 'frame',
  trace: 0,
  call: -1,
  search: '',
  draws: false,
  buffer: 'color',
  overlay: 'none',
  outline: true,
  pixel: '',
  rejected: true,
  texture: '',
  level: -1,
  face: 0,
  slice: 0,
  channel: 'rgba',
  texel: '',
  flip: false,
  uses: false,
  find: '',
  order: 'name',
  filter: '',
  all: false,
  budget: -1,
  policy: 'priority',
  contiguous: false,
  tall: false,
  mode: 'side',
  tolerance: 0,
  bisect: false,
};

export type Route = typeof defaults;
export type KeysOf<T> = {[K in keyof Route]: Route[K] extends T ? K : never}[keyof Route];

const keys = Object.keys(defaults) as (keyof Route)[];
const listeners: (() => void)[] = [];
let rewrite: number | undefined;

function parse(hash: string): Route {
  const given = new URLSearchParams(hash.slice(1));
  return Object.fromEntries(
    keys.map(key => {
      const text = given.get(key),
        usual = defaults[key];
      if (text === null) return [key, usual];
      if (typeof usual === 'number') return [key, /^\d{1,15}$/.test(text) ? Number(text) : usual];
      return [key, typeof usual === 'boolean' ? text === '1' : text];
    }),
  ) as Route;
}

export let route: Readonly<Route> = parse(location.hash);

export function addressWith(change: Partial<Route>): string {
  const to = {...route, ...change};
  const pairs = keys
    .filter(key => to[key] !== defaults[key])
    .map(key => [key, String(typeof to[key] === 'boolean' ? Number(to[key]) : to[key])]);
  return '#' + new URLSearchParams(pairs).toString().replace(/%2C/g, ',');
}

export function refresh(): void {
  for (const listener of listeners) listener();
}

export function onRoute(listener: () => void): void {
  listeners.push(listener);
}

function writeAddress(): void {
  clearTimeout(rewrite);
  rewrite = undefined;
  history.replaceState(null, '', addressWith({}));
}

/** A move that the browser's Back button undoes. */
export function go(change: Partial<Route>): void {
  if (rewrite !== undefined) writeAddress();
  if (addressWith(change) !== addressWith({})) history.pushState(null, '', addressWith(change));
  route = {...route, ...change};
  refresh();
}

/** A small move, which adds nothing to the history. Browsers limit how often that may change. */
export function adjust(change: Partial<Route>): void {
  route = {...route, ...change};
  rewrite ??= setTimeout(writeAddress, 100);
  refresh();
}

addEventListener('hashchange', () => {
  route = parse(location.hash);
  refresh();
});

/** Of "3,4". */
export function pointOf(text: string): [number, number] | undefined {
  const parts = /^(\d+),(\d+)$/.exec(text);
  return parts ? [Number(parts[1]), Number(parts[2])] : undefined;
}
