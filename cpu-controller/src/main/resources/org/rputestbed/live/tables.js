// Every board and link in words: for a large lab, a touch screen and a screen reader.

import {find, html} from './dom.js';
import {health, loadText} from './lab.js';
import {bitRate, orDash, percent, seconds, whole} from './units.js';

/** @import {Live} from './types.js' */

/** @param {Live} live */
export function showTables(live) {
  if (!find('#tables', HTMLDetailsElement).open) {
    return;
  }
  fill('#board-rows', live.boards.map(board => [
    board.name,
    health(board),
    orDash(board.antennas, whole),
    percent(board.computing),
    orDash(board.temperature_celsius, degrees => `${whole(degrees)} °C`),
  ]));
  fill('#link-rows', live.loads.map(load => [
    load.from,
    load.to,
    loadText(load),
    [
      load.rate_bits_per_second && bitRate(load.rate_bits_per_second),
      load.delay_seconds && seconds(load.delay_seconds),
    ].filter(Boolean).join(', ') || '–',
  ]));
}

/**
 * @param {string} selector
 * @param {string[][]} rows
 */
function fill(selector, rows) {
  find(selector, Element).replaceChildren(...rows.map(row => html('tr', ...row.map(cell => html('td', cell)))));
}
