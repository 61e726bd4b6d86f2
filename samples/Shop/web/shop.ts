// The schema Shop, written by keyway export. Do not edit.

/** What a customer asks for. */
export interface NewOrder {
  /** The product. */
  sku: string;
  /** How many tins. */
  quantity: number;
}

/** An order that the shop has accepted. */
export interface Order {
  id: number;
  sku: string;
  quantity: number;
  total: number;
}

/** Some orders. */
export interface OrderPage {
  /** Those on this page. */
  orders: Order[];
  /** The message that asks for the next page, if there is one. */
  next: Message<"orders.list"> | null;
}

/** Which page of orders to list. */
export interface OrderQuery {
  /** The number of the last order on the page before. */
  after?: number;
  /** How many orders a page has. */
  size?: number;
}

/** Why an order could not be filled. */
export interface OutOfStock {
  /** The product. */
  sku: string;
  /** How many tins are left. */
  available: number;
}

/** The stages of a parcel, in order. */
export type ParcelStage = "Booked" | "Packed" | "Shipped" | "Delivered";
export const ParcelStage = { Booked: "Booked", Packed: "Packed", Shipped: "Shipped", Delivered: "Delivered" } as const;

/** Where a parcel is. */
export interface ParcelUpdate {
  orderId: number;
  stage: ParcelStage;
}

/** A kind of tea. */
export interface Product {
  /** What to order it by. */
  sku: string;
  /** What it is called. */
  name: string;
  /** The price of one tin. */
  price: number;
  /** How many tins are left. */
  stock: number;
}

/** A small shop that sells tea. */
export interface Schema {
  catalog: {
    /** Lists the products, with what is left of each. */
    list: { result: Product[] };
  };
  orders: {
    /** Places an order, and takes it out of stock. */
    create: {
      result: Order;
      content: NewOrder;
      action: { path: "orders"; method: "get" };
      links: { track: { path: "shipping"; method: "track" } };
      failure: { code: "out_of_stock"; details: OutOfStock } | { code: "not_found" };
    };
    /** Finds an order by its number. */
    get: { result: Order; content: number; failure: { code: "not_found" } };
    /** Lists orders, oldest first, a page at a time. */
    list: { result: OrderPage; content: OrderQuery };
  };
  shipping: {
    /** Follows an order's parcel until it is delivered. */
    track: {
      result: AsyncIterable<ParcelUpdate>;
      content: number;
      failure: { code: "not_found" };
    };
  };
}

/** The links of each action, ready to pass to `send`. */
export const schema = {
  catalog: {
    list: {},
  },
  orders: {
    create: {
      action: { path: "orders", method: "get" },
      links: { track: { path: "shipping", method: "track" } },
    },
    get: {},
    list: {},
  },
  shipping: {
    track: {},
  },
} as const;

interface Contents {
  "catalog.list": { content?: undefined };
  "orders.create": { content: NewOrder };
  "orders.get": { content: number };
  "orders.list": { content: OrderQuery };
  "shipping.track": { content: number };
}

interface Results {
  "catalog.list": Product[];
  "orders.create": Order;
  "orders.get": Order;
  "orders.list": OrderPage;
  "shipping.track": AsyncIterable<ParcelUpdate>;
}

/** The name of an action. */
export type Name = keyof Results;

/** An action's name together with its content. */
export type Message<K extends Name = Name> = { [P in K]: { name: P } & Contents[P] }[K];

/** A handler for every action. */
export type Handlers = { [P in Name]: (content: Contents[P]["content"]) => Results[P] };

/** Calls the handler that a message names. */
export function dispatch<K extends Name>(handlers: Handlers, message: Message<K>): Results[K] {
  const handler: Handlers[K] = handlers[message.name];
  return handler(message.content);
}

