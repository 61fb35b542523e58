// Evaluates a drawing's program: the givens as arithmetic on complex registers.

// Each writes register i from registers a and b; x holds real parts and y imaginary ones.
const OPERATIONS = {
  neg(x, y, i, a) {
    x[i] = -x[a];
    y[i] = -y[a];
  },
  conj(x, y, i, a) {
    x[i] = x[a];
    y[i] = -y[a];
  },
  re(x, y, i, a) {
    x[i] = x[a];
  },
  im(x, y, i, a) {
    x[i] = y[a];
  },
  abs(x, y, i, a) {
    x[i] = Math.sqrt(x[a] * x[a] + y[a] * y[a]);
  },
  arg(x, y, i, a) {
    x[i] = Math.atan2(y[a], x[a]);
  },
  sqrt(x, y, i, a) {
    x[i] = Math.sqrt(x[a]);
  },
  add(x, y, i, a, b) {
    x[i] = x[a] + x[b];
    y[i] = y[a] + y[b];
  },
  sub(x, y, i, a, b) {
    x[i] = x[a] - x[b];
    y[i] = y[a] - y[b];
  },
  mul(x, y, i, a, b) {
    x[i] = x[a] * x[b] - y[a] * y[b];
    y[i] = x[a] * y[b] + y[a] * x[b];
  },
  div(x, y, i, a, b) {
    const norm = x[b] * x[b] + y[b] * y[b];
    x[i] = (x[a] * x[b] + y[a] * y[b]) / norm;
    y[i] = (y[a] * x[b] - x[a] * y[b]) / norm;
  },
};

/**
 * Returns evaluate(values, registers), the real parts of those registers. The input names[k]
 * is values[2k] + i values[2k + 1].
 */
export function compile(steps, names) {
  const [x, y] = [new Float64Array(steps.length), new Float64Array(steps.length)];
  const inputs = [];
  const work = [];
  steps.forEach(([op, a, b], i) => {
    if (op === "const") [x[i], y[i]] = [a, b];
    else if (op === "input") inputs.push({ i, slot: 2 * names.indexOf(a) });
    else work.push({ run: OPERATIONS[op], i, a, b });
  });
  return (values, registers) => {
    for (const { i, slot } of inputs) {
      x[i] = values[slot];
      y[i] = values[slot + 1];
    }
    for (const { run, i, a, b } of work) run(x, y, i, a, b);
    return registers.map((register) => x[register]);
  };
}
