// The exported client's streams: resuming against a real server, and the rules for it against scripted answers.
import { equal, server, thrown } from "./check.js";
import { createClient, KeywayError } from "./Jukebox.js";

// The client's waits are noted, and are over at once.
let waits: number[] = [];
const realSetTimeout = setTimeout;
const instant = (run: () => void, milliseconds: number) => (waits.push(milliseconds), realSetTimeout(run, 0));
Object.assign(globalThis, { setTimeout: instant });

const end = "event: end\ndata: null\n\n";
const event = (title: string) => `id: ${title}\ndata: {"data":{"title":"${title}"}}\n\n`;

/** Listens to answers that are bodies or statuses, where 0 is a fault of the network. The last answer repeats. */
async function listen(answers: (string | number)[], maxResumeAttempts = 5) {
  const ids: (string | null)[] = [];
  const titles: string[] = [];
  const jukebox = createClient({
    baseUrl: "",
    maxResumeAttempts,
    fetch: async (_, init) => {
      const answer = answers[Math.min(ids.length, answers.length - 1)];
      ids.push(new Headers(init?.headers).get("Last-Event-ID"));
      if (answer === 0) throw new TypeError("fetch failed");
      if (typeof answer === "number") return new Response(null, { status: answer });
      return new Response(answer, { headers: { "Content-Type": "text/event-stream" } });
    },
  });

  waits = [];
  try {
    for await (const item of jukebox.send({ method: "songs" }, {})) titles.push(item.data.title);
    return [titles, ids.length, ids.at(-1), "ended"];
  } catch (error) {
    return [titles, ids.length, ids.at(-1), error instanceof KeywayError ? (error.reason ?? error.kind) : "network"];
  }
}

const keepAlives = ":\n\nevent: keep-alive\ndata: null\n\n";
equal(await listen([keepAlives + event("a") + keepAlives + end]), [["a"], 1, null, "ended"]);
equal(await listen([event("a"), 204]), [["a"], 2, "a", "ended"]);
equal(await listen([503]), [[], 1, null, "busy"]);

const titles = ["007", "a b", "x:y"];
const whole = titles.map(event).join("");
for (let cut = event("007").length; cut <= whole.length; cut++) {
  const complete = whole.slice(0, cut).split("\n\n").length - 1;
  const rest = titles.slice(complete).map(event).join("") + end;
  equal(await listen([whole.slice(0, cut), rest]), [titles, 2, titles[complete - 1], "ended"]);
}

equal(await listen([event("a"), 0]), [["a"], 6, "a", "network"]);
equal(waits, [1000, 2000, 4000, 8000, 16000]);
equal(await listen(["retry: 3000\n\n" + event("a"), 502, 503, 504, event("b") + end]), [["a", "b"], 5, "a", "ended"]);
equal(waits, [3000, 3000, 4000, 8000]);
equal(await listen([event("a"), event("b"), event("c"), end], 1), [["a", "b", "c"], 4, "c", "ended"]);
equal(await listen([event("a"), end], 0), [["a"], 1, null, "bad_reply"]);
equal(await listen([event("a"), 401]), [["a"], 2, "a", "unauthenticated"]);
equal(await listen([event("a") + event("b"), event("a") + end]), [["a", "b"], 2, "b", "bad_reply"]);
equal(await listen([event("a") + 'data: {"data":{"title":"b"}}\n\n']), [["a", "b"], 1, null, "bad_reply"]);
equal(await listen([event("thé"), end]), [["thé"], 1, null, "bad_reply"]);

// Aborting ends the wait before an attempt.
const controller = new AbortController();
Object.assign(globalThis, { setTimeout: () => queueMicrotask(() => controller.abort()) });
const waiting = createClient({
  baseUrl: "",
  fetch: async () => new Response(event("a"), { headers: { "Content-Type": "text/event-stream" } }),
});
const aborted = await thrown(async () => {
  for await (const _ of waiting.send({ method: "songs", signal: controller.signal }, {}));
});
equal((aborted as Error).name, "AbortError");

Object.assign(globalThis, { setTimeout: realSetTimeout });

// The real server comes last, because fetch needs the real timers.
const heard: string[] = [];
for await (const item of createClient({ baseUrl: server }).send({ method: "songs" }, {})) {
  heard.push(`${item.eventId} ${item.data.title}`);
  await fetch(server + (heard.length === 1 ? "cut" : "end"), { method: "POST" });
}
equal(heard, ["007 a", "b b"]);

console.log("ok");
