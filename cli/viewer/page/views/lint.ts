// What `glreel lint` finds, by rule.
import {badge, el, fill, hint, table} from '../dom';
import {trace} from '../session';
import {counted, grouped} from '../text';
import type {Finding} from '../types';
import {callLink, link, openTexture} from '../widgets/controls';
import type {View} from './view';

function ruleSection(findings: Finding[], isOpen: boolean): HTMLElement {
  const cures = new Set(findings.map(({cure}) => cure));
  const section = el(
    'details',
    'panel',
    el(
      'summary',
      '',
      el('h3', '', findings[0].rule),
      badge(counted(findings.length, 'finding'), 'warning'),
      cures.size === 1 && el('span', 'muted', findings[0].cure),
    ),
    table(
      ['call', 'frame', 'function', 'texture', 'times', 'cause'],
      findings.map(({call, texture, ...finding}) => [
        callLink(call),
        finding.frame,
        el('code', '', finding.function),
        texture !== null && link(texture, {...openTexture(texture), call}),
        grouped(finding.count),
        [finding.cause, cures.size > 1 && el('div', 'muted', finding.cure)],
      ]),
    ),
  );
  section.open = isOpen;
  return section;
}

export class LintView implements View {
  readonly name = 'lint';
  readonly title = 'Lint';
  readonly element = el('div', 'scroll #lint');
  private shown?: Finding[];

  update(): void {
    const {findings, lintProblem} = trace();
    if (findings && findings === this.shown) return;
    this.shown = findings;
    const rules = [...new Set(findings?.map(({rule}) => rule))].map(
      rule => findings?.filter(each => each.rule === rule) ?? [],
    );
    fill(
      this.element,
      rules.map(ofRule => ruleSection(ofRule, ofRule.length <= 20 || rules.length === 1)),
      rules.length === 0 &&
        hint(findings ? 'Lint finds nothing.' : (lintProblem ?? 'Lint is playing the trace…')),
    );
  }
}