/** Calls the schema over HTTP. A stream comes as an async iterable, and any other result as a promise. */
export interface Client {
  /** Calls an action with its content. */
  send<P extends keyof Schema = never, M extends keyof Schema[P] = never>(action: { path: P; method: M; signal?: Signal }, content: Schema[P][M]["content" & keyof Schema[P][M]]): Outcome<Schema[P][M]>;
  /** Calls an action that takes no content, or sends a message, such as one that a result carries. */
  send<P extends keyof Schema = never, M extends keyof Schema[P] = never, K extends Name = never>(action: { path: P; method: M; signal?: Signal } | Message<K> | (Message<K> & { signal?: Signal }), ...content: Args<Schema[P][M]>): Outcome<Schema[P][M] | { result: Results[K] }>;
  /** Gives an error as one of the failures that the action declares, if it is one. */
  failureOf<P extends keyof Schema = never, M extends keyof Schema[P] = never>(action: { path: P; method: M; signal?: Signal }, error: unknown): (Schema[P][M] extends { failure: infer F } ? F & KeywayError : never) | undefined;
}

const separator: string = ".";

const routes: Record<string, Route> = {
  "catalog.list": { verb: "GET", path: ["products"] },
  "orders.create": { verb: "POST", path: ["orders"], body: true, failures: ["out_of_stock", "not_found"] },
  "orders.get": { verb: "GET", path: ["orders", [{ value: "id" }]], values: [["route", "id", null]], failures: ["not_found"] },
  "orders.list": { verb: "GET", path: ["orders"], values: [["query", "after", "after"], ["query", "size", "size"]] },
  "shipping.track": { verb: "GET", path: ["orders", [{ value: "orderId" }], "parcel"], values: [["route", "orderId", null]], stream: true, failures: ["not_found"] },
};

type Args<A> = [A] extends [never] ? [] : A extends { content: unknown } ? [content: A["content"]] : [];

type Outcome<A> = A extends { result: AsyncIterable<unknown> } ? A["result"] : Promise<A["result" & keyof A]>;

/** The signal goes beside the action, so that it can never be taken for content. */
type Signal = AbortSignal | undefined;

interface Route {
  verb: string;
  path: (string | (string | { value: string })[])[];
  /** Where each part of the content goes, its name there, its field (null is the whole content), and whether an empty list is marked. */
  values?: ["route" | "query" | "header" | "body", string, string | null, true?][];
  /** Whether the rest of the content is the body. */
  body?: true;
  stream?: true;
  failures?: string[];
}

export interface ClientOptions {
  /** Where the schema is mapped, prefix included. */
  baseUrl: string;
  fetch?: typeof globalThis.fetch;
  /** Sent with every call. A function is asked each time, so it can refresh a token. */
  headers?: Record<string, string> | (() => Record<string, string> | Promise<Record<string, string>>);
}

/** An error as the server reports it. The kind is "bad_reply" for an answer that is not the server's own. */
export interface Problem {
  kind: "failure" | "invalid_content" | "invalid_message" | "unknown_action" | "refused" | "unexpected" | "bad_reply";
  status: number;
  detail: string;
  code?: string;
  details?: unknown;
  errors?: Record<string, string[]>;
  reason?: "unauthenticated" | "forbidden" | "busy" | "too_large";
}

/** What a call throws, unless it is aborted or the network fails. */
export class KeywayError extends Error {
  readonly kind: Problem["kind"];
  /** The HTTP status, or 0 if the call was not sent. */
  readonly status: number;
  /** The code of a failure. */
  readonly code: string | undefined;
  readonly details: unknown;
  /** The faults of invalid content, by field. */
  readonly errors: Record<string, string[]>;
  readonly reason: Problem["reason"];

  constructor(problem: Problem) {
    super(problem.detail);
    this.name = "KeywayError";
    this.kind = problem.kind;
    this.status = problem.status;
    this.code = problem.code;
    this.details = problem.details;
    this.errors = problem.errors ?? {};
    this.reason = problem.reason;
  }
}

