// The texture units as the pipeline that a fragment goes through, from its colour to the buffer.
import {Loader, question} from '../api';
import {badge, type Child, el, facts, fill, hint, swatch} from '../dom';
import {here} from '../session';
import {channelsText, fixed, withoutPrefix} from '../text';
import type {FragmentState, StateAnswer, TextureSummary} from '../types';
import {link, openTexture} from '../widgets/controls';
import {blendFormula, type Environment, environmentFormulas} from './formulas';
import {type Slot, TextureThumbnails} from './texture_thumbnails';
import type {View} from './view';

// In the order of their precedence.
const targets = ['cube', '3d', 'rectangle', '2d', '1d'] as const;
type Target = (typeof targets)[number];

interface VertexArray {
  enabled: boolean;
  size: number;
  type: string;
}
type Unit = Record<`enabled_${Target}`, boolean> &
  Record<`bound_${Target}`, number> & {
    environment: Environment;
    tex_gen: {enabled: boolean[]; modes: string[]};
    matrix: number[][];
  };
interface Context extends FragmentState {
  immediate: {inside_begin: boolean};
  units: Unit[];
  texture: {active_texture: string};
  current: {vertex: {color: number[]; tex_coords: number[][]}};
  vertex_array: {arrays: {color: VertexArray; tex_coords: VertexArray[]}};
  lighting: {
    enabled: boolean;
    light_enabled: boolean[];
    shade_model: string;
    color_control: string;
  };
  fog: {enabled: boolean; mode: string; color: number[]; color_sum: boolean};
  point: {sprite: boolean; coord_replace: boolean[]};
  scissor: {enabled: boolean; box: number[]};
}

const code = (text: string): HTMLElement => el('code', '', text);
const arrayText = ({size, type}: VertexArray): string =>
  `array of ${size} × ${withoutPrefix(type)}`;

class Diagram {
  readonly slots: Slot[] = [];

  constructor(
    private readonly gl: Context,
    private readonly textures: TextureSummary[],
    private readonly changes: string[],
    private readonly usesArrays: boolean,
  ) {}

  rows(): Child {
    const {gl} = this,
      {lighting, fog, color, depth, stencil, scissor} = gl,
      colors = gl.vertex_array.arrays.color;
    const lights = lighting.light_enabled.flatMap((isOn, at) => (isOn ? [at] : []));
    const isOn = gl.units.map(unit => targets.some(target => unit[`enabled_${target}`]));
    const off = isOn.flatMap((on, at) => (on ? [] : [at]));
    const stage = (title: string, paths: string[], ...body: Child[]): Child =>
      el('div', 'stage', this.box(title, paths, 'main', body));
    return [
      stage(
        'Primary colour',
        ['current.vertex.color', 'lighting', 'vertex_array.arrays.color'],
        facts(
          lighting.enabled
            ? ['from', `lighting, with lights ${lights.join(', ') || 'all off'}`]
            : this.usesArrays && colors.enabled
              ? ['from', arrayText(colors)]
              : [
                  'current',
                  [swatch(gl.current.vertex.color), code(channelsText(gl.current.vertex.color))],
                ],
          ['shading', withoutPrefix(lighting.shade_model)],
        ),
      ),
      gl.units.map((unit, at) => isOn[at] && this.unitRow(unit, at)),
      (lighting.enabled
        ? lighting.color_control === 'GL_SEPARATE_SPECULAR_COLOR'
        : fog.color_sum) &&
        stage(
          'Colour sum',
          ['fog.color_sum', 'lighting.color_control'],
          code('previous + secondary'),
        ),
      fog.enabled &&
        stage(
          'Fog',
          ['fog'],
          facts([withoutPrefix(fog.mode), [swatch(fog.color), code(channelsText(fog.color))]]),
        ),
      stage(
        'Tests',
        ['scissor', 'color.alpha_', 'stencil', 'depth'],
        facts(
          scissor.enabled && ['scissor', code(scissor.box.join(', '))],
          color.alpha_test && [
            'alpha',
            code(`${withoutPrefix(color.alpha_function)} ${fixed(color.alpha_reference)}`),
          ],
          stencil.enabled && [
            'stencil',
            code(`${withoutPrefix(stencil.function)} ${stencil.reference}`),
          ],
          [
            'depth',
            depth.enabled
              ? code(`${withoutPrefix(depth.function)}${depth.write_mask ? '' : ', not written'}`)
              : 'off',
          ],
        ),
      ),
      stage(
        'Framebuffer',
        ['color.blend', 'color.write_mask', 'color.color_logic_op', 'color.logic_op'],
        code(blendFormula(color)),
      ),
      off.length > 0 &&
        hint(
          `No target is enabled on unit${off.length > 1 ? 's' : ''} ${off.join(', ')}. `,
          `The active unit is ${gl.texture.active_texture.replace('GL_TEXTURE', '')}.`,
        ),
    ];
  }

  /** It is marked if the call changed something under one of the paths. */
  private box(title: Child, paths: string[], classes: string, ...body: Child[]): HTMLElement {
    const isChanged = this.changes.some(change =>
      paths.some(path => change.replace(/^gl\./, '').startsWith(path)),
    );
    return el('div', `box ${classes} ${isChanged ? 'changed' : ''}`, el('h4', '', title), body);
  }

