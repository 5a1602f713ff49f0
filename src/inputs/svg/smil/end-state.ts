// Rewrites a document's attributes to what they are once its SMIL animations have ended.
import { cached } from '../../../base/cached.js';
import type { Context } from '../../../base/context.js';
import type { Element } from '../../../css/element.js';
import { type Affine, multiply } from '../../../geometry/2d/affine.js';
import { percentDecoded } from '../../side-files.js';
import { meetsConditions } from '../conditions.js';
import { subjectOf, warnOfAnimation, warnOfMissingId } from '../left-out.js';
import { isAnimation } from '../xml/element.js';
import type { Rest } from './intervals.js';
import { added, type Operands, sampleOf } from './sampling.js';
import { TargetAttributes } from './target-attributes.js';
import { restsOf } from './timeline.js';
import { Motions, type TransformStep, transformStepOf } from './transforms.js';
import { textOf, type Value, valueIn } from './values.js';

interface Ended {
  animation: Element;
  rest: Rest;
}

const TRANSFORMS = /^(gradientT|patternT|t)ransform$/;
const FIXED = /^(id|style|on.*|xmlns.*|)$/;
/** It stands for motion among the names of attributes, none of which has a space. */
const MOTION = ' motion';
/** An element has fewer attributes than this that can be animated. */
const MOST_ATTRIBUTES = 128;

const matrixText = (matrix: Affine): string => `matrix(${matrix.join()})`;

/** The product of the steps from the last that is not additive, and whether that leaves what lay beneath. */
function composed(steps: (TransformStep | undefined)[]): TransformStep | undefined {
  return steps.reduce((below, step) => {
    if (!below || !step?.isAdditive) return step ?? below;
    return { matrix: multiply(below.matrix, step.matrix), isAdditive: below.isAdditive };
  }, undefined);
}

class EndState {
  private readonly byId = new Map<string, Element>();
  private readonly attributes: TargetAttributes;
  private readonly motions = new Motions((url) => this.find(url));

  constructor(
    private readonly elements: Element[],
    private readonly context: Context,
  ) {
    for (const element of elements) if (element.attributes.id) cached(this.byId, element.attributes.id, () => element);
    this.attributes = new TargetAttributes(elements, () => this.warnOfGuess('a value that a style sheet may change'));
  }

  apply(): void {
    const targets = this.endedByTarget();
    // In the order of the document, so that what is inherited has ended first.
    for (const target of this.elements) {
      const byName = targets.get(target);
      for (const [name, ended] of byName ?? []) {
        ended.sort((a, b) => a.rest.begin - b.rest.begin);
        if (TRANSFORMS.test(name)) this.endTransform(target, name, ended);
        else if (name !== MOTION) this.endAttribute(target, name, ended);
      }
      const motion = composed(byName?.get(MOTION)?.map((each) => this.motions.stepOf(each.animation, each.rest)) ?? []);
      if (motion)
        this.attributes.write(target, 'transform', `${matrixText(motion.matrix)} ${this.transformOf(target)}`);
    }
  }

  private find(url = ''): Element | undefined {
    const id = url.trim().slice(1);
    const element = url.trim()[0] === '#' ? (this.byId.get(id) ?? this.byId.get(percentDecoded(id))) : undefined;
    if (id && !element) warnOfMissingId(this.context, id);
    return element;
  }

  private endedByTarget(): Map<Element, Map<string, Ended[]>> {
    const animations = this.elements.filter((element) => isAnimation(element) && meetsConditions(element));
    const targets = new Map<Element, Map<string, Ended[]>>();
    for (const [i, rest] of restsOf(animations, this.byId).entries()) {
      if (rest === 'endless') warnOfAnimation(this.context);
      if (!rest || rest === 'endless') continue;
      const animation = animations[i];
      const { href, attributeName = '' } = animation.attributes;
      const target = href ? this.find(href) : animation.parent;
      const name = animation.name === 'animateMotion' ? MOTION : attributeName.trim().replace(/^xlink:/, '');
      if (target?.space !== 'svg' || isAnimation(target) || FIXED.test(name)) continue;
      if (name !== MOTION && !/^[a-z][a-z\d-]*$/i.test(name)) continue;
      const byName = cached(targets, target, () => new Map<string, Ended[]>());
      if (byName.has(name) || byName.size < MOST_ATTRIBUTES) cached(byName, name, () => []).push({ animation, rest });
      else warnOfAnimation(this.context);
    }
    return targets;
  }

  private endAttribute(target: Element, name: string, ended: Ended[]): void {
    let current: Value | undefined;
    let isChanged = false;
    const operands: Operands = {
      read: (text) => valueIn(text, name),
      underlying: () => {
        current ??= valueIn(this.attributes.read(target, name), name);
        return current;
      },
      onMismatch: () => this.warnOfGuess('values of different units or forms'),
    };
    for (const { animation, rest } of ended) {
      const sample = animation.name === 'animateTransform' ? undefined : sampleOf(animation, rest, operands);
      if (!sample) continue;
      const { value, isAdditive } = sample;
      current =
        isAdditive && value.numbers.length ? added(operands.underlying(), value, 1, operands.onMismatch) : value;
      isChanged = true;
    }
    if (current && isChanged) this.attributes.write(target, name, textOf(current));
  }

  private endTransform(target: Element, name: string, ended: Ended[]): void {
    const own = ended.filter(({ animation }) => animation.name === 'animateTransform');
    const step = composed(own.map(({ animation, rest }) => transformStepOf(animation, rest)));
    if (!step) return;
    // It acts on the attribute alone, which a transform in CSS still beats.
    const below = step.isAdditive ? (target.attributes[name] ?? '') : '';
    target.attributes[name] = `${below.replace('none', '')} ${matrixText(step.matrix)}`.trim();
  }

  private transformOf(target: Element): string {
    return this.attributes.read(target, 'transform').replace(/^none$/, '');
  }

  private warnOfGuess(what: string): void {
    const message = `The ${subjectOf(this.context)} has an animation that builds on ${what}, so its end may be wrong.`;
    this.context.warnings.add('unsupported_feature', message);
  }
}

/** `elements` are all of the document's, in order. An animation that never ends is left out, with a warning. */
export function endAnimations(elements: Element[], context: Context): void {
  new EndState(elements, context).apply();
}