export function createClient(options: ClientOptions): Client {
  interface Call {
    signal?: Signal;
    name?: string;
    path?: string;
    method?: string;
    content?: unknown;
  }

  function routeOf(call: Call): Route {
    const name = call.name ?? (call.path === undefined ? `${call.method}` : call.path + separator + call.method);
    const route = Object.hasOwn(routes, name) ? routes[name] : undefined;
    if (!route)
      throw new KeywayError({ kind: "unknown_action", status: 0, detail: `There is no action named ${name}.` });
    return route;
  }

  async function open(route: Route, content: unknown, signal: Signal): Promise<Response> {
    const headers = new Headers(typeof options.headers === "function" ? await options.headers() : options.headers);
    headers.set("Accept", route.stream ? "text/event-stream" : "application/json");
    const { target, body } = spread(route, content, headers);
    const response = await (options.fetch ?? globalThis.fetch)(options.baseUrl.replace(/\/+$/, "") + target, {
      method: route.verb,
      headers,
      body,
      signal: signal ?? null,
    });
    const type = response.headers.get("Content-Type");
    if (response.ok && (route.stream ? type?.startsWith("text/event-stream") : type === null || type.includes("json")))
      return response;
    throw errorOf(await response.text(), response);
  }

  async function result(route: Route, content: unknown, signal: Signal): Promise<unknown> {
    const text = await (await open(route, content, signal)).text();
    return text === "" ? undefined : parse(text);
  }

  async function* items(route: Route, content: unknown, signal: Signal): AsyncGenerator<unknown> {
    const response = await open(route, content, signal);
    for await (const [event, data] of events(response)) {
      if (event === "end") return;
      if (event === "error") throw errorOf(data, response);
      if (event === "message") yield parse(data);
    }
    throw new KeywayError({ kind: "bad_reply", status: response.status, detail: "The stream stopped before its end." });
  }

  const client: Record<string, unknown> = {
    send(call: Call, content: unknown = call.content) {
      const route = routeOf(call);
      return (route.stream ? items : result)(route, content, call.signal);
    },
    failureOf: (call: Call, error: unknown) =>
      error instanceof KeywayError && error.kind === "failure" && routeOf(call).failures?.includes(`${error.code}`)
        ? error
        : undefined,
  };
  return client as unknown as Client;
}

/** Spreads a content over the route, the query, the headers and the body. */
function spread(route: Route, content: unknown, headers: Headers): { target: string; body: string | null } {
  const rest = new Map<string, unknown>(
    route.values && typeof content === "object" && content !== null ? Object.entries(content) : [],
  );
  const inRoute = new Map<string, [text: string, field: string]>();
  const query: string[] = [];
  let body: unknown;
  for (const [place, name, field, marksEmpty] of route.values ?? []) {
    const value = field === null ? content : rest.get(field);
    rest.delete(field ?? "");
    if (place === "body") body = value;
    else if (place === "route" && (value === null || value === undefined))
      throw invalid(field ?? "", `The route needs ${field ?? "the content"}, which is missing.`);
    else if (place === "route") inRoute.set(name, [String(value), field ?? ""]);
    else if (value === null || value === undefined) continue;
    else if (place === "header") headers.set(name, String(value));
    else if (marksEmpty && Array.isArray(value) && value.length === 0)
      query.push(`${encodeURIComponent(`${name}[]`)}=`);
    else query.push(...[value].flat().map((item) => `${encodeURIComponent(name)}=${encodeURIComponent(String(item))}`));
  }
  if (route.body) body = route.values ? Object.fromEntries(rest) : content;

  const path = route.path.map((segment) =>
    [segment]
      .flat()
      .map((part, _, parts) => {
        if (typeof part === "string") return part;
        const [text, field] = inRoute.get(part.value) ?? ["", ""];
        if (
          /^\.{0,2}$/.test(text) ||
          parts.some((other) => typeof other === "string" && text.toLowerCase().includes(other.toLowerCase()))
        )
          throw changesRoute(field);
        return text;
      })
      .join(""),
  );
  if (inRoute.size > 0 && Object.values(routes).some((other) => captures(other, route, path)))
    throw changesRoute([...inRoute.values()][0]?.[1] ?? "");

  if (!["GET", "HEAD", "DELETE"].includes(route.verb)) headers.set("Content-Type", "application/json");
  return {
    target: `/${path.map(encodeURIComponent).join("/")}${query.length > 0 ? "?" : ""}${query.join("&")}`,
    body: body === undefined ? null : stringify(body),
  };
}

