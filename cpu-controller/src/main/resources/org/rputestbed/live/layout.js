// Where the controller and the boards stand. Places depend on the whole lab alone, so a lost board
// leaves a gap, and no other moves.

/** @import {Board} from './types.js' */
/** @typedef {{x: number, y: number}} Place */

/**
 * @typedef {object} Layout
 * @property {Place[]} places the controller's, and then each board's
 * @property {number} room the width that each has to itself
 * @property {number} headroom the same for height
 */

/**
 * @param {Board[]} boards
 * @param {string | null} topology
 * @param {number} width
 * @param {number} height
 * @returns {Layout}
 */
export function arrange(boards, topology, width, height) {
  const index = new Map(boards.map((board, i) => [board.name, i + 1]));
  /** @type {number[][]} */
  const children = [[], ...boards.map(() => [])];
  boards.forEach((board, i) => children[board.parent === null ? 0 : index.get(board.parent) ?? 0].push(i + 1));
  if (topology === 'ring' && boards.length > 2) {
    return ring(boards.length, width, height);
  }
  return topology === 'tree' || topology === 'star' ? tree(children, width, height) : snake(boards.length + 1, width, height);
}

/**
 * Rows that run to and fro.
 * @param {number} count
 * @param {number} width
 * @param {number} height
 * @returns {Layout}
 */
function snake(count, width, height) {
  const size = (/** @type {number} */ columns) => Math.min(width / columns, height / Math.ceil(count / columns));
  let columns = count;
  for (let fewer = count - 1; fewer > 0; fewer--) {
    // A turn has to be worth it.
    columns = size(fewer) > (columns === count ? 1.3 : 1) * size(columns) ? fewer : columns;
  }
  const room = width / columns;
  const headroom = height / Math.ceil(count / columns);
  const places = Array.from({length: count}, (_, i) => {
    const row = Math.floor(i / columns);
    const column = row % 2 === 0 ? i % columns : columns - 1 - (i % columns);
    return {x: (column + 0.5) * room, y: (row + 0.5) * headroom};
  });
  return {places, room, headroom};
}

/**
 * @param {number} count
 * @param {number} width
 * @param {number} height
 * @returns {Layout}
 */
function ring(count, width, height) {
  const across = 0.4 * width;
  const up = 0.36 * height;
  const places = Array.from({length: count}, (_, i) => {
    const angle = (2 * Math.PI * i) / count;
    return {x: width / 2 - across * Math.cos(angle), y: 0.47 * height - up * Math.sin(angle)};
  });
  const room = Math.min(across, 2 * Math.min(across, up) * Math.sin(Math.PI / count));
  return {places: [{x: width / 2, y: 0.47 * height}, ...places], room, headroom: room};
}

/**
 * From left to right with few leaves, downwards with more, and outwards from the root with many.
 * @param {number[][]} children
 * @param {number} width
 * @param {number} height
 * @returns {Layout}
 */
function tree(children, width, height) {
  const spots = children.map(() => ({depth: 0, along: 0}));
  let leaves = 0;
  /** @type {(node: number, depth: number) => void} */
  const visit = (node, depth) => {
    const first = leaves;
    children[node].forEach(child => visit(child, depth + 1));
    leaves += children[node].length === 0 ? 1 : 0;
    spots[node] = {depth, along: (first + leaves) / 2};
  };
  visit(0, 0);
  const levels = 1 + Math.max(...spots.map(spot => spot.depth));

  if (Math.min(width / levels, height / leaves) >= Math.min(width / leaves, height / levels) && leaves <= 8) {
    const [room, headroom] = [width / levels, height / leaves];
    return {places: spots.map(spot => ({x: (spot.depth + 0.5) * room, y: spot.along * headroom})), room, headroom};
  }
  if (leaves <= 16 || children[0].length > 1) {
    const [room, headroom] = [width / leaves, height / levels];
    return {places: spots.map(spot => ({x: spot.along * room, y: (spot.depth + 0.5) * headroom})), room, headroom};
  }
  // The leaves leave a gap on the left, where the controller stands.
  const slots = leaves + Math.max(2, leaves / 12);
  const places = spots.map(spot => {
    const angle = (2 * Math.PI * (spot.along - leaves / 2)) / slots;
    const out = (0.46 * (spot.depth - 1)) / (levels - 2);
    return {x: width * (0.5 + out * Math.cos(angle)), y: height * (0.5 + out * Math.sin(angle))};
  });
  places[0] = {x: 0.12 * width, y: height / 2};
  const room = 0.46 * Math.min(width, height) * Math.min((2 * Math.PI) / slots, 1 / (levels - 2));
  return {places, room, headroom: room};
}
