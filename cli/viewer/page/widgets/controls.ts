// Controls that show a part of the route, and change it.
import {button, type Child, el, set} from '../dom';
import {addressWith, adjust, go, type KeysOf, onRoute, route, type Route} from '../route';

export function link(label: Child, change: Partial<Route>, classes = ''): HTMLAnchorElement {
  const anchor = set(el('a', classes, label), {href: addressWith(change)});
  anchor.onpointerenter = anchor.onfocus = () => {
    anchor.href = addressWith(change);
  };
  anchor.onclick = event => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    event.stopPropagation();
    go(change);
  };
  return anchor;
}

export function callLink(call: number, change: Partial<Route> = {}): HTMLAnchorElement {
  return link(call, {call, ...change}, 'call-link');
}

/** The route's part for a texture, seen afresh. */
export function openTexture(texture: string | number): Partial<Route> {
  return {view: 'textures', texture: String(texture), level: -1, face: 0, slice: 0, texel: ''};
}

/** Each option is a value, its label, and perhaps a tooltip. */
export function choice(key: KeysOf<string>, options: [string, string, string?][]): HTMLElement {
  return el(
    'div',
    `choice #choose-${key}`,
    options.map(([value, label, title]) => {
      const option = set(
        button(label, title ?? '', () => {
          go({[key]: value});
        }),
        {value},
      );
      onRoute(() => {
        option.ariaPressed = String(route[key] === value);
      });
      return option;
    }),
  );
}

export function toggle(key: KeysOf<boolean>, label: string, title = ''): HTMLElement {
  const box = set(el('input', `#toggle-${key}`), {type: 'checkbox'});
  box.onchange = () => {
    adjust({[key]: box.checked});
  };
  onRoute(() => {
    box.checked = route[key];
  });
  return set(el('label', 'toggle', box, label), {title});
}

/** It waits for a pause in the typing. */
export function searchBox(key: KeysOf<string>, placeholder: string, pause = 0): HTMLInputElement {
  const box = set(el('input', `#box-${key}`), {
    type: 'search',
    placeholder,
    ariaLabel: placeholder,
    spellcheck: false,
    maxLength: 500,
  });
  let timer: number | undefined;
  box.oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      timer = undefined;
      adjust({[key]: box.value});
    }, pause);
  };
  onRoute(() => {
    if (timer === undefined) box.value = route[key];
  });
  return box;
}

/** A box for a value that the route decides, which is left alone while it is being edited. */
export function valueBox(
  id: string,
  shown: () => string | number,
  entered: (text: string) => void,
): HTMLInputElement {
  const box = set(el('input', `value #${id}`), {spellcheck: false, autocomplete: 'off'});
  let isEdited = false;
  const show = (): void => {
    if (!isEdited) box.value = String(shown());
  };
  box.oninput = () => {
    isEdited = true;
  };
  box.onfocus = () => {
    box.select();
  };
  box.onblur = () => {
    if (isEdited) entered(box.value.trim());
    isEdited = false;
    show();
  };
  box.onkeydown = event => {
    if (event.key === 'Escape') isEdited = false;
    if (event.key === 'Enter') box.blur();
  };
  onRoute(show);
  return box;
}

export function labelled(label: string, ...controls: Child[]): HTMLElement {
  return el('span', 'labelled', el('span', 'muted', label), controls);
}
