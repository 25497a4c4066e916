// Finds room for names beside their points.

const GAP = 5;
const HEIGHT = 14;

const overlap = (a, b, margin) =>
  a.left < b.right + margin &&
  b.left < a.right + margin &&
  a.top < b.bottom + margin &&
  b.top < a.bottom + margin;

export const boxAround = (x, y, width, height) => ({
  left: x - width / 2,
  right: x + width / 2,
  top: y - height / 2,
  bottom: y + height / 2,
});

/** The room in a frame of some pixels. Names keep `margin` pixels from one another. */
export class Room {
  constructor(width, height, margin) {
    this.width = width;
    this.height = height;
    this.margin = margin;
    this.taken = [];
  }

  holds({ x, y }) {
    return x >= 0 && y >= 0 && x <= this.width && y <= this.height;
  }

  /** Take a box, if it is free and within the frame. */
  claim(box, margin = this.margin) {
    const within =
      this.holds({ x: box.left, y: box.top }) && this.holds({ x: box.right, y: box.bottom });
    if (!within || this.taken.some((other) => overlap(box, other, margin))) return false;
    this.taken.push(box);
    return true;
  }

  /** Take room for a dot and its name, on the right or else the left. Gives the name's left end. */
  claimBeside({ x, y }, width) {
    const whole = width + 2 * GAP;
    if (this.claim(boxAround(x + width / 2, y, whole, HEIGHT))) return x + GAP;
    if (this.claim(boxAround(x - width / 2, y, whole, HEIGHT))) return x - GAP - width;
    return null;
  }
}
