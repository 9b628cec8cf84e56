// Numbers and GL's names as people read them.
import type {Value} from './types';

export const depthMax = 0xffffff;

export function grouped(count: number): string {
  return count.toLocaleString('en-US');
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function sizeText(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), 4);
  return power === 0
    ? `${Math.round(bytes)} B`
    : `${(bytes / 1024 ** power).toFixed(1)} ${'KMGT'[power - 1]}iB`;
}

/** The bytes in "4096", "64M" or "1.5 GiB", as the command line reads them. */
export function parseSize(text: string): number | undefined {
  const parts = /^\s*(\d+(?:\.\d+)?)\s*([kmgt]?)(?:i?b)?\s*$/i.exec(text);
  if (!parts) return undefined;
  return Math.round(
    Number(parts[1]) * 1024 ** ['', 'k', 'm', 'g', 't'].indexOf(parts[2].toLowerCase()),
  );
}

/** A float that is not finite comes as a string. */
export function fixed(value: number | string, digits = 3): string {
  return typeof value === 'number' ? value.toFixed(digits) : value;
}

export function channelsText(channels: number[]): string {
  return channels.map(channel => fixed(channel)).join(' ');
}

export function depthText(depth: number): string {
  return (depth / depthMax).toFixed(7);
}

export function valueText(value: Value | undefined): string {
  if (value === null || value === undefined) return 'none';
  if (Array.isArray(value)) return `[${value.map(valueText).join(', ')}]`;
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

export function withoutPrefix(name: string): string {
  return name.replace(/^GL_(TEXTURE_(?=\dD|CUBE|RECT))?/, '');
}
