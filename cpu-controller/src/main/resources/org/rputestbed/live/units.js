/** @typedef {(value: number) => string} Format */

/** @type {Format} */
export const whole = value => Math.round(value).toLocaleString('en-US');

/** @type {Format} */
export const short = value => String(Number(value.toPrecision(3)));

/** @type {Format} */
export const scientific = value => (value === 0 ? '0' : value.toExponential(2));

/** @type {Format} */
export const tersely = value => (value === 0 ? '0' : value.toExponential(2).replace(/\.?0+e/, 'e').replace('e+0', ''));

/** @type {Format} */
export const decibels = value => `${value.toFixed(1)} dB`;

/** @type {Format} */
export const percent = value => `${Math.round(100 * value)}%`;

/** @type {Format} */
export const bitRate = value => prefixed(value, ' ') + 'b/s';

/** @type {Format} */
export const clock = value => `${Math.floor(value / 60)}:${String(Math.floor(value % 60)).padStart(2, '0')}`;

/** @type {Format} */
export function seconds(value) {
  if (value === 0) {
    return '0';
  }
  if (value < 0.9995e-3) {
    return `${short(value * 1e6)} µs`;
  }
  return value < 0.9995 ? `${short(value * 1e3)} ms` : `${short(value)} s`;
}

/**
 * @param {number} value
 * @param {string} gap before the prefix
 */
export function prefixed(value, gap = '') {
  let power = 0;
  while (power < 4 && value >= 999.5 * 1000 ** power) {
    power++;
  }
  return short(value / 1000 ** power) + gap + ['', 'k', 'M', 'G', 'T'][power];
}

/**
 * @param {number | null | undefined} value
 * @param {Format} format
 */
export function orDash(value, format) {
  return value === null || value === undefined ? '–' : format(value);
}

/**
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun) {
  return `${whole(number)} ${noun}${number === 1 ? '' : 's'}`;
}
