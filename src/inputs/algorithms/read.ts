import type { ImageQuery } from '../../../schemas/query.js';
import { quote, RequestError } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import { parseJson } from '../../validation/json.js';
import { validate } from '../../validation/validate.js';
import type { Reader } from '../reader.js';
import { Steps } from './method.js';
import { METHODS } from './registry.js';

export const readAlgorithm: Reader = async ({ name = '', body, query: options, accept = '' }, context) => {
  if (!Object.hasOwn(METHODS, name)) {
    throw new RequestError(
      404,
      'not_found',
      `There is no method ${quote(name)}.${didYouMean(name, Object.keys(METHODS))} GET /v1/algorithms lists them.`,
    );
  }
  const { input: schema, run, figure } = METHODS[name];
  const query = options as ImageQuery;
  const input = validate(schema, parseJson(body, context), context.budget);
  const wantsFigure = Boolean(query.format) || /^\s*image\//.test(accept);
  const steps = new Steps(context.warnings, !wantsFigure);
  const result = await run(input, steps);
  if (!wantsFigure) {
    for (const key of Object.keys(query))
      if (key !== 'strict') context.warnings.add('unused_option', `${key} has no effect without format.`);
    return { json: { result, steps: steps.rows } };
  }
  const isMoving = query.format === 'gif' || query.format === 'webp' || query.columns !== undefined;
  const { figurePicture } = await import('./figures/picture.js');
  return figurePicture(figure(input, result, steps.rows), name, query.scale ?? 1, isMoving, context);
};
