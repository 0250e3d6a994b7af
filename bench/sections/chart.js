import { times } from "./common.js";

const WIDTH = 640;
const BAR_START = 170;
const LONGEST_BAR = 400;

/** An SVG with a bar for each engine, the first of which stands out. */
export function chart(title, names, ratios) {
  const height = 38 + 28 * names.length;
  const bars = names.flatMap((name, index) => {
    const y = 34 + 28 * index;
    const width = Math.round((LONGEST_BAR * ratios[index]) / Math.max(...ratios));
    const colour = index === 0 ? "#36c" : "#999";
    return [
      `<text x="8" y="${y + 15}">${name}</text>`,
      `<rect x="${BAR_START}" y="${y}" width="${width}" height="20" fill="${colour}"/>`,
      `<text x="${BAR_START + width + 6}" y="${y + 15}">${times(ratios[index])}</text>`,
    ];
  });
  const size = `width="${WIDTH}" height="${height}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="14">`,
    `<rect ${size} fill="#fff"/>`,
    `<text x="8" y="20">${title}</text>`,
    ...bars,
    "</svg>\n",
  ].join("\n");
}
