import type { Context } from '../../base/context.js';
import { causeOf, quote, RequestError } from '../../base/errors.js';
import type { SideLimit } from '../../images/decode.js';
import type { ReadContext } from './model.js';

/** Images decode side by side, but are answered and warned of in the order of asking, whichever is done first. */
export function textureDecoder(maxSide: SideLimit, { budget, warnings }: Context): ReadContext['decodeTexture'] {
  let previous: Promise<unknown> | undefined;
  return (bytes, name, isData) => {
    const decoding = import('../../images/decode.js').then(({ decodeImage }) =>
      decodeImage(bytes, budget, { asTexture: true, maxSide, isData }),
    );
    const answer = Promise.allSettled([decoding, previous]).then(([outcome]) => {
      if (outcome.status === 'fulfilled') return outcome.value;
      if (outcome.reason instanceof RequestError) throw outcome.reason;
      warnings.add('bad_texture', `The texture ${quote(name)} cannot be decoded: ${causeOf(outcome.reason)}.`);
      return undefined;
    });
    previous = answer;
    return answer;
  };
}