  private coordinates({tex_gen, matrix}: Unit, at: number): Child {
    const array = this.gl.vertex_array.arrays.tex_coords[at],
      top = matrix[matrix.length - 1];
    const isIdentity = top.every((value, place) => value === (place % 5 === 0 ? 1 : 0));
    const paths = [
      `units[${at}].tex_gen`,
      `units[${at}].matrix`,
      `vertex_array.arrays.tex_coords[${at}]`,
      `current.vertex.tex_coords[${at}]`,
    ];
    return this.box(
      'Coordinates',
      paths,
      'feeds',
      facts(
        this.usesArrays && array.enabled
          ? ['from', arrayText(array)]
          : [
              'current',
              code(this.gl.current.vertex.tex_coords[at].map(each => fixed(each, 2)).join(' ')),
            ],
        ...tex_gen.enabled.map(
          (isOn, axis): [string, string] | false =>
            isOn && [`${'strq'[axis]} from`, withoutPrefix(tex_gen.modes[axis])],
        ),
        this.gl.point.sprite && this.gl.point.coord_replace[at] && ['points', 'sprite coordinates'],
        [
          'matrix',
          isIdentity
            ? 'identity'
            : el(
                'span',
                'matrix',
                top.map((_, place) => code(fixed(top[(place % 4) * 4 + (place >> 2)], 2))),
              ),
        ],
      ),
    );
  }

  private sampler(unit: Unit, at: number, texture?: TextureSummary): Child {
    const paths = [`units[${at}].bound`, `units[${at}].enabled`, `textures[${texture?.name ?? 0}]`];
    const target = targets.find(each => unit[`enabled_${each}`]) ?? '2d';
    if (!texture?.parameters)
      return this.box(
        `Default ${target.toUpperCase()} texture`,
        paths,
        'feeds',
        el('p', 'problem', 'It has no image.'),
      );
    const {parameters, image, incomplete_because: fault} = texture,
      holder = el('div', 'picture');
    const wraps = [parameters.wrap_s, parameters.wrap_t, parameters.wrap_r].slice(
      0,
      target === '3d' ? 3 : target === '1d' ? 1 : 2,
    );
    this.slots.push({texture, holder});
    return this.box(
      [
        link(`Texture ${texture.label}`, openTexture(texture.label)),
        ' ',
        badge(withoutPrefix(texture.target)),
      ],
      paths,
      'feeds',
      el(
        'div',
        'sampler',
        link(holder, openTexture(texture.label)),
        facts(
          image && [
            'image',
            `${image.size.replace(/x/g, '×')} ${withoutPrefix(image.internal_format)}`,
          ],
          ['min', withoutPrefix(parameters.min_filter)],
          ['mag', withoutPrefix(parameters.mag_filter)],
          [
            'wrap',
            [...new Set(wraps)].length === 1
              ? withoutPrefix(wraps[0])
              : wraps.map(withoutPrefix).join(', '),
          ],
          parameters.max_anisotropy > 1 && ['anisotropy', parameters.max_anisotropy],
          parameters.compare_mode !== 'GL_NONE' && [
            'compare',
            withoutPrefix(parameters.compare_func),
          ],
        ),
      ),
      fault !== null && el('p', 'problem', `Incomplete: ${fault}`),
    );
  }

  private unitRow(unit: Unit, at: number): Child {
    const texture = this.textures.find(({units}) =>
      units.some(each => each.unit === at && each.enabled),
    );
    const {environment} = unit,
      base = texture?.incomplete_because === null ? texture.image?.base_format : undefined;
    const formulas =
      base &&
      environmentFormulas(
        environment,
        base.startsWith('depth')
          ? withoutPrefix(texture?.parameters?.depth_mode ?? '').toLowerCase()
          : base,
      );
    return el(
      'div',
      'stage unit',
      this.coordinates(unit, at),
      this.sampler(unit, at, texture),
      this.box(
        [`Unit ${at} `, badge(withoutPrefix(environment.mode), formulas ? 'good' : '')],
        [`units[${at}].environment`],
        'main',
        formulas
          ? facts(
              ['rgb', code(formulas[0])],
              ['alpha', code(formulas[1])],
              formulas.join().includes('constant') && [
                'constant',
                [swatch(environment.color), code(channelsText(environment.color))],
              ],
              environment.lod_bias !== 0 && ['LOD bias', environment.lod_bias],
            )
          : 'Passed over, since the texture is incomplete',
      ),
    );
  }
}

export class PipelineView implements View {
  readonly name = 'units';
  readonly title = 'Units';
  readonly element = el('div', 'scroll #pipeline');
  private readonly states = new Loader<StateAnswer>(this.element);
  private readonly textures = new Loader<{textures: TextureSummary[]}>();
  private readonly thumbnails = new TextureThumbnails();

  update(): void {
    const place = here();
    this.states.want(question('state', place), ({state, changes}) => {
      this.textures.forget();
      if (state.gl === null) {
        fill(this.element, hint('No context is current at this call.'));
        return;
      }
      this.textures.want(question('textures', place), ({textures}) => {
        const gl = state.gl as unknown as Context;
        const isImmediate =
          state.function === 'glEnd' ||
          (gl.immediate.inside_begin && state.function !== 'glArrayElement');
        const diagram = new Diagram(
          gl,
          textures,
          changes.map(({path}) => path),
          !isImmediate,
        );
        fill(this.element, el('div', 'stages', diagram.rows()));
        this.thumbnails.fill(diagram.slots, place);
      });
    });
  }
}
