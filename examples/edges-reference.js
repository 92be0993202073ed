// The job of edges.js on the CPU, to check the device against.

/**
 * @param {number} size
 * @param {(x: number, y: number) => number} valueAt
 */
function plane(size, valueAt) {
  const values = Int32Array.from({ length: size * size }, (_, i) =>
    valueAt(i % size, Math.floor(i / size)),
  );
  /** @param {number} n */
  const clamp = (n) => Math.min(Math.max(n, 0), size - 1);
  return {
    values,
    at: (/** @type {number} */ x, /** @type {number} */ y) => values[clamp(y) * size + clamp(x)],
  };
}

/** @param {number} size */
export function referenceEdges(size) {
  const scene = plane(size, (x, y) => {
    let value = 30;
    for (let i = 0; i < 14; i++) {
      const distance2 =
        (x - (((i * 173 + 90) % (size - 120)) + 60)) ** 2 +
        (y - (((i * i * 61 + 140) % (size - 120)) + 60)) ** 2;
      const radius = 26 + ((i * 37) % 52);
      const hole = i % 3 === 0 ? radius >> 1 : 0;
      if (distance2 < radius ** 2 && distance2 >= hole ** 2) value = 70 + ((i * 53) % 186);
    }
    return value;
  });

  const weights = [1, 4, 6, 4, 1];
  const { at } = plane(size, (x, y) => {
    let sum = 0;
    for (let j = 0; j < 5; j++)
      for (let i = 0; i < 5; i++) sum += weights[i] * weights[j] * scene.at(x + i - 2, y + j - 2);
    return sum >> 8;
  });

  const picture = plane(size, (x, y) => {
    const dx =
      at(x + 1, y - 1) +
      2 * at(x + 1, y) +
      at(x + 1, y + 1) -
      at(x - 1, y - 1) -
      2 * at(x - 1, y) -
      at(x - 1, y + 1);
    const dy =
      at(x - 1, y + 1) +
      2 * at(x, y + 1) +
      at(x + 1, y + 1) -
      at(x - 1, y - 1) -
      2 * at(x, y - 1) -
      at(x + 1, y - 1);
    const edge = Math.abs(dx) + Math.abs(dy);
    const backdrop = [10 + Math.floor((x * 50) / size), 14, 36 + Math.floor((y * 60) / size)];
    const [r, g, b] = [edge, (edge * 3) >> 2, edge >> 2].map((glow, i) =>
      Math.min(backdrop[i] + Math.floor(at(x, y) / 6) + glow, 255),
    );
    return r | (g << 8) | (b << 16) | (255 << 24);
  });

  const histogram = new Int32Array(256);
  for (const value of scene.values) histogram[value]++;
  return {
    picture: new Uint8Array(picture.values.buffer),
    histogram: new Uint8Array(histogram.buffer),
  };
}
