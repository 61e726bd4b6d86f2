// From here on, the file is the same for every schema. It uses `Client`, `routes` and `separator` from above.

/** The arguments that follow the action in a call to `send`: the content, if the action's entry `A` has one. */
type Args<A> = [A] extends [never] ? [] : A extends { content: unknown } ? ContentArg<A> : [];

/** The content may be left out if each of the action's parameters has a default. */
type ContentArg<A extends { content: unknown }> = A extends { hasDefault: true }
  ? [content?: A["content"]]
  : [content: A["content"]];

/** What `send` returns for the action's entry `A`: a stream as it is, and each other result in a promise. */
type Outcome<A> = A extends { result: AsyncIterable<unknown> } ? A["result"] : Promise<A["result" & keyof A]>;

/** Aborts a call. It goes in the first argument, `{ path, method, signal }`, so it is never taken for content. */
type Signal = AbortSignal | undefined;

/** How the calls of one action travel over HTTP. */
interface Route {
  verb: string;
  /** The segments of the path. Each is fixed text, or a list of parts that are fixed text or the name of a value. */
  path: (string | (string | { value: string })[])[];
  /**
   * The parts of the content that travel by themselves. `name` is the part's name in the request. `field` is its field
   * in the content, or null for the whole content. With `marksEmptyList`, an empty list is sent as `name[]=`.
   */
  values?: [place: "route" | "query" | "header" | "body", name: string, field: string | null, marksEmptyList?: true][];
  /** Whether the rest of the content is the body. */
  body?: true;
  /** Whether the result is a stream of server-sent events. */
  stream?: true;
  /** The codes of the failures that the action declares. */
  failures?: string[];
}