/** Whether a server would pick a rival route for a path that was made from another. Fixed text goes before a mix, and that before a value alone. */
function captures(rival: Route, route: Route, path: string[]): boolean {
  const ranks = (of: Route) =>
    of.path.map((segment) => (typeof segment === "string" ? 0 : segment.length > 1 ? 1 : 2)).join("");
  const pattern = (segment: Route["path"][number]) =>
    [segment]
      .flat()
      .map((part) => (typeof part === "string" ? part.replace(/\W/g, "\\$&") : ".+"))
      .join("");
  return (
    rival.verb === route.verb &&
    rival.path.length === path.length &&
    ranks(rival) < ranks(route) &&
    rival.path.every((segment, i) => new RegExp(`^${pattern(segment)}$`, "is").test(path[i] ?? ""))
  );
}

function changesRoute(field: string): KeywayError {
  return invalid(field, `The value${field && ` of ${field}`} would change the route.`);
}

function invalid(field: string, detail: string): KeywayError {
  return new KeywayError({ kind: "invalid_content", status: 0, detail, errors: { [field]: [detail] } });
}

function errorOf(text: string, { status, url }: Response): KeywayError {
  try {
    const problem = parse(text) as Partial<Problem>;
    if (problem.kind) return new KeywayError({ status, detail: "", ...problem, kind: problem.kind });
  } catch {
    // Not JSON, so not the server's own.
  }
  const reason = (
    { 401: "unauthenticated", 403: "forbidden", 413: "too_large", 429: "busy" } as Record<number, Problem["reason"]>
  )[status];
  const detail =
    `${url.split("?")[0] || "The server"} answered with status ${status}` +
    (reason
      ? ` (${reason}).`
      : `, and not with the action's result or one of its errors.${status === 404 ? " Check baseUrl." : ""}`);
  return new KeywayError(reason ? { kind: "refused", status, detail, reason } : { kind: "bad_reply", status, detail });
}

/** Reads server-sent events. Leaving the loop closes the connection. */
async function* events(response: Response): AsyncGenerator<[event: string, data: string]> {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let [pending, event, data] = ["", "message", [] as string[]];
  try {
    for (let read; (read = await reader?.read()) && !read.done;) {
      const lines = read.value.split("\n");
      lines[0] = pending + lines[0];
      pending = lines.pop() ?? "";
      for (const line of lines.map((text) => text.replace(/\r$/, ""))) {
        if (line.startsWith("event:")) event = line.slice(6).trim();
        else if (line.startsWith("data:")) data.push(line.slice(5));
        else if (line === "") {
          if (data.length > 0) yield [event, data.join("\n")];
          [event, data] = ["message", []];
        }
      }
    }
  } finally {
    await reader?.cancel().catch(() => undefined);
  }
}

// A whole number beyond 2^53 travels as a bigint, which JSON.parse would round and JSON.stringify refuse.
// It passes through both as a string with a mark that no sender can guess.
const mark = `bigint${Math.random().toString(36).slice(2)}:`;

function parse(text: string): unknown {
  if (!/\d{16}/.test(text)) return JSON.parse(text);
  const marked = text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${mark}${token}"` : token,
  );
  return JSON.parse(marked, (_, value: unknown) =>
    typeof value === "string" && value.startsWith(mark) ? BigInt(value.slice(mark.length)) : value,
  );
}

function stringify(content: unknown): string {
  return JSON.stringify(content, (_, value: unknown) => (typeof value === "bigint" ? mark + value : value)).replace(
    new RegExp(`"${mark}(-?\\d+)"`, "g"),
    "$1",
  );
}
