// The exported client against a real server: routes, failures, streams, aborting and large numbers.
import { createClient, KeywayError, schema, type Account } from "./Bank.js";
import { equal, sameType, server, thrown } from "./check.js";
import * as library from "./Library.js";

const seen: string[] = [];
const bank = createClient({
  baseUrl: `${server}bank`,
  headers: async () => ({ "X-Token": "t" }),
  fetch: (url, init) => (seen.push(`${new Headers(init?.headers).get("X-Token")}`), fetch(url, init)),
});
const accounts = <M extends keyof typeof schema.accounts>(method: M) => ({ path: "accounts", method }) as const;
const errorOf = async (call: () => Promise<unknown>) => (await thrown(call)) as KeywayError;

const account = await bank.send(accounts("open"), { owner: "Owner", deposit: 5 });
equal(await bank.send(schema.accounts.open.action, account.id), account);
equal(
  [await bank.send(accounts("withdraw"), 1), await bank.send(accounts("echo"), null), seen[0]],
  [undefined, null, "t"],
);
equal(
  [
    await bank.send(accounts("transfer"), { from: 1, to: 2 }),
    await bank.send(accounts("limit"), { id: 7, amount: 2.5, reason: "trip" }),
    await bank.send(accounts("search")),
    await bank.send(accounts("search"), { page: 2 }),
    await bank.send(accounts("greet")),
    await bank.send(accounts("greet"), null),
  ],
  ["1>2 none", "7 2.5 trip 30", "all 1", "all 2", "you", "null"],
);
// @ts-expect-error the parameter "to" has no default
equal((await errorOf(() => bank.send(accounts("transfer"), { from: 1 }))).kind, "invalid_content");
const { next } = await bank.send(accounts("list"), 1);
equal(next && (await bank.send(next)).page, 2);

const failure = bank.failureOf(accounts("withdraw"), await thrown(() => bank.send(accounts("withdraw"), 8)));
equal(
  [
    failure?.code satisfies "overdrawn" | undefined,
    failure?.details.missing satisfies number | undefined,
    failure?.status,
  ],
  ["overdrawn", 3, 422],
);
equal(bank.failureOf(accounts("get"), failure), undefined);
equal(Object.keys((await errorOf(() => bank.send(accounts("open"), { owner: "x", deposit: 1 }))).errors), ["owner"]);
equal((await errorOf(() => bank.send(accounts("crash")))).kind, "unexpected");
const proxied = createClient({ baseUrl: "", fetch: async () => new Response("<h1>Bad gateway</h1>", { status: 502 }) });
const bad = await errorOf(() => proxied.send(accounts("get"), 1));
equal([bad instanceof KeywayError, bad.kind, bad.status], [true, "bad_reply", 502]);

const stream = bank.send(accounts("watch"), "failure");
sameType<typeof stream, AsyncIterable<Account | null>>();
const items: unknown[] = [];
equal(
  (
    await errorOf(async () => {
      for await (const item of stream) items.push(item?.owner);
    })
  ).code,
  "closed",
);
equal(items, ["line\nbreak", undefined]);
for await (const _ of bank.send(accounts("watch"), "well")) items.pop();
equal(items, []);
const controller = new AbortController();
equal(
  (
    await errorOf(async () => {
      for await (const _ of bank.send({ ...accounts("watch"), signal: controller.signal }, "never")) controller.abort();
    })
  ).name,
  "AbortError",
);

const books = library.createClient({ baseUrl: `${server}library` });
const search: library.Search = {
  shelf: "a/b c",
  years: [1990, 2001],
  text: "x&y=1#",
  lent: true,
  binding: "Cloth",
  day: 5,
  since: "2020-01-02",
  size: 5,
};
equal(await books.send({ path: "books", method: "find" }, search), search);
const edit = { bookId: 9223372036854775807n, version: '"v1"', title: "9007199254740993", notify: true };
equal(await books.send({ path: "books", method: "change" }, edit), edit);
const tagging = { id: "00000000-0000-0000-0000-000000000000", tags: ["a"], weight: 2 };
equal(await books.send({ path: "books", method: "tag" }, tagging), tagging);
equal(await books.send({ path: "books", method: "compare" }, { left: "a", right: "b/c" }), { left: "a", right: "b/c" });
equal(
  [
    await books.send({ path: "books", method: "discard" }, [1, 2]),
    await books.send({ path: "books", method: "{odd} name" }),
  ],
  [2, 1],
);
equal(
  [
    (await books.send({ path: "books", method: "list" }, { authors: [] })).authors,
    (await books.send({ path: "books", method: "list" }, {})).authors,
  ],
  [[], null],
);
equal(await books.send({ path: "books", method: "rename" }, { id: 1 }), { id: 1, title: null });
equal(
  // @ts-expect-error the route needs the id
  (await errorOf(() => books.send({ path: "books", method: "rename" }, { title: "a" }))).message,
  "The route needs id, which is missing.",
);
const lost = await errorOf(() => library.createClient({ baseUrl: server }).send({ path: "books", method: "newest" }));
equal(
  [lost.message.startsWith(`${server}titles/newest answered with status 404`), lost.message.endsWith("Check baseUrl.")],
  [true, true],
);
for (const title of ["..", "", "Newest", "a.JSON"]) {
  equal(
    ((await thrown(() => books.send({ path: "books", method: "byTitle" }, title))) as KeywayError).kind,
    "invalid_content",
  );
}

console.log("ok");