export interface ClientOptions {
  /** Where the schema is mapped, prefix included. */
  baseUrl: string;
  fetch?: typeof globalThis.fetch;
  /** Sent with every call. A function is asked each time, so it can refresh a token. */
  headers?: Record<string, string> | (() => Record<string, string> | Promise<Record<string, string>>);
  /** How many times in a row a stream with ids is resumed after a cut. The default is 5, and 0 turns resuming off. */
  maxResumeAttempts?: number;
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

/** Creates a client that calls the schema's actions over HTTP. */
export function createClient(options: ClientOptions): Client {
  /** The first argument of `send`: a message with its name and content, or an action with its path and method. */
  interface Call {
    signal?: Signal;
    name?: string;
    path?: string;
    method?: string;
    content?: unknown;
  }

  function send(call: Call, content: unknown = call.content): unknown {
    const route = routeOf(call);
    if (route.stream) return readStream(options, route, content, call.signal);
    return readResult(options, route, content, call.signal);
  }

  function failureOf(call: Call, error: unknown): KeywayError | undefined {
    if (!(error instanceof KeywayError) || error.kind !== "failure") return undefined;
    const isDeclared = routeOf(call).failures?.includes(`${error.code}`);
    return isDeclared ? error : undefined;
  }

  function routeOf(call: Call): Route {
    const name = call.name ?? actionName(call.path, call.method);
    const route = Object.hasOwn(routes, name) ? routes[name] : undefined;
    if (route) return route;
    throw new KeywayError({ kind: "unknown_action", status: 0, detail: `There is no action named ${name}.` });
  }

  // `Client` has checked each call at compile time, so the functions here can treat all actions alike.
  const client: Record<string, unknown> = { send, failureOf };
  return client as unknown as Client;
}

function actionName(path: string | undefined, method: string | undefined): string {
  return path === undefined ? `${method}` : path + separator + method;
}

// Making a call

async function readResult(options: ClientOptions, route: Route, content: unknown, signal: Signal): Promise<unknown> {
  const response = await sendRequest(options, route, content, signal);
  const text = await response.text();
  return text === "" ? undefined : parseJson(text);
}

/** Sends the request of a call. Gives the response if it holds the action's result, and throws otherwise. */
async function sendRequest(
  options: ClientOptions,
  route: Route,
  content: unknown,
  signal: Signal,
  position?: Position,
): Promise<Response> {
  const usersHeaders = typeof options.headers === "function" ? await options.headers() : options.headers;
  const headers = new Headers(usersHeaders);
  headers.set("Accept", route.stream ? "text/event-stream" : "application/json");
  const { pathAndQuery, body } = buildRequest(route, content, headers);
  if (position?.id) headers.set("Last-Event-ID", position.id);
  else if (position) position.id = headers.get("Last-Event-ID") ?? undefined;

  const fetch = options.fetch ?? globalThis.fetch;
  const url = options.baseUrl.replace(/\/+$/, "") + pathAndQuery;
  const response = await fetch(url, { method: route.verb, headers, body, signal: signal ?? null });
  if (holdsResult(response, route)) return response;
  throw errorOf(await response.text(), response);
}

/** A status of success is not enough, because a proxy or a login page may have answered in the server's place. */
function holdsResult(response: Response, route: Route): boolean {
  const mediaType = response.headers.get("Content-Type");
  if (!response.ok) return false;
  if (route.stream && response.status === 204) return true;
  if (route.stream) return mediaType?.startsWith("text/event-stream") ?? false;
  return mediaType === null || mediaType.includes("json");
}

// Building a request

/** Spreads a content over the path, the query, the body and the given headers. */
function buildRequest(route: Route, content: unknown, headers: Headers): { pathAndQuery: string; body: string | null } {
  const hasFields = typeof content === "object" && content !== null;
  const remainingFields = new Map<string, unknown>(route.values && hasFields ? Object.entries(content) : []);
  const pathValues = new Map<string, { text: string; field: string }>();
  const query: string[] = [];
  let body: unknown;

  for (const [place, name, field, marksEmptyList] of route.values ?? []) {
    const value = field === null ? content : remainingFields.get(field);
    const isMissing = value === null || value === undefined;
    remainingFields.delete(field ?? "");

    if (place === "body") {
      body = value;
    } else if (place === "route") {
      if (isMissing) throw missingRouteValue(field);
      pathValues.set(name, { text: String(value), field: field ?? "" });
    } else if (place === "header" && !isMissing) {
      headers.set(name, String(value));
    } else if (place === "query" && !isMissing) {
      query.push(...queryPairs(name, value, marksEmptyList));
    }
  }
  if (route.body) body = route.values ? Object.fromEntries(remainingFields) : content;

  const segments = route.path.map((segment) => fillSegment(segment, (name) => pathValues.get(name)));
  const [firstPathValue] = pathValues.values();
  if (firstPathValue && reachesOtherAction(segments, route)) throw valueChangesRoute(firstPathValue.field);

  const verbHasBody = !["GET", "HEAD", "DELETE"].includes(route.verb);
  if (verbHasBody || body !== undefined) headers.set("Content-Type", "application/json");

  const path = "/" + segments.map(encodeURIComponent).join("/");
  return {
    pathAndQuery: query.length > 0 ? path + "?" + query.join("&") : path,
    body: body === undefined ? null : stringifyJson(body),
  };
}

/** Writes a value as `name=value`. A list repeats the name for each item. */
function queryPairs(name: string, value: unknown, marksEmptyList: boolean | undefined): string[] {
  const isEmptyList = Array.isArray(value) && value.length === 0;
  if (isEmptyList && marksEmptyList) return [encodeURIComponent(name + "[]") + "="];

  const items = [value].flat();
  return items.map((item) => encodeURIComponent(name) + "=" + encodeURIComponent(String(item)));
}

/** Puts the values into one segment of a path. Throws if the server could not get a value back out. */
function fillSegment(
  segment: Route["path"][number],
  findValue: (name: string) => { text: string; field: string } | undefined,
): string {
  if (typeof segment === "string") return segment;

  let filled = "";
  for (const part of segment) {
    if (typeof part === "string") {
      filled += part;
      continue;
    }

    const { text, field } = findValue(part.value) ?? { text: "", field: "" };
    const vanishesFromUrl = text === "" || text === "." || text === "..";
    // In the segment `{name}.{type}`, the server could not tell a dot inside a value from the fixed dot.
    const holdsFixedText = segment.some((other) => typeof other === "string" && includesIgnoringCase(text, other));
    if (vanishesFromUrl || holdsFixedText) throw valueChangesRoute(field);
    filled += text;
  }
  return filled;
}

function includesIgnoringCase(text: string, sought: string): boolean {
  return text.toLowerCase().includes(sought.toLowerCase());
}

/** Whether a server would pick another route for this path, as it picks /books/new over /books/{id} with id "new". */
function reachesOtherAction(segments: string[], route: Route): boolean {
  return Object.values(routes).some(
    (rival) =>
      rival.verb === route.verb &&
      rival.path.length === segments.length &&
      precedenceOf(rival) < precedenceOf(route) &&
      rival.path.every((segment, i) => matchesSegment(segment, segments[i] ?? "")),
  );
}

/** A digit for each segment. Of two routes that match a path, a server picks the one whose digits sort first. */
function precedenceOf(route: Route): string {
  return route.path.map(rankOf).join("");
}

/** Fixed text goes before a mix of text and values, and a mix goes before a value alone. */
function rankOf(segment: Route["path"][number]): number {
  if (typeof segment === "string") return 0;
  return segment.length > 1 ? 1 : 2;
}

function matchesSegment(segment: Route["path"][number], text: string): boolean {
  const parts = typeof segment === "string" ? [segment] : segment;
  const pattern = parts.map((part) => (typeof part === "string" ? escapeForRegExp(part) : ".+")).join("");
  return new RegExp(`^${pattern}$`, "is").test(text);
}

function escapeForRegExp(text: string): string {
  return text.replace(/\W/g, "\\$&");
}

// Errors

function missingRouteValue(field: string | null): KeywayError {
  const subject = field ?? "the content";
  return invalidContent(field ?? "", `The route needs ${subject}, which is missing.`);
}

function valueChangesRoute(field: string): KeywayError {
  const subject = field === "" ? "The value" : `The value of ${field}`;
  return invalidContent(field, `${subject} would change the route.`);
}

/** The error for a content that cannot be sent. The field is "" if the fault is in the content as a whole. */
function invalidContent(field: string, detail: string): KeywayError {
  return new KeywayError({ kind: "invalid_content", status: 0, detail, errors: { [field]: [detail] } });
}

/** Makes the error for a response, or for an `error` event, from its text. */
function errorOf(text: string, response: Response): KeywayError {
  try {
    const problem = parseJson(text) as Partial<Problem>;
    if (problem.kind) return new KeywayError({ status: response.status, detail: "", ...problem, kind: problem.kind });
  } catch {
    // The text is not JSON, so it is not one of the server's own errors.
  }
  return errorOfStatus(response);
}

/** Makes the error for an answer that is not Keyway's own, such as a proxy's. Only its status tells what happened. */
function errorOfStatus({ status, url }: Response): KeywayError {
  const refusals: Record<number, Problem["reason"]> = {
    401: "unauthenticated",
    403: "forbidden",
    413: "too_large",
    429: "busy",
    503: "busy",
  };
  const reason = refusals[status];
  const server = url.split("?")[0] || "The server";
  const answer = `${server} answered with status ${status}`;
  if (reason) return new KeywayError({ kind: "refused", status, detail: `${answer} (${reason}).`, reason });

  const hint = status === 404 ? " Check baseUrl." : "";
  const detail = `${answer}, and not with the action's result or one of its errors.${hint}`;
  return new KeywayError({ kind: "bad_reply", status, detail });
}

// Streams

/** Where the caller of a stream stands. */
interface Position {
  /** The id to resume from. There is none after an item with no id, which resuming would repeat. */
  id?: string | undefined;
  firstId?: string | undefined;
  /** The milliseconds that the server last asked its client to wait. */
  retry?: number | undefined;
  /** How often the stream has been asked to resume since it last made progress. */
  attempts: number;
}

/** A connection that lasted this many milliseconds was a success even with no item, because a stream may be quiet. */
const steadyAfter = 15_000;

const stoppedEarly = "The stream stopped before its end.";

/** Gives the items of a stream. If they have ids, the stream goes on after a cut. */
async function* readStream(
  options: ClientOptions,
  route: Route,
  content: unknown,
  signal: Signal,
): AsyncGenerator<unknown> {
  const position: Position = { attempts: 0 };
  let response: Response | undefined = await sendRequest(options, route, content, signal, position);
  while (true) {
    const startedAt = Date.now();
    try {
      const isResumed = response === undefined;
      response ??= await sendRequest(options, route, content, signal, position);
      return yield* readItems(response, position, isResumed);
    } catch (error) {
      if (response && Date.now() - startedAt >= steadyAfter) position.attempts = 0;
      const hasAttemptsLeft = position.attempts < (options.maxResumeAttempts ?? 5);
      if (!hasAttemptsLeft || !fitsInHeader(position.id) || !mayPass(error)) throw error;
    }

    response = undefined;
    await sleep(waitBeforeAttempt(position), signal);
    position.attempts++;
  }
}

/** Gives the items of one response, and moves the position past each. */
async function* readItems(response: Response, position: Position, isResumed: boolean): AsyncGenerator<unknown> {
  // This status is the standard's way to say that no more events will come.
  if (response.status === 204) return;

  let mayRepeat = isResumed;
  for await (const { type, data, id, retry } of readEvents(response)) {
    position.retry = retry ?? position.retry;
    if (data === undefined) continue;
    if (type === "end") return;
    if (type === "error") throw errorOf(data, response);
    if (type !== "message") continue;

    if (mayRepeat && id !== undefined && (id === position.firstId || id === position.id)) {
      const detail = `The stream was cut, and the server then sent the item "${id}" again. It must heed Last-Event-ID.`;
      throw new KeywayError({ kind: "bad_reply", status: response.status, detail });
    }

    mayRepeat = false;
    position.firstId ??= id;
    position.id = id;
    position.attempts = 0;
    yield parseJson(data);
  }
  throw new KeywayError({ kind: "bad_reply", status: response.status, detail: stoppedEarly });
}

/** Whether a later attempt may fare better. A proxy answers 502 or 504 while the server behind it is away. */
function mayPass(error: unknown): boolean {
  // This is how fetch reports each fault of the network.
  if (error instanceof TypeError) return true;
  if (!(error instanceof KeywayError)) return false;
  const isServerAway = error.kind === "bad_reply" && (error.status === 502 || error.status === 504);
  return isServerAway || error.reason === "busy" || error.message === stoppedEarly;
}

/** A header takes only printable ASCII, and loses a space at either end. */
function fitsInHeader(id: string | undefined): boolean {
  return id !== undefined && /^[ -~]+$/.test(id) && id === id.trim();
}

/** The server's wish comes first. After that the wait doubles, so that a restart has time to finish. */
function waitBeforeAttempt({ retry, attempts }: Position): number {
  const ownWait = Math.min(1000 * 2 ** attempts, 30_000);
  return attempts === 0 ? (retry ?? ownWait) : Math.max(retry ?? 0, ownWait);
}

function sleep(milliseconds: number, signal: Signal): Promise<void> {
  // A timer that is set for longer fires at once.
  const longestTimer = 2 ** 31 - 1;
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const timer = setTimeout(finish, Math.min(milliseconds, longestTimer));
    signal?.addEventListener("abort", finish);

    function finish() {
      clearTimeout(timer);
      signal?.removeEventListener("abort", finish);
      if (signal?.aborted) reject(signal.reason);
      else resolve();
    }
  });
}

