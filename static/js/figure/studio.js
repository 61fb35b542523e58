// What can be done with a solid besides dragging: turn it, measure it, cut it and pull it apart.

import { ARROWS } from "./handles.js";
import * as space from "./space.js";

const { minus, plus, times } = space;
const RADIANS_A_PIXEL = 0.009;
const POLYGONS = { 3: "a triangle", 4: "a quadrilateral", 5: "a pentagon", 6: "a hexagon" };
const PROMPTS = {
  measure: "Pick two points for a length, and a third for the angle at the second.",
  cut: "Pick three points of the plane that is to cut the solid.",
};

export class Studio {
  #tool = null;
  #picked = [];
  #cutBy = [];
  #grip = null;

  /** `on` has turn(across, down) in radians, changed(), and spots(), which gives the points. */
  constructor(element, stage, on) {
    this.element = element;
    this.on = on;
    this.gap = element.querySelector("[data-apart]");
    this.gap.addEventListener("input", on.changed);
    element.addEventListener("click", ({ target }) => {
      if (target.dataset.tool) this.#choose(target.dataset.tool);
      else if ("turn" in target.dataset) on.turn(Math.PI / 12, 0);
    });
    element.querySelector("[data-turn]").addEventListener("keydown", (event) => {
      if (!ARROWS[event.key]) return;
      event.preventDefault();
      on.turn(...ARROWS[event.key].map((way) => (way * Math.PI) / 18));
    });
    stage.addEventListener("pointerdown", (event) => {
      if (element.hidden || event.button || event.target.closest("button, .studio")) return;
      this.#grip = [event.clientX, event.clientY];
      stage.setPointerCapture(event.pointerId);
    });
    stage.addEventListener("pointermove", ({ clientX, clientY }) => {
      if (!this.#grip) return;
      const [from, to] = [this.#grip, (this.#grip = [clientX, clientY])];
      on.turn(...to.map((v, axis) => (v - from[axis]) * RADIANS_A_PIXEL));
    });
    stage.addEventListener("lostpointercapture", () => (this.#grip = null));
  }

  get isPicking() {
    return Boolean(this.#tool) && !this.element.hidden;
  }

  get isApart() {
    return this.gap.valueAsNumber > 0 && !this.element.hidden;
  }

  /** The parts to be lit. */
  get parts() {
    const [names, kinds] = [this.#picked, ["point", "segment", "angle"]];
    if (this.#tool === "measure" && names.length) return [[kinds[names.length - 1], ...names]];
    return names.map((name) => ["point", name]);
  }

  reset() {
    [this.#cutBy, this.gap.value] = [[], 0];
    this.#choose(null);
  }

  pick(name) {
    if (this.#picked.length === 3 || this.#picked.includes(name)) this.#picked = [];
    this.#picked.push(name);
    if (this.#tool === "cut") this.#cutBy = this.#picked.length === 3 ? this.#picked : [];
    this.on.changed();
  }

  /** The solid's paths in space, by layer, and the names to be written beside its points. */
  compose({ body, strokes, added_strokes }) {
    const spots = this.on.spots();
    const at = (names) => names.map((name) => spots[name]);
    if (![...this.#picked, ...this.#cutBy].every((name) => name in spots)) {
      [this.#picked, this.#cutBy] = [[], []];
    }
    const corners = at(body.corners.length ? body.corners : Object.keys(spots));
    const plane = this.#cutBy.length ? space.planeThrough(...at(this.#cutBy)) : null;
    const { section, pieces } = plane ? space.cut(corners, plane) : { section: [], pieces: [] };
    this.#say(at(this.#picked), plane, section);
    const layers = { stroke: [], added: [], hidden: [], section: [] };
    const draw = (faces, path, layer) =>
      layers[space.hides(faces, space.middle(path)) ? "hidden" : layer].push(path);
    if (!this.isApart) {
      const faces = body.corners.length ? space.facesOf(corners) : [];
      for (const [, ...ends] of strokes) draw(faces, at(ends), "stroke");
      for (const [, ...ends] of added_strokes) draw(faces, at(ends), "added");
      if (section.length) layers.section.push([...section, section[0]]);
      return { layers, names: Object.entries(spots) };
    }
    const choices = [pieces, body.pieces.map(at), space.dissect(corners)];
    const names = [];
    for (const piece of choices.find((choice) => choice.length > 1) ?? [corners]) {
      const away = minus(space.middle(piece), space.middle(corners));
      const move = (point) => plus(point, times(away, 2.4 * this.gap.valueAsNumber));
      const moved = piece.map(move);
      const faces = space.facesOf(moved);
      for (const edge of space.edgesOf(moved)) draw(faces, edge, "stroke");
      if (pieces.includes(piece)) layers.section.push([...section, section[0]].map(move));
      const isCorner = (point) => piece.some((corner) => space.size(minus(corner, point)) < 1e-5);
      const own = Object.entries(spots).filter(([, point]) => isCorner(point));
      names.push(...own.map(([name, point]) => [name, move(point)]));
    }
    return { layers, names };
  }

  #choose(tool) {
    [this.#tool, this.#picked] = [tool === this.#tool ? null : tool, []];
    if (tool === "cut" && this.#tool) this.#cutBy = [];
    if (this.#tool) this.gap.value = 0;
    for (const button of this.element.querySelectorAll("[data-tool]")) {
      button.setAttribute("aria-pressed", button.dataset.tool === this.#tool);
    }
    this.on.changed();
  }

  #say([a, b, c], plane, section) {
    const names = this.#picked.join("");
    let text = PROMPTS[this.#tool] ?? "";
    if (this.#tool === "measure" && c) {
      const [u, v] = [minus(a, b), minus(c, b)];
      const radians = Math.atan2(space.size(space.cross(u, v)), space.dot(u, v));
      text = `∠${names} measures about ${((radians * 180) / Math.PI).toFixed(1)}°.`;
    } else if (this.#tool === "measure" && b) {
      text = `${names} measures about ${space.size(minus(a, b)).toFixed(2)}.`;
    } else if (this.#tool === "cut" && c) {
      const shape = POLYGONS[section.length] ?? `a polygon of ${section.length} sides`;
      if (!plane) text = "Three points in a line do not fix a plane.";
      else text = section.length ? `The section is ${shape}.` : "That plane misses the solid.";
    }
    const output = this.element.querySelector("output");
    if (output.value !== text) output.value = text;
  }
}
