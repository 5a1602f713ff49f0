// Apart from job.ts, whose types the library publishes: a Picture would bring the kernels' types with it.
import type { Context } from '../base/context.js';
import type { Picture } from '../raster/picture.js';
import type { Job } from './job.js';

/** Reads a job's body, and gives a picture to draw or a JSON answer. */
export type Reader = (job: Job, context: Context) => Promise<Picture | { json: object }>;
