// The open traces, and where the selected call lies in them.
import {ask, Loader, question} from './api';
import {clamp} from './dom';
import {refresh, route} from './route';
import type {Finding, FrameSpan, TraceInfo} from './types';

interface LintAnswer {
  findings: Finding[];
  call_rows: number[];
  draw_rows: number[];
}

export class Trace {
  /** None until lint has finished. */
  findings?: Finding[];
  /** Where they are in the list of all calls, and in that of draws. */
  findingRows?: Omit<LintAnswer, 'findings'>;
  /** Why lint could not finish. */
  lintProblem?: string;
  readonly findingsByCall = new Map<number, Finding[]>();

  constructor(
    readonly number: number,
    readonly info: TraceInfo,
  ) {}

  get name(): string {
    return this.info.path.slice(this.info.path.lastIndexOf('/') + 1);
  }

  /** With the calls after the last whole one. */
  get frameCount(): number {
    return this.info.frames.length;
  }

  frameOf(call: number): number {
    let low = 0;
    for (let high = this.frameCount - 1; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.info.frames[middle][1] < call) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  span(frame: number): FrameSpan {
    return this.info.frames[clamp(frame, 0, this.frameCount - 1)];
  }

  endOf(frame: number): number {
    return this.span(frame)[1];
  }

  /** A call's place on an axis of frames, and the reverse. */
  timeOf(call: number): number {
    const frame = this.frameOf(call),
      [first, last] = this.span(frame);
    return frame + (call - first) / (last - first + 1);
  }

  callAt(time: number): number {
    const frame = clamp(Math.floor(time), 0, this.frameCount - 1),
      [first, last] = this.span(frame);
    return clamp(first + Math.floor((time - frame) * (last - first + 1)), first, last);
  }

  startBackgroundWork(): void {
    const trace = this.number;
    new Loader().want(question('checkpoints', {trace}), () => undefined);
    const onError = (message: string): void => {
      this.lintProblem = message;
      refresh();
    };
    new Loader<LintAnswer>(undefined, onError).want(
      question('lint', {trace}),
      ({findings, ...rows}) => {
        this.findingRows = rows;
        this.findings = findings;
        for (const each of findings) {
          this.findingsByCall.set(each.call, [...(this.findingsByCall.get(each.call) ?? []), each]);
        }
        refresh();
      },
    );
  }
}

export const traces: Trace[] = [];
/** Frames in which two traces differ, once they have been compared. */
export const comparison: {differing?: Set<number>} = {};
export let rowsInAPage = 0;

export async function openTraces(): Promise<void> {
  const answer = await ask<{traces: TraceInfo[]; rows_in_a_page: number}>(question('traces'));
  traces.push(...(answer?.traces.map((info, number) => new Trace(number, info)) ?? []));
  rowsInAPage = answer?.rows_in_a_page ?? 0;
}

export function trace(): Trace {
  return traces[Math.min(route.trace, traces.length - 1)];
}

export function selectedCall(): number {
  return route.call >= 0 ? route.call : trace().endOf(0);
}

export function selectedFrame(): number {
  return trace().frameOf(selectedCall());
}

/** As the server's parameters. */
export function here(): {trace: number; call: number} {
  return {trace: trace().number, call: selectedCall()};
}
