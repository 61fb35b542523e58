// The workspace's figure: what it shows, and how it answers to dragging and pointing.

import { Board } from "./board.js";
import { crossings, fitted, pathOf } from "./curves.js";
import { Handles } from "./handles.js";
import { Linkage } from "./linkage.js";
import { add, bounds, distance, mix, polar } from "./plane.js";
import { compose, composeApart, fit, light } from "./scene.js";
import { middle, minus, size } from "./space.js";
import { Studio } from "./studio.js";

const EDGE = 14; // pixels kept between a point and the frame
const LONGEST_TRAIL = 4000;

export class Figure {
  #drawing = null;
  #linkage = null;
  #counterexample = null;
  #lit = [];
  #frame = [0, 0];
  #view = null;
  #scene = null;
  #blocked = false;
  #isHeld = false;
  #trail = [];
  onRedraw = () => {};

  /** `onPick(name, byMouse)` hears of a point that is clicked, and `onMove()` of the end of a
   * drag. `announce(text)` is spoken. */
  constructor(pane, { onPick, onMove = () => {}, announce }) {
    this.pane = pane;
    this.stage = pane.querySelector(".stage");
    this.announce = announce;
    this.board = new Board(pane.querySelector(".board"));
    this.handles = new Handles(pane.querySelector(".handles"), {
      drag: (name, pixel) => this.#drag(name, pixel),
      drop: (name, byKeyboard) => {
        this.#drop(name, byKeyboard);
        onMove();
      },
      pick: (name, byMouse) =>
        this.studio.isPicking ? this.studio.pick(name) : onPick(name, byMouse),
    });
    this.studio = new Studio(pane.querySelector(".turning"), this.stage, {
      turn: (across, down) => {
        this.#linkage.turn(across, down);
        this.#refit();
      },
      changed: () => this.#refit(),
      spots: () => this.#spots,
    });
    pane.querySelector("[data-reset]").addEventListener("click", () => this.#reset());
    pane.querySelector("[data-vary]").addEventListener("click", () => this.#vary());
    new ResizeObserver(() => this.#refit()).observe(this.stage);
  }

  /** Show a new drawing of the same problem, in the shape into which the last was dragged. */
  show(drawing, { asDrawn = false } = {}) {
    const before = asDrawn ? null : this.#linkage;
    if (drawing.traced !== this.#drawing?.traced || asDrawn) this.#trail = [];
    this.#drawing = drawing;
    this.#linkage = new Linkage(drawing);
    this.#counterexample = null;
    this.pane.querySelector("[data-description]").textContent = drawing.description;
    this.pane.dataset.ready = "";
    this.pane.toggleAttribute("data-solid", Boolean(drawing.body));
    this.studio.element.hidden = !drawing.body;
    if (before?.moved && !drawing.tools.length && this.#linkage.follow(before)) this.#settle();
    else if (before && drawing.tools.length) this.#settle();
    else this.#refit();
  }

  /** Where the points now are, in the drawing's own coordinates. */
  get places() {
    return this.#linkage?.points ?? {};
  }

  get view() {
    return this.#view;
  }

  /** The lines and circles of a construction, each with its name. */
  get curves() {
    if (!this.#linkage) return [];
    const values = this.#linkage.curvesAt(this.#points);
    return values.map((own, i) => ({ ...fitted(own), name: this.#drawing.curves[i] }));
  }

  /** While a tool is in hand, the figure stays as it was drawn, so a click means the same place. */
  hold(isHeld) {
    const isNew = isHeld && !this.#isHeld && (this.#linkage?.moved || this.#counterexample);
    this.#isHeld = isHeld;
    if (isNew) this.#reset();
    else if (this.#view) this.#redraw();
  }

  light(parts) {
    this.#lit = parts;
    if (!this.#scene) return;
    const shown = this.#counterexample?.parts ?? (this.studio.isPicking ? this.studio.parts : parts);
    this.board.paint(light(this.#scene, this.#drawing, shown));
  }

  /** Put {points, parts} in place of the student's figure, or with null bring theirs back. */
  showCounterexample(counterexample) {
    if (!counterexample && !this.#counterexample) return;
    this.#counterexample = counterexample;
    this.#refit();
  }

  get #points() {
    const own = this.#linkage.points;
    const other = this.#counterexample?.points;
    return other ? mapValues(own, (point, name) => other[name] ?? point) : own;
  }

  get #spots() {
    const depth = (name) =>
      this.#counterexample?.points[`${name}.z`]?.[0] ?? this.#linkage.spots[name][2];
    return mapValues(this.#points, (point, name) => [...point, depth(name)]);
  }

  /** Besides the points: a trail, and room for a construction's circles and their crossings. */
  get #extent() {
    const { tools, points, added_points: added, traced } = this.#drawing;
    const given = Object.keys(points).filter((name) => !added.includes(name));
    const [low, high] = bounds(given.map((name) => this.#points[name]));
    const [centre, span] = [mix(low, high, 0.5), distance(low, high)];
    const around = (middle, radius) => [-radius, radius].map((by) => add(middle, [by, by]));
    const met = this.curves.flatMap((a, i, all) => all.slice(0, i).flatMap((b) => crossings(a, b)));
    const near = [...met, ...this.#trail].filter((spot) => distance(spot, centre) < 2 * span);
    return [...around(centre, tools.length || traced ? 0.75 * span : 0), ...near];
  }

  #refit() {
    this.#frame = [this.stage.clientWidth, this.stage.clientHeight];
    if (!this.#drawing || !this.#frame.every((side) => side > 0)) return;
    this.board.resize(this.#frame);
    const named = this.#drawing.body && this.studio.compose(this.#drawing).names;
    const extent = named ? surrounding(named.map(([, spot]) => spot)) : this.#extent;
    this.#view = fit(this.#drawing, { ...this.#points, ...extent }, this.#frame);
    this.#redraw();
  }

  #redraw() {
    const at = mapValues(this.#points, this.#view.toScreen);
    const solid = this.#drawing.body && this.studio.compose(this.#drawing);
    const layers = mapValues(solid?.layers ?? { trail: [this.#trail] }, (paths) =>
      paths.map((path) => path.map(this.#view.toScreen)),
    );
    const drawn = this.curves.slice(this.#drawing.given_curves);
    layers.curve = drawn.map((curve) => pathOf(curve, this.#view, this.#frame));
    const notes = drawn.map(({ name }, i) => ({ text: name, places: beside(layers.curve[i], this.#frame) }));
    if (this.studio.isApart) {
      const places = solid.names.map(([name, spot]) => [name, this.#view.toScreen(spot)]);
      this.#scene = composeApart(layers, places, this.#frame, this.board.measure);
    } else {
      this.#scene = compose(this.#drawing, at, this.#frame, this.board.measure, layers, notes);
    }
    this.handles.show(this.studio.isApart ? {} : at, (name) => this.#linkage.freedom(name));
    this.light(this.#lit);
    this.#note();
    this.onRedraw();
  }

  /** Chooses which of the captions under the figure shows. */
  #note() {
    let note = "usual";
    if (this.#counterexample) note = "counterexample";
    else if (this.#blocked) note = "blocked";
    else if (!this.#linkage.inPosition) note = "position";
    if (note === this.pane.dataset.note) return;
    this.pane.dataset.note = note;
    for (const caption of this.pane.querySelectorAll("[data-caption]")) {
      caption.hidden = caption.dataset.caption !== note;
      if (!caption.hidden && note !== "usual") this.announce(caption.textContent);
    }
  }

  #drag(name, pixel) {
    if (this.#counterexample || this.#isHeld) return;
    const inside = pixel.map((v, axis) => Math.min(Math.max(v, EDGE), this.#frame[axis] - EDGE));
    const { traced } = this.#drawing;
    const mark = () => traced && this.#trail.push(this.#linkage.points[traced]);
    if (!this.#trail.length) mark();
    this.#blocked = !this.#linkage.drag(name, this.#view.toFigure(inside), mark);
    this.#trail = this.#trail.slice(-LONGEST_TRAIL);
    this.#redraw();
  }

  #drop(name, byKeyboard) {
    if (byKeyboard && this.#blocked) return;
    this.#blocked = false;
    this.#settle();
    if (!byKeyboard || this.pane.dataset.note !== "usual") return;
    const [across, down] = this.#scene.at[name].map((v, i) =>
      Math.round((100 * v) / this.#frame[i]),
    );
    this.announce(`${name} is ${across}% across and ${down}% down.`);
  }

  /** Keep the view still, unless a point has left it. */
  #settle() {
    const seen = (point) =>
      this.#view.toScreen(point).every((v, i) => v >= EDGE - 1 && v <= this.#frame[i] - EDGE + 1);
    const wanted = [...Object.values(this.#points), ...(this.#drawing.tools.length ? this.#extent : [])];
    if (this.#view && wanted.every(seen)) this.#redraw();
    else this.#refit();
  }

  #reset() {
    this.#linkage?.reset();
    this.studio.reset();
    this.#refresh("The figure is as it was first drawn.");
  }

  /** Another figure that meets the givens, for those who cannot drag or would rather not. */
  #vary() {
    const linkage = this.#linkage;
    if (!linkage) return;
    linkage.reset();
    const home = linkage.points;
    for (const name of linkage.names.filter((name) => linkage.freedom(name) > 0)) {
      const before = linkage.values;
      linkage.drag(name, add(home[name], polar(0.11 * linkage.size, 2 * Math.PI * Math.random())));
      if (!linkage.inPosition) linkage.values = before;
    }
    const varied = linkage.names.some((name) => distance(home[name], linkage.points[name]) > 0);
    this.#refresh(varied ? "Another figure that meets the givens." : "The givens fix this figure.");
  }

  #refresh(message) {
    this.#trail = [];
    this.#blocked = false;
    this.#counterexample = null;
    this.#refit();
    this.announce(message);
  }
}

/** Places for a curve's name: near it, well inside the frame, and far from the middle first. */
function beside(path, frame) {
  const steps = Array.from({ length: 41 }, (_, i) => i / 40);
  const along = path.length === 2 ? steps.map((share) => mix(...path, share)) : path;
  const far = (spot) => distance(spot, [frame[0] / 2, frame[1] * 0.4]);
  const inside = along.filter(([x, y]) => x > 30 && x < frame[0] - 30 && y > 90 && y < frame[1] - 30);
  const best = inside.sort((a, b) => far(b) - far(a)).slice(0, 4);
  const places = best.flatMap((spot) => [add(spot, [14, -10]), add(spot, [-14, 10])]);
  return places.length ? places : [[-99, -99]];
}

/** The corners of a frame that holds a solid, and changes little as the solid is turned. */
function surrounding(spots) {
  const [low, high] = bounds(spots);
  const [centre, reach] = [middle(spots), (spot) => size(minus(spot, middle(spots)))];
  const radius = 0.88 * Math.max(...spots.map(reach));
  return { low, high, left: add(centre, [-radius, -radius]), right: add(centre, [radius, radius]) };
}

function mapValues(object, change) {
  return Object.fromEntries(
    Object.entries(object).map(([key, value]) => [key, change(value, key)]),
  );
}
