// The picture of the boards and their links. It is built when the wiring changes, and then updated.

import {addSvg, find, rem, say} from './dom.js';
import {arrange} from './layout.js';
import {bitRate, count, percent} from './units.js';

/** @import {Board, Live, Load} from './types.js' */
/** @import {Place} from './layout.js' */
/** @typedef {{radius: number, room: number, named: boolean, unit: number, height: number}} Sizes */

/** An emulated link that carries this much of its rate is full. */
const FULL = 0.9;

const picture = find('#lab', SVGSVGElement);
let built = '';
/** @type {((live: Live) => void)[]} */
let updates = [];

/** @param {Board} board */
export function health(board) {
  if (board.lost) {
    return 'lost';
  }
  return [board.hot && 'hot', board.undervolted && 'undervolted'].filter(Boolean).join(', ') || 'ok';
}

/** @param {Load} load */
export function loadText(load) {
  const rate = load.rate_bits_per_second;
  return bitRate(load.bits_per_second) + (rate === null ? '' : ` · ${percent(load.bits_per_second / rate)}`);
}

/** @param {Live} live */
export function showLab(live) {
  const {width, height} = picture.getBoundingClientRect();
  const key = JSON.stringify([
    width, height, live.topology,
    live.boards.map(board => [board.name, board.parent, board.antennas]),
    live.loads.map(load => [load.from, load.to]),
  ]);
  if (key !== built) {
    built = key;
    build(live, width, height);
  }
  updates.forEach(update => update(live));
  const states = live.boards.map(health);
  const tally = [...new Set(states)].map(state => `${states.filter(other => other === state).length} ${state}`);
  say('#lab-summary', tally.join(' · '));
}

/**
 * @param {Live} live
 * @param {number} width
 * @param {number} height
 */
function build(live, width, height) {
  picture.replaceChildren();
  updates = [];
  if (live.boards.length === 0) {
    return;
  }
  const unit = rem();
  const {places, room, headroom} = arrange(live.boards, live.topology, width, height);
  const named = room > 3.6 * unit && headroom > 3.6 * unit;
  const radius = Math.max(2, Math.min(2.6 * unit, (named ? 0.23 : 0.32) * Math.min(room, headroom)));
  const sizes = {radius, room, named, unit, height};
  picture.classList.toggle('small', radius < 0.65 * unit);
  const index = new Map(live.boards.map((board, i) => [board.name, i + 1]));

  /** @type {Map<string, {ends: number[], loads: number[]}>} */
  const links = new Map();
  live.loads.forEach((load, i) => {
    const ends = [index.get(load.from) ?? 0, index.get(load.to) ?? 0].sort((a, b) => a - b);
    links.set(ends.join(), {ends, loads: [...links.get(ends.join())?.loads ?? [], i]});
  });
  for (const {ends, loads} of links.values()) {
    const [a, b] = [places[ends[0]], places[ends[1]]];
    const blocked = places.some(place => place !== a && place !== b && isBetween(place, a, b, radius));
    addLink(a, b, blocked && live.topology !== 'star' ? 2.1 * radius : 0, loads, sizes);
  }
  addController(places[0], sizes);
  live.boards.forEach((_, i) => addBoard(i, places[i + 1], sizes));
}

/**
 * @param {Place} place
 * @param {Place} a
 * @param {Place} b
 * @param {number} radius
 */
function isBetween(place, a, b, radius) {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const along = ((place.x - a.x) * dx + (place.y - a.y) * dy) / (dx * dx + dy * dy);
  return along > 0 && along < 1 && Math.hypot(a.x + along * dx - place.x, a.y + along * dy - place.y) < radius;
}

/**
 * @param {Place} a
 * @param {Place} b
 * @param {number} swerve how far it arches, to pass a board in its way
 * @param {number[]} directions its places among the loads
 * @param {Sizes} sizes
 */
