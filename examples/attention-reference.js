// One head of attention on the CPU, to check the device against.

/** @typedef {number[][]} Matrix */

/**
 * @param {Matrix} a
 * @param {Matrix} b
 */
function multiply(a, b) {
  return a.map((row) =>
    b[0].map((_, column) => row.reduce((sum, value, i) => sum + value * b[i][column], 0)),
  );
}

/** @param {number[]} row */
function normalize(row) {
  const rootMeanSquare = Math.sqrt(
    row.reduce((sum, value) => sum + value * value, 0) / row.length + 1e-6,
  );
  return row.map((value) => value / rootMeanSquare);
}

/** @param {number[]} row */
function softmax(row) {
  const powers = row.map(Math.exp);
  const sum = powers.reduce((a, b) => a + b);
  return powers.map((power) => power / sum);
}

/**
 * @param {Matrix} tokens
 * @param {Matrix[]} weights For the queries, the keys and the values.
 */
export function referenceAttention(tokens, weights) {
  const [queries, keys, values] = weights.map((each) => multiply(tokens.map(normalize), each));
  const scores = multiply(
    queries,
    keys[0].map((_, column) => keys.map((row) => row[column])),
  );
  const scale = 1 / Math.sqrt(keys[0].length);
  return multiply(
    scores.map((row) => softmax(row.map((score) => score * scale))),
    values,
  );
}
