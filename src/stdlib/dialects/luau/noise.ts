/** Perlin noise, with a hash for the permutation table. It is 0 at integers, and has a period of 256. */
export function noise(x: number, y: number, z: number): number {
  const cell = [x, y, z].map(Math.floor);
  const inside = [x - cell[0], y - cell[1], z - cell[2]];
  let total = 0;
  for (let corner = 0; corner < 8; corner++) {
    let weight = 1;
    let hash = 0;
    const offsets = inside.map((t, axis) => {
      const side = (corner >> axis) & 1;
      // Perlin's fade curve, 6t^5 - 15t^4 + 10t^3.
      const fade = t * t * t * (t * (t * 6 - 15) + 10);
      weight *= side ? fade : 1 - fade;
      hash = Math.imul(hash ^ (hash >>> 15) ^ ((cell[axis] + side) & 255), 0x9e3779b1) + 1;
      return t - side;
    });
    // The gradient points at the middle of one of a cube's twelve edges.
    const edge = (hash >>> 16) % 12;
    total +=
      weight *
      ((edge & 1 ? -1 : 1) * offsets[edge >> 2] +
        (edge & 2 ? -1 : 1) * offsets[((edge >> 2) + 1) % 3]);
  }
  return total + 0;
}
