// Light and dark. It follows the system until the person chooses.

const darkSystem = matchMedia('(prefers-color-scheme: dark)');
const root = document.documentElement;
let onChange = (): void => undefined;

function apply(theme: string): void {
  root.dataset.theme = theme;
  onChange();
}

export function startTheme(redraw: () => void): void {
  const follow = (): void => {
    apply(sessionStorage.getItem('theme') ?? (darkSystem.matches ? 'dark' : 'light'));
  };
  darkSystem.addEventListener('change', follow);
  follow();
  onChange = redraw;
}

export function toggleTheme(): void {
  const theme = root.dataset.theme === 'dark' ? 'light' : 'dark';
  sessionStorage.setItem('theme', theme);
  apply(theme);
}

/** For a canvas: one of the variables of styles/base.css. */
export function themeColor(name: string): string {
  return getComputedStyle(root).getPropertyValue(`--${name}`);
}
