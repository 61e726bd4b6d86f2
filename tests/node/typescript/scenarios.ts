// Scenarios A, B and C. Each line after an expected error must fail to compile; the rest runs against a server.
import * as arg from "./Arg.js";
import { equal, sameType, server } from "./check.js";
import * as flat from "./Flat.js";
import * as named from "./Named.js";
import { createClient, schema, type Schema } from "./Nested.js";
import * as options from "./Options.js";
import * as sixteen from "./Sixteen.js";

const { send } = createClient({ baseUrl: `${server}nested` });
const first = await send({ path: "aaa", method: "xxx" });
const second = await send({ path: "bbb", method: "xxx" });
sameType<typeof first, "AAA-XXX">();
sameType<typeof second, "BBB-XXX">();
sameType<Schema["ccc"]["zzz"], { result: "CCC-ZZZ"; content: string; action: { path: "aaa"; method: "zzz" } }>();
equal([first, second], ["AAA-XXX", "BBB-XXX"]);
equal((await send({ path: "ccc", method: "zzz" }, "text")) satisfies "CCC-ZZZ", "CCC-ZZZ");
equal((await send(schema.bbb.xxx.action, "text")) satisfies "CCC-ZZZ", "CCC-ZZZ");
equal((await send(schema.ccc.zzz.action)) satisfies "AAA-ZZZ", "AAA-ZZZ");
const one = schema.aaa.zzz.action;
const two = schema[one.path][one.method].action;
equal((await send(schema[two.path][two.method].action)) satisfies "AAA-ZZZ", "AAA-ZZZ");

const b = flat.createClient({ baseUrl: `${server}flat/` });
equal(
  [
    (await b.send({ method: "aaa" })) satisfies string,
    (await b.send({ method: "bbb" })) satisfies number,
    (await b.send({ method: "ccc" }, "yes")) satisfies boolean,
  ],
  ["text", 42, true],
);

const handlers: named.Handlers = { method_a: (text) => text.toUpperCase(), method_b: (number) => number * 2 };
const forward = <K extends named.Name>(message: named.Message<K>) => named.dispatch(handlers, message);
equal(
  [
    forward({ name: "method_a", content: "a" }) satisfies string,
    forward({ name: "method_b", content: 2 }) satisfies number,
  ],
  ["A", 4],
);
equal(named.dispatch(handlers, JSON.parse('{"name":"method_b","content":3}') as named.Message), 6);
const remote = named.createClient({ baseUrl: `${server}named` });
const relay = <K extends named.Name>(message: named.Message<K>) => remote.send(message);
equal(
  [
    (await remote.send({ name: "method_b", content: 2, signal: undefined })) satisfies number,
    (await relay({ name: "method_a", content: "a" })) satisfies string,
  ],
  [4, "A"],
);
equal(
  arg.dispatch({ a: (number) => number + 1, b: (text) => `${text}!` }, { method: "b", arg: "b" }) satisfies string,
  "b!",
);
equal(
  options.dispatch({ a: ({ o1 }) => o1, b: ({ o2 }) => o2 }, { name: "a", options: { o1: 1 } }) satisfies number,
  1,
);
const narrow = (message: named.Message): number =>
  message.name === "method_a" ? message.content.length : message.content;
equal(narrow({ name: "method_a", content: "four" }), 4);

export async function refused(
  all: sixteen.Handlers,
  any: sixteen.Message,
  message: named.Message,
  signal: AbortSignal,
): Promise<unknown> {
  sixteen.dispatch(all, any) satisfies string;
  // @ts-expect-error an unknown path
  await send({ path: "ddd", method: "zzz" });
  // @ts-expect-error a method of another path
  await send({ path: "bbb", method: "zzz" });
  // @ts-expect-error takes no content
  await send({ path: "aaa", method: "xxx" }, "text");
  // @ts-expect-error takes no content
  await send(schema.aaa.zzz.action, "text");
  // @ts-expect-error takes no content
  await send(schema.ccc.zzz.action, "text");
  // @ts-expect-error needs content
  await send({ path: "ccc", method: "zzz" });
  // @ts-expect-error needs content
  await send(schema.bbb.xxx.action);
  // @ts-expect-error a signal is no content
  await send({ path: "ccc", method: "zzz", signal });
  // @ts-expect-error a signal is no content
  await send({ path: "aaa", method: "xxx" }, { signal });
  // @ts-expect-error another action's result
  const result: Schema["bbb"]["xxx"]["result"] = await send({ path: "aaa", method: "xxx" });
  // @ts-expect-error takes no content
  await b.send({ method: "bbb" }, 1);
  // @ts-expect-error takes a string
  await b.send({ method: "ccc" }, 123);
  // @ts-expect-error needs content
  await b.send({ method: "ccc" });
  // @ts-expect-error another action's content
  named.dispatch(handlers, { name: "method_a", content: 1 });
  // @ts-expect-error another action's content
  sixteen.dispatch(all, { name: "method_p", content: "text" });
  // @ts-expect-error another action's content
  const wrongArg: arg.Message = { method: "a", arg: "text" };
  // @ts-expect-error another action's content
  const wrongOptions: options.Message = { name: "a", options: { o2: "text" } };
  // @ts-expect-error a missing entry
  const partial: named.Handlers = { method_a: (text) => text };
  // @ts-expect-error an entry of the wrong type
  const crossed: named.Handlers = { method_a: (number: number) => `${number}`, method_b: (number) => number };
  switch (message.name) {
    case "method_a":
      return [result, wrongArg, wrongOptions, partial, crossed];
    default:
      // @ts-expect-error a switch that misses an action
      return message satisfies never;
  }
}

console.log("ok");
