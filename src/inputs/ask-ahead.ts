// Finds the URLs of a drawing or a scene before any is needed, so that they are all fetched side by side.
import type { Context } from '../base/context.js';
import { isOwnPath } from './nested.js';

/** A fallback is among them, since there may be no time left for it once a store has failed to answer. */
const FILE_FIELDS = /^(src|fallback|texture|[a-zA-Z]+Texture)$/;

/** Ends the run if any has still to be fetched. */
export function askAhead(request: object, { resources }: Context): void {
  if (!resources.mayFetch) return;
  const visit = (node: object): void => {
    if (Array.isArray(node)) {
      for (const item of node) if (typeof item === 'object' && item) visit(item);
      return;
    }
    for (const [key, value] of Object.entries(node)) {
      if (typeof value === 'object' && value) visit(value);
      else if (typeof value !== 'string' || isOwnPath(value)) continue;
      else if (FILE_FIELDS.test(key) || (key === 'environment' && /[./]/.test(value))) resources.askAhead(value);
    }
  };
  visit(request);
  resources.stopIfLacking();
}
