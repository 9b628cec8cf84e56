// The tab for textures: the gallery, or the one that the route names.
import {el, fill} from '../dom';
import {route} from '../route';
import {Gallery} from './gallery';
import {TextureView} from './texture';
import type {View} from './view';

export class TexturesView implements View {
  readonly name = 'textures';
  readonly title = 'Textures';
  readonly element = el('div', 'view');
  private readonly gallery = new Gallery();
  private readonly one = new TextureView();
  readonly image = this.one.image;

  update(): void {
    const part = route.texture === '' ? this.gallery : this.one;
    if (this.element.firstChild !== part.element) fill(this.element, part.element);
    part.update();
  }
}
