// A picture shows a page once its animations have ended.
import { quote } from '../../base/errors.js';
import type { Warnings } from '../../base/warnings.js';
import type { Sheets } from './sheets.js';
import type { Declaration } from './statements.js';
import type { Style } from './style.js';

/** What its animations leave set. One that does not fill forwards leaves nothing. */
export function finalDeclarations(style: Style, keyframes: Sheets['keyframes'], warnings: Warnings): Declaration[] {
  return style.animationName.flatMap((name, i) => {
    const own = <T>(list: T[]): T => list[i % list.length];
    const frames = keyframes.get(name);
    if (!frames) return [];
    const [count, direction, fill] = [
      own(style.animationIterationCount),
      own(style.animationDirection),
      own(style.animationFillMode),
    ];
    const isPaused = own(style.animationPlayState) === 'paused';
    const fills = fill === 'forwards' || fill === 'both';
    if (isPaused || (count === Infinity ? own(style.animationDuration) : fills && count % 1)) {
      const how = isPaused ? 'is paused' : count === Infinity ? 'never ends' : 'ends between two frames';
      warnings.add(
        'unsupported_feature',
        `The CSS animation ${quote(name)} ${how}, so what it moves is drawn as it is without it.`,
      );
      return [];
    }
    const isBackwards =
      direction.endsWith('reverse') !== (direction.startsWith('alternate') && count > 0 && count % 2 === 0);
    const end = Number(isBackwards === (count === 0));
    return frames.flatMap(([place, declarations]) =>
      fills && place === end ? declarations.filter(({ isImportant }) => !isImportant) : [],
    );
  });
}
