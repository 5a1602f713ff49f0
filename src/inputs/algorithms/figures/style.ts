// The colours of figures, and how they write numbers.
export const INK = {
  text: '#1f2937',
  faint: '#6b7280',
  grid: '#e5e7eb',
  input: '#64748b',
  window: '#d97706',
  result: '#2563eb',
  ideal: '#dc2626',
  cell: '#93b4f5',
  wall: '#374151',
};
export const SERIES = ['#93b4f5', '#f6c177', '#8fd3a8', '#f29ca3', '#c4a7e7', '#7fd1d8', '#d8d27f', '#c9ab8f'];

export const GREEN = '#16a34a';
export const DASHED = { strokeDasharray: [7, 6], strokeWidth: 1.5 };
export const BOLD = { strokeWidth: 3.5, fillOpacity: 0.35 };
export const ARROW = { markerEnd: 'arrow' } as const;

export const colorOf = (index: number): string => SERIES[index % SERIES.length];
/** From white at 0 to dark blue at 1. */
export const shadeOf = (share: number): string => `hsl(221 75% ${100 - 52 * Math.max(0, Math.min(1, share || 0))}%)`;
export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${count} ${count === 1 ? noun : plural}`;

export const written = (value: number): string => `${value}`.replace('-', '−');
/** Five digits, or all of the whole ones. */
export const short = (value: number): string =>
  written(Math.abs(value) < 1e5 ? Number(value.toPrecision(5)) : Math.round(value));
export const named = (point: readonly number[]): string =>
  `(${point.map((value) => short(Math.abs(value) < 1e-12 ? 0 : value)).join(', ')})`;

export const brief = (value: number): string =>
  short(Math.abs(value) < 1e-12 ? 0 : Math.abs(value) < 100 ? Number(value.toPrecision(3)) : value);
