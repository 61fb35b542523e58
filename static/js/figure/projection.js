// Damped Gauss-Newton with steps of least weighted norm, and a numerical Jacobian.

const EXACT = 1e-11;
const CLOSE_ENOUGH = 1e-7; // tangencies converge slowly
const DIFFERENCE = 1e-7;
const LONGEST_STEP = 0.2;

/**
 * Move `start` towards residuals(values) = 0. A variable's `mobility` is the inverse of its
 * weight, 0 holding it still, and its `span` is the size of a large change in it.
 */
export function project(residuals, start, mobility, span) {
  const mobile = [...start.keys()].filter((k) => mobility[k] > 0);
  let values = start;
  let errors = residuals(values);
  for (let round = 0; round < 40 && size(errors) > EXACT; round++) {
    const step = leastStep(residuals, values, errors, mobile, mobility, span);
    const better = descend(residuals, values, errors, step, span);
    if (!better) break;
    const stalled = size(better.errors) > 0.98 * size(errors);
    ({ values, errors } = better);
    if (stalled) break;
  }
  return { values, met: size(errors) < CLOSE_ENOUGH };
}

const size = (vector) => Math.hypot(...vector);

/** -W Jᵀ (J W Jᵀ + λ)⁻¹ r, in spans. The damping λ copes with givens that repeat each other. */
function leastStep(residuals, values, errors, mobile, mobility, span) {
  const damping = 1e-11 + 1e-3 * size(errors) ** 2;
  const gram = errors.map((_, i) => errors.map((_, j) => (i === j ? damping : 0)));
  const nudged = [...values];
  const columns = mobile.map((k) => {
    nudged[k] += DIFFERENCE * span[k];
    const column = residuals(nudged).map((error, i) => (error - errors[i]) / DIFFERENCE);
    nudged[k] = values[k];
    column.forEach((left, i) => {
      if (left !== 0) column.forEach((right, j) => (gram[i][j] += mobility[k] * left * right));
    });
    return column;
  });
  const multipliers = solvePositiveDefinite(gram, [...errors]);
  const step = values.map(() => 0);
  mobile.forEach((k, c) => {
    step[k] = -mobility[k] * columns[c].reduce((sum, slope, i) => sum + slope * multipliers[i], 0);
  });
  return step;
}

function descend(residuals, from, before, step, span) {
  let share = Math.min(1, LONGEST_STEP / size(step));
  for (let tries = 0; tries < 6; tries++, share /= 2) {
    const values = from.map((value, k) => value + share * step[k] * span[k]);
    const errors = residuals(values);
    if (size(errors) < size(before)) return { values, errors };
  }
  return null;
}

/** Gaussian elimination in place; such a matrix needs no pivoting. */
function solvePositiveDefinite(matrix, right) {
  const n = right.length;
  for (let i = 0; i < n; i++) {
    for (let j = i + 1; j < n; j++) {
      const factor = matrix[j][i] / matrix[i][i];
      for (let k = i; k < n; k++) matrix[j][k] -= factor * matrix[i][k];
      right[j] -= factor * right[i];
    }
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let k = i + 1; k < n; k++) right[i] -= matrix[i][k] * right[k];
    right[i] /= matrix[i][i];
  }
  return right;
}
