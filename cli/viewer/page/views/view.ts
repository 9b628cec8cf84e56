import type {ImageView} from '../widgets/image_view';

/** What a tab shows. */
export interface View {
  /** In the route. */
  readonly name: string;
  readonly title: string;
  readonly element: HTMLElement;
  /** That the keys for zooming act on. */
  readonly image?: ImageView;
  /** After each change of the route, while it is shown. */
  update(): void;
  leave?(): void;
}
