// The picture as an image for slides.
import { h, saveFile, unmarked } from "./dom.js";
import { FONT } from "./looks.js";

/** The graphs in view, side by side under their titles. */
export function savePicture(player) {
  const graphs = player.stage.graphs;
  const photos = graphs.map((graph) => graph.photograph());
  const width = photos.reduce((sum, photo) => sum + photo.width, 0);
  const image = h("canvas", { width, height: Math.max(...photos.map((photo) => photo.height)) + 56 });
  const pen = image.getContext("2d");
  pen.fillStyle = player.colours.paper;
  pen.fillRect(0, 0, image.width, image.height);
  Object.assign(pen, { fillStyle: player.colours.ink, font: `600 28px ${FONT}`, textAlign: "center" });
  let left = 0;
  photos.forEach((photo, place) => {
    pen.drawImage(photo, left, 56);
    pen.fillText(unmarked(graphs[place].state.title), left + photo.width / 2, 40, photo.width);
    left += photo.width;
  });
  image.toBlob((blob) => saveFile(`${player.data.lesson.slug}-step-${player.index + 1}.png`, blob));
}
