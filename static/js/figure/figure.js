// The workspace's figure: what it shows, and how it answers to dragging and pointing.

import { Board } from "./board.js";
import { Handles } from "./handles.js";
import { Linkage } from "./linkage.js";
import { add, bounds, distance, polar } from "./plane.js";
import { compose, composeApart, fit, light } from "./scene.js";
import { middle, minus, size } from "./space.js";
import { Studio } from "./studio.js";

const EDGE = 14; // pixels kept between a point and the frame

export class Figure {
  #drawing = null;
  #linkage = null;
  #counterexample = null;
  #lit = [];
  #frame = [0, 0];
  #view = null;
  #scene = null;
  #blocked = false;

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
    this.studio = new Studio(pane.querySelector(".studio"), this.stage, {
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
    this.#drawing = drawing;
    this.#linkage = new Linkage(drawing);
    this.#counterexample = null;
    this.pane.querySelector("[data-description]").textContent = drawing.description;
    this.pane.dataset.ready = "";
    this.pane.toggleAttribute("data-solid", Boolean(drawing.body));
    this.studio.element.hidden = !drawing.body;
    if (before?.moved && this.#linkage.follow(before)) this.#settle();
    else this.#refit();
  }

  /** Where the points now are, in the drawing's own coordinates. */
  get places() {
    return this.#linkage?.points ?? {};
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

  #refit() {
    this.#frame = [this.stage.clientWidth, this.stage.clientHeight];
    if (!this.#drawing || !this.#frame.every((side) => side > 0)) return;
    this.board.resize(this.#frame);
    const named = this.#drawing.body && this.studio.compose(this.#drawing).names;
    const extent = named ? surrounding(named.map(([, spot]) => spot)) : {};
    this.#view = fit(this.#drawing, { ...this.#points, ...extent }, this.#frame);
    this.#redraw();
  }

  #redraw() {
    const at = mapValues(this.#points, this.#view.toScreen);
    const solid = this.#drawing.body && this.studio.compose(this.#drawing);
    const layers = mapValues(solid?.layers ?? {}, (paths) =>
      paths.map((path) => path.map(this.#view.toScreen)),
    );
    if (this.studio.isApart) {
      const places = solid.names.map(([name, spot]) => [name, this.#view.toScreen(spot)]);
      this.#scene = composeApart(layers, places, this.#frame, this.board.measure);
    } else {
      this.#scene = compose(this.#drawing, at, this.#frame, this.board.measure, layers);
    }
    this.handles.show(this.studio.isApart ? {} : at, (name) => this.#linkage.freedom(name));
    this.light(this.#lit);
    this.#note();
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
    if (this.#counterexample) return;
    const inside = pixel.map((v, axis) => Math.min(Math.max(v, EDGE), this.#frame[axis] - EDGE));
    this.#blocked = !this.#linkage.drag(name, this.#view.toFigure(inside));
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
    if (this.#view && Object.values(this.#points).every(seen)) this.#redraw();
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
    this.#blocked = false;
    this.#counterexample = null;
    this.#refit();
    this.announce(message);
  }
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
