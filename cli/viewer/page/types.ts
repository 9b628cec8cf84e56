// The shapes of the server's answers, as far as the page reads them. Most are the JSON of the
// command line, which docs/ describes.

export type Value = null | boolean | number | string | Value[] | {[key: string]: Value};
export type Values = Record<string, Value>;

export type FrameSpan = [first: number, last: number, draws: number];

export interface TraceInfo {
  path: string;
  calls: number;
  draws: number;
  whole_frames: number;
  problem: string;
  properties: [string, string][];
  unsupported: {function: string; calls: number}[];
  /** The calls after the last whole frame count as one more. */
  frames: FrameSpan[];
}

export interface CallRow {
  call: number;
  text: string;
  thread: number;
  draws: boolean;
  ends_frame: boolean;
  supported: boolean;
}

export interface Place {
  call: number;
  frame: number;
  function: string;
  list: number | null;
}

export interface Finding extends Place {
  rule: string;
  count: number;
  texture: number | null;
  cause: string;
  cure: string;
}

export interface TextureSummary {
  label: string;
  name: number;
  object: number;
  target: string;
  deleted: boolean;
  incomplete_because: string | null;
  bytes: number;
  image: {size: string; internal_format: string; base_format: string; last_write: number} | null;
  units: {unit: number; enabled: boolean}[];
  /** Only while it is bound. */
  parameters?: Sampler;
}

export interface Sampler {
  min_filter: string;
  mag_filter: string;
  wrap_s: string;
  wrap_t: string;
  wrap_r: string;
  max_anisotropy: number;
  depth_mode: string;
  compare_mode: string;
  compare_func: string;
}

export interface TextureLevel {
  level: number;
  face: string | null;
  width: number;
  height: number;
  depth: number;
  border: number;
  internal_format: string;
  bytes: number;
  filled: boolean;
  last_write: number;
}

export interface TextureReport {
  name: number;
  object: number;
  context: number;
  target: string;
  deleted: boolean;
  incomplete_because: string | null;
  bytes: number;
  bound_to: {context: number; unit: number; enabled: boolean}[];
  parameters: Values;
  initial: Values;
  levels: TextureLevel[];
}

export interface TextureEvent extends Place {
  action: string;
  detail: string;
}

export interface TextureLife {
  name: number;
  object: number;
  context: number;
  target: string;
  width: number;
  height: number;
  bytes: number;
  first_draw: number | null;
  history?: TextureEvent[];
}

export interface TexelChange {
  count: number;
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface StateAnswer {
  state: Values;
  initial: Values;
  changes: {path: string; first: Value; second: Value; texels: TexelChange | null}[];
}

export interface ColorState {
  alpha_test: boolean;
  alpha_function: string;
  alpha_reference: number;
  blend: boolean;
  blend_src_rgb: string;
  blend_dst_rgb: string;
  blend_src_alpha: string;
  blend_dst_alpha: string;
  blend_equation_rgb: string;
  blend_equation_alpha: string;
  color_logic_op: boolean;
  logic_op: string;
  write_mask: boolean[];
}

export interface FragmentState {
  color: ColorState;
  depth: {enabled: boolean; function: string; write_mask: boolean};
  stencil: {enabled: boolean; function: string; reference: number; value_mask: number};
}

export interface Traffic {
  hits: number;
  misses: number;
  reloads: number;
  streamed: number;
  evictions: number;
  bytes_loaded: number;
  bytes_reloaded: number;
}

export interface FrameTraffic extends Traffic {
  frame: number;
  working_set: number;
  working_set_bytes: number;
  resident_bytes: number;
}
