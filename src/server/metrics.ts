import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { Admission } from './admission.js';
import { RESTART_CAUSES, type Workers } from './workers.js';

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30];

export class Metrics {
  readonly registry = new Registry();
  readonly requests = new Counter({
    ...this.named('requests_total', 'Requests, by route and status.'),
    labelNames: ['route', 'status'],
  });
  readonly durations = new Histogram({
    ...this.named('request_duration_seconds', 'From the headers to the answer.'),
    labelNames: ['route'],
    buckets: SECONDS,
  });
  readonly stages = new Histogram({
    ...this.named('stage_duration_seconds', 'Time in each stage of a job.'),
    labelNames: ['stage'],
    buckets: SECONDS,
  });

  constructor(workers: Workers, admission: Admission, memoryBytes: number) {
    collectDefaultMetrics({ register: this.registry, prefix: 'rasterd_', eventLoopMonitoringPrecision: 100 });
    const restarts = new Counter({
      ...this.named('worker_restarts_total', 'Workers replaced, by cause.'),
      labelNames: ['cause'],
    });
    for (const cause of RESTART_CAUSES) restarts.inc({ cause }, 0);
    workers.onRestart = (cause) => restarts.inc({ cause });
    this.gauge('queue_depth', 'Jobs that wait for a worker.', () => workers.queue.length);
    this.gauge('queue_bytes', 'Bytes of the bodies in hand.', () => admission.bytes);
    this.gauge('workers_busy', 'Workers that have a job.', () => workers.running.size);
    this.gauge('pool_bytes', 'Bytes held by pooled framebuffers.', () =>
      [...workers.pool.all].reduce((sum, { pool }) => sum + pool.bytes, 0),
    );
    this.gauge('memory_limit_bytes', 'The memory budget.', () => memoryBytes);
    this.gauge('memory_used_bytes', 'The resident memory of the service and its workers.', () => {
      workers.pool.measure();
      return workers.pool.residentBytes;
    });
    this.gauge('answer_bytes', 'Bytes of the answers that clients have not read.', () => workers.pool.answerBytes);
    this.total('pool_hits_total', 'Leases of a pooled framebuffer.', () => workers.leases.hits);
    this.total('pool_misses_total', 'Leases that made a new framebuffer.', () => workers.leases.misses);
  }

  private named(name: string, help: string): { name: string; help: string; registers: Registry[] } {
    return { name: `rasterd_${name}`, help, registers: [this.registry] };
  }

  private gauge(name: string, help: string, read: () => number): void {
    const gauge: Gauge = new Gauge({ ...this.named(name, help), collect: () => gauge.set(read()) });
  }

  private total(name: string, help: string, read: () => number): void {
    const collect = (): void => {
      counter.reset();
      counter.inc(read());
    };
    const counter = new Counter({ ...this.named(name, help), collect });
  }
}