function addLink(a, b, swerve, directions, {radius, unit, named}) {
  const length = Math.hypot(b.x - a.x, b.y - a.y);
  const side = b.x >= a.x ? 1 : -1;
  const normal = {x: (side * (b.y - a.y)) / length, y: (side * (a.x - b.x)) / length};
  const beside = (/** @type {number} */ by) => ({x: (a.x + b.x) / 2 + by * normal.x, y: (a.y + b.y) / 2 + by * normal.y});
  const bend = beside(2 * swerve);
  const group = addSvg(picture, 'g');
  const title = addSvg(group, 'title');
  const path = addSvg(group, 'path', {d: `M${a.x} ${a.y}Q${bend.x} ${bend.y} ${b.x} ${b.y}`});
  const upright = Math.abs(normal.x) > 0.9;
  const spot = beside(swerve + (upright ? 0 : (0.95 + 2 * Math.abs(normal.x)) * unit));
  // An upright link passes under the name of its upper board.
  const label = addSvg(group, 'text', upright
    ? {class: 'load left', x: spot.x - 0.5 * unit, y: spot.y + 0.7 * unit}
    : {class: 'load', ...spot});
  const space = length - 2 * radius;

  updates.push(live => {
    const loads = directions.map(i => live.loads[i]);
    const load = loads.reduce((most, other) => (other.bits_per_second > most.bits_per_second ? other : most));
    const most = load.rate_bits_per_second ?? Math.max(1, ...live.loads.map(other => other.bits_per_second));
    const share = Math.min(1, load.bits_per_second / most);
    const full = load.rate_bits_per_second !== null && share >= FULL;
    group.setAttribute('class', `link ${load.bits_per_second === 0 ? 'idle' : full ? 'full' : ''}`);
    path.setAttribute('stroke-width', (1 + share * Math.min(0.35 * unit, 0.3 * radius)).toFixed(1));
    say(title, loads.map(one => `${one.from} → ${one.to}: ${loadText(one)}`).join('\n'));
    const fits = (/** @type {string} */ text) => space > (upright ? 3 : 0.48 * text.length + 5 * Math.abs(normal.x)) * unit;
    say(label, (named && [loadText(load), bitRate(load.bits_per_second)].find(fits)) || '');
  });
}

/**
 * @param {Place} place
 * @param {Sizes} sizes
 */
function addController({x, y}, {radius, named, unit}) {
  const half = Math.max(0.8 * radius, 0.4 * unit);
  const group = addSvg(picture, 'g', {class: 'controller', transform: `translate(${x} ${y})`});
  addSvg(group, 'title').textContent = 'controller';
  addSvg(group, 'rect', {x: -half, y: -half, width: 2 * half, height: 2 * half, rx: 0.3 * half});
  addSvg(group, 'path', {d: 'M-6 0h3l2-4 2 8 2-4h3', transform: `scale(${half / 10})`});
  if (named) {
    addSvg(group, 'text', {class: 'name', y: radius + unit}).textContent = 'controller';
  }
}

/**
 * @param {number} index
 * @param {Place} place
 * @param {Sizes} sizes
 */
function addBoard(index, {x, y}, {radius, room, named, unit, height}) {
  const group = addSvg(picture, 'g', {transform: `translate(${x} ${y})`});
  const title = addSvg(group, 'title');
  const stroke = Math.max(1, radius / 8);
  addSvg(group, 'circle', {class: 'body', r: radius, 'stroke-width': stroke});
  const busy = addSvg(group, 'circle', {class: 'busy', r: radius, 'stroke-width': stroke, pathLength: 100, transform: 'rotate(-90)'});
  const inside = addSvg(group, 'text', {class: 'antennas', 'font-size': Math.min(1.5 * unit, 0.85 * radius)});
  const below = radius + unit;
  const name = addSvg(group, 'text', {class: 'name', y: named || y + below + unit / 2 < height ? below : -below});
  const letters = Math.max(12, Math.floor(room / (0.55 * unit)));

  updates.push(live => {
    const board = live.boards[index];
    const state = health(board);
    const characters = [...board.name];
    const cut = characters.length > letters ? `${characters.slice(0, letters - 1).join('')}…` : board.name;
    group.setAttribute('class', `board ${board.lost ? 'lost' : state === 'ok' ? '' : 'troubled'}`);
    busy.setAttribute('stroke-dasharray', `${board.lost ? 0 : Math.round(100 * board.computing)} 100`);
    say(title, `${board.name}: ${state}, ${count(board.antennas ?? 0, 'antenna')}, computing ${percent(board.computing)}`);
    say(inside, board.lost ? '×' : String(board.antennas ?? ''));
    say(name, state === 'ok' ? (named ? cut : '') : `${cut}: ${state}`);
  });
}
