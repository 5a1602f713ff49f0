import type { Context } from '../base/context.js';
import type { Picture } from '../render/picture.js';
import type { Submission } from './submission.js';

/** Reads a body, and gives a picture to draw or a JSON answer. */
export type Reader = (submission: Submission, context: Context) => Promise<Picture | { json: object }>;
