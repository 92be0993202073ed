// What is drawn: a floor with a town of boxes on it, four lights and a camera.

const GRID = 20;
/** Everything lies within this distance of the origin. */
const RADIUS = 16;

/**
 * A column-major orthographic matrix that looks at the origin, and the direction it looks from.
 * @param {number} turn
 * @param {number} height Radians above the floor.
 * @param {number} reach Half the width that it sees.
 */
function lookFrom(turn, height, reach = RADIUS) {
  const [sin, cos, rise, run] = [
    Math.sin(turn),
    Math.cos(turn),
    Math.sin(height),
    Math.cos(height),
  ];
  const direction = [sin * run, rise, cos * run];
  const right = [cos, 0, -sin];
  const down = [sin * rise, -run, cos * rise];
  const columns = [0, 1, 2].flatMap((i) => [
    right[i] / reach,
    down[i] / reach,
    -direction[i] / (2 * RADIUS),
    0,
  ]);
  return { matrix: [...columns, 0, 0, 0.5, 1], direction };
}

/** @param {number} time */
export function cameraAt(time) {
  return lookFrom(0.5 + time * 0.2, 0.65, 12).matrix;
}

export const LIGHTS = [
  { ...lookFrom(-0.9, 0.6), color: [1.5, 1.1, 0.7] },
  { ...lookFrom(2, 0.5), color: [0.1, 0.18, 0.4] },
  { ...lookFrom(3.6, 0.9), color: [0.12, 0.05, 0.12] },
  { ...lookFrom(0.8, 1.2), color: [0.05, 0.08, 0.08] },
];

/** Each is its centre, half its size, and its colour, padded as the shader has them. */
export const BOXES = Array.from({ length: GRID * GRID }, (_, index) => {
  if (index === 0) return [0, -0.2, 0, 0, 11, 0.2, 11, 0, 0.6, 0.6, 0.6, 0];
  const [x, z] = [(index % GRID) - 9.5, Math.floor(index / GRID) - 9.5];
  const chance = ((index * index * 7919) % 1009) / 1009;
  const height = 0.05 + chance ** 4 * 2.4 * Math.exp(-(x * x + z * z) / 70);
  const color = index % 37 === 5 ? [9, 3, 0.6] : [0.35 + chance / 2, 0.6, 0.8 - chance / 3];
  return [x, height, z, 0, 0.3, height, 0.3, 0, ...color, 0];
});

/**
 * One byte a texel: light tiles with dark joints.
 * @param {number} size
 */
export function tiles(size) {
  return Uint8Array.from({ length: size * size }, (_, i) =>
    i % size < 3 || i < 3 * size ? 110 : 255,
  );
}