// Server-sent events

interface ServerEvent {
  type: string;
  data?: string;
  id?: string;
  retry?: number;
}

/** Reads the complete events of a response. Leaving the loop over them closes the connection. */
async function* readEvents(response: Response): AsyncGenerator<ServerEvent> {
  let event: ServerEvent = { type: "message" };
  for await (const lines of readLines(response)) {
    for (const line of lines) {
      if (line !== "") {
        addField(event, line);
        continue;
      }

      yield event;
      event = { type: "message" };
    }
  }
}

/** A line with no name is a comment, such as a keep-alive, and adds nothing. */
function addField(event: ServerEvent, line: string): void {
  const [name = ""] = line.split(":", 1);
  const value = line.slice(name.length + 1).replace(/^ /, "");
  if (name === "data") event.data = event.data === undefined ? value : event.data + "\n" + value;
  if (name === "event") event.type = value || "message";
  if (name === "id") event.id = value;
  if (name === "retry" && /^\d+$/.test(value)) event.retry = Number(value);
}

/** Reads a response's body. For each chunk that arrives, gives the lines that the chunk completes. */
async function* readLines(response: Response): AsyncGenerator<string[]> {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  if (!reader) return;

  let unfinishedLine = "";
  try {
    while (true) {
      const chunk = await reader.read();
      if (chunk.done) return;

      const lines = chunk.value.split("\n");
      lines[0] = unfinishedLine + lines[0];
      unfinishedLine = lines.pop() ?? "";
      yield lines.map((line) => line.replace(/\r$/, ""));
    }
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

// JSON

// A whole number beyond 2^53 is a bigint here, which JSON.parse would round and JSON.stringify would refuse.
// So it passes through both as a string that starts with this mark, which no sender can guess.
const bigintMark = `bigint${Math.random().toString(36).slice(2)}:`;

function parseJson(text: string): unknown {
  // 2^53 has 16 digits.
  const mayHaveBigint = /\d{16}/.test(text);
  if (!mayHaveBigint) return JSON.parse(text);

  // Strings are matched too, so that the digits inside a string are not taken for a number.
  const stringOrNumber = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
  const marked = text.replace(stringOrNumber, (token) => (isUnsafeInteger(token) ? `"${bigintMark}${token}"` : token));
  return JSON.parse(marked, (_, value: unknown) => {
    const isMarked = typeof value === "string" && value.startsWith(bigintMark);
    return isMarked ? BigInt(value.slice(bigintMark.length)) : value;
  });
}

function isUnsafeInteger(token: string): boolean {
  return /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
}

function stringifyJson(content: unknown): string {
  const marked = JSON.stringify(content, (_, value: unknown) => {
    return typeof value === "bigint" ? bigintMark + value : value;
  });
  const markedString = new RegExp(`"${bigintMark}(-?\\d+)"`, "g");
  return marked.replace(markedString, "$1");
}
