export const ParcelStage = { Booked: "Booked", Packed: "Packed", Shipped: "Shipped", Delivered: "Delivered" };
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
};
export function dispatch(handlers, message) {
    const handler = handlers[message.name];
    return handler(message.content);
}
const separator = ".";
const routes = {
    "catalog.list": { verb: "GET", path: ["products"] },
    "orders.create": { verb: "POST", path: ["orders"], body: true, failures: ["out_of_stock", "not_found"] },
    "orders.get": { verb: "GET", path: ["orders", [{ value: "id" }]], values: [["route", "id", null]], failures: ["not_found"] },
    "orders.list": { verb: "GET", path: ["orders"], values: [["query", "after", "after"], ["query", "size", "size"]] },
    "shipping.track": { verb: "GET", path: ["orders", [{ value: "orderId" }], "parcel"], values: [["route", "orderId", null]], stream: true, failures: ["not_found"] },
};
export class KeywayError extends Error {
    kind;
    status;
    code;
    details;
    errors;
    reason;
    constructor(problem) {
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
export function createClient(options) {
    function send(call, content = call.content) {
        const route = routeOf(call);
        if (route.stream)
            return readStream(options, route, content, call.signal);
        return readResult(options, route, content, call.signal);
    }
    function failureOf(call, error) {
        if (!(error instanceof KeywayError) || error.kind !== "failure")
            return undefined;
        const isDeclared = routeOf(call).failures?.includes(`${error.code}`);
        return isDeclared ? error : undefined;
    }
    function routeOf(call) {
        const name = call.name ?? actionName(call.path, call.method);
        const route = Object.hasOwn(routes, name) ? routes[name] : undefined;
        if (route)
            return route;
        throw new KeywayError({ kind: "unknown_action", status: 0, detail: `There is no action named ${name}.` });
    }
    const client = { send, failureOf };
    return client;
}
function actionName(path, method) {
    return path === undefined ? `${method}` : path + separator + method;
}
async function readResult(options, route, content, signal) {
    const response = await sendRequest(options, route, content, signal);
    const text = await response.text();
    return text === "" ? undefined : parseJson(text);
}
async function sendRequest(options, route, content, signal, position) {
    const usersHeaders = typeof options.headers === "function" ? await options.headers() : options.headers;
    const headers = new Headers(usersHeaders);
    headers.set("Accept", route.stream ? "text/event-stream" : "application/json");
    const { pathAndQuery, body } = buildRequest(route, content, headers);
    if (position?.id)
        headers.set("Last-Event-ID", position.id);
    else if (position)
        position.id = headers.get("Last-Event-ID") ?? undefined;
    const fetch = options.fetch ?? globalThis.fetch;
    const url = options.baseUrl.replace(/\/+$/, "") + pathAndQuery;
    const response = await fetch(url, { method: route.verb, headers, body, signal: signal ?? null });
    if (holdsResult(response, route))
        return response;
    throw errorOf(await response.text(), response);
}
function holdsResult(response, route) {
    const mediaType = response.headers.get("Content-Type");
    if (!response.ok)
        return false;
    if (route.stream && response.status === 204)
        return true;
    if (route.stream)
        return mediaType?.startsWith("text/event-stream") ?? false;
    return mediaType === null || mediaType.includes("json");
}
function buildRequest(route, content, headers) {
    const hasFields = typeof content === "object" && content !== null;
    const remainingFields = new Map(route.values && hasFields ? Object.entries(content) : []);
    const pathValues = new Map();
    const query = [];
    let body;
    for (const [place, name, field, marksEmptyList] of route.values ?? []) {
        const value = field === null ? content : remainingFields.get(field);
        const isMissing = value === null || value === undefined;
        remainingFields.delete(field ?? "");
        if (place === "body") {
            body = value;
        }
        else if (place === "route") {
            if (isMissing)
                throw missingRouteValue(field);
            pathValues.set(name, { text: String(value), field: field ?? "" });
        }
        else if (place === "header" && !isMissing) {
            headers.set(name, String(value));
        }
        else if (place === "query" && !isMissing) {
            query.push(...queryPairs(name, value, marksEmptyList));
        }
    }
    if (route.body)
        body = route.values ? Object.fromEntries(remainingFields) : content;
    const segments = route.path.map((segment) => fillSegment(segment, (name) => pathValues.get(name)));
    const [firstPathValue] = pathValues.values();
    if (firstPathValue && reachesOtherAction(segments, route))
        throw valueChangesRoute(firstPathValue.field);
    const verbHasBody = !["GET", "HEAD", "DELETE"].includes(route.verb);
    if (verbHasBody || body !== undefined)
        headers.set("Content-Type", "application/json");
    const path = "/" + segments.map(encodeURIComponent).join("/");
    return {
        pathAndQuery: query.length > 0 ? path + "?" + query.join("&") : path,
        body: body === undefined ? null : stringifyJson(body),
    };
}
function queryPairs(name, value, marksEmptyList) {
    const isEmptyList = Array.isArray(value) && value.length === 0;
    if (isEmptyList && marksEmptyList)
        return [encodeURIComponent(name + "[]") + "="];
    const items = [value].flat();
    return items.map((item) => encodeURIComponent(name) + "=" + encodeURIComponent(String(item)));
}
function fillSegment(segment, findValue) {
    if (typeof segment === "string")
        return segment;
    let filled = "";
    for (const part of segment) {
        if (typeof part === "string") {
            filled += part;
            continue;
        }
        const { text, field } = findValue(part.value) ?? { text: "", field: "" };
        const vanishesFromUrl = text === "" || text === "." || text === "..";
        const holdsFixedText = segment.some((other) => typeof other === "string" && includesIgnoringCase(text, other));
        if (vanishesFromUrl || holdsFixedText)
            throw valueChangesRoute(field);
        filled += text;
    }
    return filled;
}
function includesIgnoringCase(text, sought) {
    return text.toLowerCase().includes(sought.toLowerCase());
}
function reachesOtherAction(segments, route) {
    return Object.values(routes).some((rival) => rival.verb === route.verb &&
        rival.path.length === segments.length &&
        precedenceOf(rival) < precedenceOf(route) &&
        rival.path.every((segment, i) => matchesSegment(segment, segments[i] ?? "")));
}
function precedenceOf(route) {
    return route.path.map(rankOf).join("");
}
function rankOf(segment) {
    if (typeof segment === "string")
        return 0;
    return segment.length > 1 ? 1 : 2;
}
function matchesSegment(segment, text) {
    const parts = typeof segment === "string" ? [segment] : segment;
    const pattern = parts.map((part) => (typeof part === "string" ? escapeForRegExp(part) : ".+")).join("");
    return new RegExp(`^${pattern}$`, "is").test(text);
}
function escapeForRegExp(text) {
    return text.replace(/\W/g, "\\$&");
}
function missingRouteValue(field) {
    const subject = field ?? "the content";
    return invalidContent(field ?? "", `The route needs ${subject}, which is missing.`);
}
function valueChangesRoute(field) {
    const subject = field === "" ? "The value" : `The value of ${field}`;
    return invalidContent(field, `${subject} would change the route.`);
}
function invalidContent(field, detail) {
    return new KeywayError({ kind: "invalid_content", status: 0, detail, errors: { [field]: [detail] } });
}
function errorOf(text, response) {
    try {
        const problem = parseJson(text);
        if (problem.kind)
            return new KeywayError({ status: response.status, detail: "", ...problem, kind: problem.kind });
    }
    catch {
    }
    return errorOfStatus(response);
}
function errorOfStatus({ status, url }) {
    const refusals = {
        401: "unauthenticated",
        403: "forbidden",
        413: "too_large",
        429: "busy",
        503: "busy",
    };
    const reason = refusals[status];
    const server = url.split("?")[0] || "The server";
    const answer = `${server} answered with status ${status}`;
    if (reason)
        return new KeywayError({ kind: "refused", status, detail: `${answer} (${reason}).`, reason });
    const hint = status === 404 ? " Check baseUrl." : "";
    const detail = `${answer}, and not with the action's result or one of its errors.${hint}`;
    return new KeywayError({ kind: "bad_reply", status, detail });
}
const steadyAfter = 15_000;
const stoppedEarly = "The stream stopped before its end.";
async function* readStream(options, route, content, signal) {
    const position = { attempts: 0 };
    let response = await sendRequest(options, route, content, signal, position);
    while (true) {
        const startedAt = Date.now();
        try {
            const isResumed = response === undefined;
            response ??= await sendRequest(options, route, content, signal, position);
            return yield* readItems(response, position, isResumed);
        }
        catch (error) {
            if (response && Date.now() - startedAt >= steadyAfter)
                position.attempts = 0;
            const hasAttemptsLeft = position.attempts < (options.maxResumeAttempts ?? 5);
            if (!hasAttemptsLeft || !fitsInHeader(position.id) || !mayPass(error))
                throw error;
        }
        response = undefined;
        await sleep(waitBeforeAttempt(position), signal);
        position.attempts++;
    }
}
async function* readItems(response, position, isResumed) {
    if (response.status === 204)
        return;
    let mayRepeat = isResumed;
    for await (const { type, data, id, retry } of readEvents(response)) {
        position.retry = retry ?? position.retry;
        if (data === undefined)
            continue;
        if (type === "end")
            return;
        if (type === "error")
            throw errorOf(data, response);
        if (type !== "message")
            continue;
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
function mayPass(error) {
    if (error instanceof TypeError)
        return true;
    if (!(error instanceof KeywayError))
        return false;
    const isServerAway = error.kind === "bad_reply" && (error.status === 502 || error.status === 504);
    return isServerAway || error.reason === "busy" || error.message === stoppedEarly;
}
function fitsInHeader(id) {
    return id !== undefined && /^[ -~]+$/.test(id) && id === id.trim();
}
function waitBeforeAttempt({ retry, attempts }) {
    const ownWait = Math.min(1000 * 2 ** attempts, 30_000);
    return attempts === 0 ? (retry ?? ownWait) : Math.max(retry ?? 0, ownWait);
}
function sleep(milliseconds, signal) {
    const longestTimer = 2 ** 31 - 1;
    return new Promise((resolve, reject) => {
        signal?.throwIfAborted();
        const timer = setTimeout(finish, Math.min(milliseconds, longestTimer));
        signal?.addEventListener("abort", finish);
        function finish() {
            clearTimeout(timer);
            signal?.removeEventListener("abort", finish);
            if (signal?.aborted)
                reject(signal.reason);
            else
                resolve();
        }
    });
}
async function* readEvents(response) {
    let event = { type: "message" };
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
function addField(event, line) {
    const [name = ""] = line.split(":", 1);
    const value = line.slice(name.length + 1).replace(/^ /, "");
    if (name === "data")
        event.data = event.data === undefined ? value : event.data + "\n" + value;
    if (name === "event")
        event.type = value || "message";
    if (name === "id")
        event.id = value;
    if (name === "retry" && /^\d+$/.test(value))
        event.retry = Number(value);
}
async function* readLines(response) {
    const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
    if (!reader)
        return;
    let unfinishedLine = "";
    try {
        while (true) {
            const chunk = await reader.read();
            if (chunk.done)
                return;
            const lines = chunk.value.split("\n");
            lines[0] = unfinishedLine + lines[0];
            unfinishedLine = lines.pop() ?? "";
            yield lines.map((line) => line.replace(/\r$/, ""));
        }
    }
    finally {
        await reader.cancel().catch(() => undefined);
    }
}
const bigintMark = `bigint${Math.random().toString(36).slice(2)}:`;
function parseJson(text) {
    const mayHaveBigint = /\d{16}/.test(text);
    if (!mayHaveBigint)
        return JSON.parse(text);
    const stringOrNumber = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
    const marked = text.replace(stringOrNumber, (token) => (isUnsafeInteger(token) ? `"${bigintMark}${token}"` : token));
    return JSON.parse(marked, (_, value) => {
        const isMarked = typeof value === "string" && value.startsWith(bigintMark);
        return isMarked ? BigInt(value.slice(bigintMark.length)) : value;
    });
}
function isUnsafeInteger(token) {
    return /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
}
function stringifyJson(content) {
    const marked = JSON.stringify(content, (_, value) => {
        return typeof value === "bigint" ? bigintMark + value : value;
    });
    const markedString = new RegExp(`"${bigintMark}(-?\\d+)"`, "g");
    return marked.replace(markedString, "$1");
}
