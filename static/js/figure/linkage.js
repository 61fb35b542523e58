// A figure whose points can be moved while its givens stay true.

import { add, bounds, centroid, cross, distance, dot, mix, normal, scale, sub } from "./plane.js";
import { compile } from "./program.js";
import { project } from "./projection.js";
import { middle, minus, plus, turned } from "./space.js";

// By a point's freedom: constructed points give way first, free ones last.
const MOBILITY = [1, 3e-2, 1e-4];
const SLIDING = 1e-3;
const STRIDE = 0.04; // of the figure's size: short enough never to hop to another branch
const LEAP = 0.4;
const UP = [0, Math.cos(0.3665), Math.sin(0.3665)]; // a solid is drawn as if from a little above

export class Linkage {
  #pinned = new Set();
  #turns = []; // of a solid, each an axis and an angle
  #up = UP;

  constructor({ points, letters, program }) {
    this.program = program;
    this.names = Object.keys(points);
    this.inputs = [...this.names, ...Object.keys(letters)];
    this.evaluate = compile(program.steps, this.inputs);
    this.home = [...Object.values(points).flat(), ...Object.values(letters).flatMap((v) => [v, 0])];
    this.values = this.home;
    this.size = distance(...bounds(Object.values(points))) || 1;
    this.span = this.home.map((value, k) =>
      this.#owner(k >> 1) ? this.size : Math.max(1, Math.abs(value)),
    );
    // Stop short of a degenerate figure, in which nothing could be seen.
    this.margins = this.evaluate(this.home, program.positive).map((v) => Math.min(0.02, v / 10));
    // A point placed on a path may yet be pinned there by a later given.
    const pinned = this.names.filter((name) => this.freedom(name) === 1 && !this.#slides(name));
    this.#pinned = new Set(pinned);
  }

  get points() {
    return Object.fromEntries(this.names.map((name) => [name, this.#at(this.values, name)]));
  }

  /** The points of a solid, with their depths. */
  get spots() {
    return Object.fromEntries(this.names.map((name) => [name, this.#spot(this.values, name)]));
  }

  /** For each curve of a construction, its function's values at four spots. */
  curvesAt(points) {
    const values = [...this.values];
    for (const name of this.names) this.#put(values, name, points[name]);
    const found = this.program.curves.length ? this.evaluate(values, this.program.curves.flat()) : [];
    return this.program.curves.map((_, i) => found.slice(4 * i, 4 * i + 4));
  }

  get moved() {
    return this.values !== this.home;
  }

  get inPosition() {
    return this.evaluate(this.values, this.program.position).every((value) => value > 0);
  }

  freedom(name) {
    return this.#pinned.has(name) ? 0 : (this.program.freedom[name] ?? 0);
  }

  reset() {
    [this.values, this.#turns, this.#up] = [this.home, [], UP];
  }

  /** Turn a solid about its own upright, and tip it towards the viewer. */
  turn(across, down) {
    const turns = [
      [this.#up, across],
      [[1, 0, 0], down],
    ];
    this.values = this.#turned(this.values, turns);
    this.#turns.push(...turns);
    this.#up = turned(this.#up, ...turns[1]);
  }

  /** Take a point as near to `target` as the givens allow. False if they blocked its way. */
  drag(name, target, onStep = () => {}) {
    let stride = STRIDE * this.size;
    for (let tries = 0; tries < 30; tries++) {
      const from = this.#at(this.values, name);
      const gap = distance(from, target);
      if (gap < 1e-6 * this.size) break;
      const reach = Math.min(gap, stride);
      const next = this.#step(name, mix(from, target, reach / gap));
      if (!next) {
        stride = reach / 2;
        if (stride < 0.002 * this.size) return false;
        continue;
      }
      // On a path, progress ends at the place nearest to the target.
      if (gap - distance(this.#at(next, name), target) < 0.002 * reach) break;
      this.values = next;
      onStep();
    }
    return true;
  }

  /** Take the shape of `other`, a linkage with more or fewer points. False if that fails. */
  follow(other) {
    const isSolid = this.inputs.includes(`${this.names[0]}.z`);
    const wanted = isSolid ? other.spots : other.points;
    [this.#turns, this.#up] = [other.#turns, other.#up];
    const shared = this.names.filter((name) => name in wanted);
    const mobility = this.#mobility((name) => (name in wanted ? 0 : 1));
    // Fitting a turned copy first leaves only the change of shape to be walked, in small steps.
    const start = isSolid ? this.#turned(this.home, this.#turns) : this.#similarTo(wanted, shared);
    for (const from of [start, this.home]) {
      let result = { values: from };
      for (let step = 1; step <= 24; step++) {
        const values = [...result.values];
        for (const name of shared) {
          const was = this.#spot(from, name);
          const between = wanted[name].map((v, axis) => was[axis] + ((v - was[axis]) * step) / 24);
          this.#put(values, name, between);
        }
        result = this.#project(values, mobility);
      }
      if (result.met && this.evaluate(result.values, this.program.positive).every((v) => v > 0)) {
        this.values = result.values;
        return true;
      }
    }
    return false;
  }

  #turned(from, turns) {
    const [values, centre] = [[...from], middle(this.names.map((name) => this.#spot(from, name)))];
    for (const name of this.names) {
      const arm = minus(this.#spot(from, name), centre);
      this.#put(values, name, plus(centre, turns.reduce((v, turn) => turned(v, ...turn), arm)));
    }
    return values;
  }

  #slides(name) {
    const [from, nudge] = [this.#at(this.values, name), 1e-3 * this.size];
    return [
      [nudge, 0],
      [0, nudge],
    ].some((shift) => {
      const next = this.#step(name, add(from, shift));
      return !next || distance(this.#at(next, name), from) > nudge / 100;
    });
  }

  #step(dragged, place) {
    const pulled = [...this.values];
    this.#put(pulled, dragged, place);
    const own = this.freedom(dragged) === 1 ? SLIDING : 0;
    // The other free points stay exactly where they are unless nothing else will do.
    for (const free of [0, MOBILITY[2]]) {
      const { values, met } = this.#project(
        pulled,
        this.#mobility((name) => {
          if (name === dragged) return own;
          return this.freedom(name) === 2 ? free : MOBILITY[this.freedom(name)];
        }),
      );
      if (met) return this.#allows(values) ? values : null;
    }
    return null;
  }

  #allows(values) {
    const now = this.evaluate(this.values, this.program.positive);
    const next = this.evaluate(values, this.program.positive);
    return (
      next.every((value, i) => value > this.margins[i] || value > now[i] - 1e-9) &&
      this.names.every(
        (name) => distance(this.#at(values, name), this.#at(this.values, name)) < LEAP * this.size,
      )
    );
  }

  /** Home, moved by the similarity that best carries the shared points to where they are wanted. */
  #similarTo(wanted, shared) {
    const [from, to] = [shared.map((n) => this.#at(this.home, n)), shared.map((n) => wanted[n])];
    const [origin, image] = [centroid(from), centroid(to)];
    const total = (measure) =>
      from.reduce((sum, p, i) => sum + measure(sub(p, origin), sub(to[i], image)), 0);
    const norm = total((u) => dot(u, u));
    const [along, across] = [total(dot) / norm, total(cross) / norm];
    const values = [...this.home];
    for (const name of this.names) {
      const u = sub(this.#at(this.home, name), origin);
      this.#put(values, name, add(image, add(scale(u, along), scale(normal(u), across))));
    }
    return values;
  }

  #project(values, mobility) {
    return project((v) => this.evaluate(v, this.program.zero), values, mobility, this.span);
  }

  #mobility(ofPoint) {
    return this.inputs.flatMap((_, k) => {
      const own = this.#owner(k) ? ofPoint(this.#owner(k)) : 1;
      return [own, k < this.names.length ? own : 0];
    });
  }

  /** The point whose place or depth an input is. A letter has none. */
  #owner(input) {
    return this.names.find((name) => [name, `${name}.z`].includes(this.inputs[input]));
  }

  #spot(values, name) {
    return [...this.#at(values, name), values[2 * this.inputs.indexOf(`${name}.z`)]];
  }

  #at(values, name) {
    const slot = 2 * this.names.indexOf(name);
    return values.slice(slot, slot + 2);
  }

  #put(values, name, [x, y, depth]) {
    values.splice(2 * this.names.indexOf(name), 2, x, y);
    if (depth !== undefined) values[2 * this.inputs.indexOf(`${name}.z`)] = depth;
  }
}
