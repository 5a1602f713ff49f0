// What the service and a worker process say to each other. A frame is two lengths, a message in JSON, and raw bytes.
import type { Problem } from '../base/errors.js';
import type { PoolStats } from '../render/kernels/host/workspace.js';
import type { Job } from './job.js';
import type { RenderSettings } from './rendered.js';
import type { JobResult } from './run-job.js';

export interface WorkerSettings extends RenderSettings {
  /** The most that the process may hold. */
  mostBytes: number;
  /** The most cores that it could be lent. */
  spareCores: number;
}

/** Its bytes are part of a body. The body may come ahead of its job, while it is still being uploaded. */
export interface ToWorker {
  offset: number;
  bodyBytes: number;
  start?: { job: Omit<Job, 'body'>; grantedBytes: number; mayBorrow: boolean };
}

export type Outcome =
  | { rendered: Omit<JobResult, 'bytes'> & { etag: string } }
  | { problem: Problem }
  | { bug: Pick<Error, 'name' | 'message' | 'stack'> };

export type FromWorker =
  | { type: 'ready'; residentBytes: number }
  /** The worker then blocks until it is sent its new grant, as one double. */
  | { type: 'reserve'; totalBytes: number; what: string }
  /** Likewise, until it is sent the number of idle cores that it may use. A new one needs `bytesEach`; null asks for none. */
  | { type: 'borrow'; bytesEach: number | null }
  /** Its bytes are the answer. */
  | { type: 'done'; outcome: Outcome; residentBytes: number; pool: PoolStats };

/** The descriptors, in a worker, on which it hears of jobs and on which it answers. */
export const [JOBS_FD, ANSWERS_FD] = [3, 4];

export function frameHead(message: ToWorker | FromWorker, byteLength: number): Buffer {
  const head = Buffer.from(`${' '.repeat(8)}${JSON.stringify(message)}`);
  head.writeUInt32LE(head.length - 8, 0);
  head.writeUInt32LE(byteLength, 4);
  return head;
}

/** Says where the next bytes belong, so that they can be read straight into place. */
export class FrameReader<Message> {
  /** What is left to fill of the part of the frame that is due. */
  room: Uint8Array = new Uint8Array(0);
  private readonly parts: Generator<Uint8Array>;

  constructor(
    placeFor: (message: Message, byteLength: number) => Uint8Array,
    take: (message: Message, bytes: Uint8Array) => void,
  ) {
    this.parts = (function* () {
      for (const lengths = Buffer.alloc(8); ; ) {
        yield lengths;
        const text = Buffer.allocUnsafe(lengths.readUInt32LE(0));
        yield text;
        const message: Message = JSON.parse(text.toString());
        const bytes = placeFor(message, lengths.readUInt32LE(4));
        yield bytes;
        take(message, bytes);
      }
    })();
    this.filled(0);
  }

  filled(count: number): void {
    this.room = this.room.subarray(count);
    while (!this.room.length) this.room = this.parts.next().value;
  }

  /** For bytes that have been read elsewhere. */
  push(chunk: Uint8Array): void {
    for (let at = 0; at < chunk.length; ) {
      const part = chunk.subarray(at, at + this.room.length);
      this.room.set(part);
      at += part.length;
      this.filled(part.length);
    }
  }
}
