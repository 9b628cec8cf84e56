// Small pictures of textures, fetched a batch at a time and kept until their texels change.
import {Loader, question, type WithData} from '../api';
import {contextOf, el, fill, set} from '../dom';
import {asStored, paint} from '../pixels';
import type {TextureSummary} from '../types';

const batchSize = 32,
  mostKept = 2000;
const kept = new Map<string, HTMLCanvasElement>();

export interface Slot {
  texture: TextureSummary;
  holder: HTMLElement;
}
interface Place {
  trace: number;
  call: number;
}

export function thumbnailKey(
  {label, object, target, image}: TextureSummary,
  trace: number,
): string {
  return JSON.stringify([trace, label, object, target, image]);
}

function copyOf(canvas: HTMLCanvasElement): HTMLCanvasElement {
  const copy = set(el('canvas'), {width: canvas.width, height: canvas.height});
  contextOf(copy).drawImage(canvas, 0, 0);
  return copy;
}

export class TextureThumbnails {
  private readonly loader = new Loader<WithData<{sizes: [number, number][]}>>();
  private wanted?: {slots: Slot[]; place: Place};

  /** Puts a canvas into each holder that lacks one. The textures are as they are at that place. */
  fill(slots: Slot[], place: Place): void {
    this.wanted = {slots, place};
    const missing = slots
      .filter(({texture, holder}) => {
        if (!texture.image || holder.firstChild) return false;
        const canvas = kept.get(thumbnailKey(texture, place.trace));
        if (canvas) fill(holder, copyOf(canvas));
        return !canvas;
      })
      .slice(0, batchSize);
    if (missing.length === 0) return;
    const textures = missing.map(({texture}) => texture.label).join(',');
    this.loader.want(question('gallery', {...place, textures}), ({sizes, data}) => {
      if (kept.size > mostKept) kept.clear();
      let offset = 0;
      sizes.forEach(([width, height], at) => {
        kept.set(
          thumbnailKey(missing[at].texture, place.trace),
          paint({width, height, data: data.subarray(offset)}, asStored),
        );
        offset += width * height * 4;
      });
      this.loader.forget();
      if (this.wanted) this.fill(this.wanted.slots, this.wanted.place);
    });
  }
}
