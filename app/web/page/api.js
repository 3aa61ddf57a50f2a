// Talking to the server.
import { el } from "./dom.js";
import { label } from "./words.js";

async function request(path, body) {
  const options =
    body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const reply = await fetch(`api/${path}`, options).catch(() => Promise.reject(new Error(label("offline"))));
  if (!reply.ok) throw new Error((await reply.json()).error.replace(/^the (request|query): /, ""));
  return reply;
}

export const ask = async (path, body) => (await request(path, body)).json();

export async function download(path, body) {
  const reply = await request(path, body);
  const name = reply.headers.get("Content-Disposition").split('"')[1];
  const href = URL.createObjectURL(await reply.blob());
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Runs `task` one at a time. Calls that come while it runs become one more run, so a slider never queues requests. */
export function latest(task) {
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    try {
      while (wanted) {
        wanted = false;
        await task();
      }
    } finally {
      running = false;
    }
  };
}
