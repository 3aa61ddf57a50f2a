// The map of cells on a canvas, which answers to the pointer and to the keyboard.

const ramp = [[247, 252, 224], [190, 229, 184], [102, 195, 189], [36, 143, 170], [27, 84, 143], [17, 38, 92]];

export const rampCss = `linear-gradient(90deg, ${ramp.map((colour) => `rgb(${colour})`)})`;
export const redesignColour = [232, 122, 72];
export const noDataColour = [205, 210, 214];

export function rampColour(share) {
  const position = Math.min(1, Math.max(0, share)) * (ramp.length - 1);
  const low = Math.min(Math.floor(position), ramp.length - 2);
  return ramp[low].map((channel, i) => channel + (ramp[low + 1][i] - channel) * (position - low));
}

export class CellMap {
  #pixels = document.createElement("canvas");
  #outline = new Path2D();
  #chosen = null;
  #cursor = null;

  /** `onPoint` is called with the cell under the cursor or null, and `onChoose` with a cell. */
  constructor(canvas, grid, regions, { onPoint, onChoose }) {
    Object.assign(this, { canvas, grid, onPoint });
    const { west, south, rows, columns, resolution_deg: step } = grid;
    Object.assign(this.#pixels, { width: columns, height: rows });
    for (const ring of regions.flatMap((region) => region.rings)) {
      ring.forEach(
        ([lon, lat], i) => this.#outline[i ? "lineTo" : "moveTo"]((lon - west) / step, rows - (lat - south) / step));
      this.#outline.closePath();
    }
    this.aspect = (columns * Math.cos(((south + (rows * step) / 2) * Math.PI) / 180)) / rows;
    canvas.style.aspectRatio = this.aspect;

    canvas.onpointermove = (event) => this.#point(this.#cellUnder(event));
    canvas.onpointerleave = canvas.onblur = () => this.#point(null);
    canvas.onclick = (event) => onChoose(this.#cellUnder(event));
    canvas.onkeydown = (event) => {
      const from = this.#cursor ?? this.#chosen ?? this.#cell(rows / 2, columns / 2);
      const move = { ArrowUp: [1, 0], ArrowDown: [-1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
      if (move) this.#point(this.#cell(Math.floor(from / columns) + move[0], (from % columns) + move[1]));
      else if (event.key === "Enter" || event.key === " ") onChoose(from);
      else return;
      event.preventDefault();
    };
    new ResizeObserver(() => this.#draw()).observe(canvas);
  }

  centre(cell) {
    const { west, south, columns, resolution_deg: step } = this.grid;
    const middle = (edge, index) => Number((edge + (index + 0.5) * step).toFixed(4));
    return { lat: middle(south, Math.floor(cell / columns)), lon: middle(west, cell % columns) };
  }

  /** Marks the cell that holds a place, or none for null. */
  choose(place) {
    const { west, south, rows, columns, resolution_deg: step } = this.grid;
    const [row, column] = place ? [(place.lat - south) / step, (place.lon - west) / step] : [];
    this.#chosen = row >= 0 && row < rows && column >= 0 && column < columns ? this.#cell(row, column) : null;
    this.#draw();
  }

  /** `colourOf` gives [red, green, blue] for a cell, or null to leave it empty. */
  paint(colourOf) {
    const { rows, columns } = this.grid;
    const image = new ImageData(columns, rows);
    for (let cell = 0; cell < rows * columns; cell++) {
      const colour = colourOf(cell);
      if (colour)
        image.data.set([...colour, 255], 4 * ((rows - 1 - Math.floor(cell / columns)) * columns + (cell % columns)));
    }
    this.#pixels.getContext("2d").putImageData(image, 0, 0);
    this.#draw();
  }

  #cell(row, column) {
    const within = (value, count) => Math.min(count - 1, Math.max(0, Math.floor(value)));
    return within(row, this.grid.rows) * this.grid.columns + within(column, this.grid.columns);
  }

  #cellUnder({ clientX, clientY }) {
    const box = this.canvas.getBoundingClientRect();
    return this.#cell(
      ((box.bottom - clientY) / box.height) * this.grid.rows, ((clientX - box.left) / box.width) * this.grid.columns);
  }

  #point(cell) {
    if (cell === this.#cursor) return;
    this.#cursor = cell;
    this.onPoint(cell);
    this.#draw();
  }

  #draw() {
    const { canvas, grid: { rows, columns } } = this;
    canvas.width = Math.max(1, Math.round(canvas.clientWidth * devicePixelRatio));
    canvas.height = Math.max(1, Math.round(canvas.width / this.aspect));
    const [width, height] = [canvas.width / columns, canvas.height / rows];
    const outline = new Path2D();
    outline.addPath(this.#outline, new DOMMatrix([width, 0, 0, height, 0, 0]));

    // A cell on the coast or a border is cut to the outline. What lies beyond it shows faintly.
    const pen = canvas.getContext("2d");
    pen.imageSmoothingEnabled = false;
    pen.globalAlpha = 0.15;
    pen.drawImage(this.#pixels, 0, 0, canvas.width, canvas.height);
    pen.globalAlpha = 1;
    pen.save();
    pen.clip(outline);
    pen.drawImage(this.#pixels, 0, 0, canvas.width, canvas.height);
    pen.restore();
    const stroke = (colour, points, path) => {
      Object.assign(pen, { strokeStyle: colour, lineWidth: points * devicePixelRatio, lineJoin: "round" });
      pen.stroke(path);
    };
    stroke("#1f293399", 0.6, outline);
    for (const [cell, colour] of [[this.#cursor, "#1f2933"], [this.#chosen, "#d6246e"]]) {
      if (cell === null) continue;
      const box = new Path2D();
      box.rect((cell % columns) * width, (rows - 1 - Math.floor(cell / columns)) * height, width, height);
      stroke("#fff", 5, box);
      stroke(colour, 2.5, box);
    }
  }
}
