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
    function routeOf(call) {
        const name = call.name ?? (call.path === undefined ? `${call.method}` : call.path + separator + call.method);
        const route = Object.hasOwn(routes, name) ? routes[name] : undefined;
        if (!route)
            throw new KeywayError({ kind: "unknown_action", status: 0, detail: `There is no action named ${name}.` });
        return route;
    }
    async function open(route, content, signal) {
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
    async function result(route, content, signal) {
        const text = await (await open(route, content, signal)).text();
        return text === "" ? undefined : parse(text);
    }
    async function* items(route, content, signal) {
        const response = await open(route, content, signal);
        for await (const [event, data] of events(response)) {
            if (event === "end")
                return;
            if (event === "error")
                throw errorOf(data, response);
            if (event === "message")
                yield parse(data);
        }
        throw new KeywayError({ kind: "bad_reply", status: response.status, detail: "The stream stopped before its end." });
    }
    const client = {
        send(call, content = call.content) {
            const route = routeOf(call);
            return (route.stream ? items : result)(route, content, call.signal);
        },
        failureOf: (call, error) => error instanceof KeywayError && error.kind === "failure" && routeOf(call).failures?.includes(`${error.code}`)
            ? error
            : undefined,
    };
    return client;
}
function spread(route, content, headers) {
    const rest = new Map(route.values && typeof content === "object" && content !== null ? Object.entries(content) : []);
    const inRoute = new Map();
    const query = [];
    let body;
    for (const [place, name, field, marksEmpty] of route.values ?? []) {
        const value = field === null ? content : rest.get(field);
        rest.delete(field ?? "");
        if (place === "body")
            body = value;
        else if (place === "route" && (value === null || value === undefined))
            throw invalid(field ?? "", `The route needs ${field ?? "the content"}, which is missing.`);
        else if (place === "route")
            inRoute.set(name, [String(value), field ?? ""]);
        else if (value === null || value === undefined)
            continue;
        else if (place === "header")
            headers.set(name, String(value));
        else if (marksEmpty && Array.isArray(value) && value.length === 0)
            query.push(`${encodeURIComponent(`${name}[]`)}=`);
        else
            query.push(...[value].flat().map((item) => `${encodeURIComponent(name)}=${encodeURIComponent(String(item))}`));
    }
    if (route.body)
        body = route.values ? Object.fromEntries(rest) : content;
    const path = route.path.map((segment) => [segment]
        .flat()
        .map((part, _, parts) => {
        if (typeof part === "string")
            return part;
        const [text, field] = inRoute.get(part.value) ?? ["", ""];
        if (/^\.{0,2}$/.test(text) ||
            parts.some((other) => typeof other === "string" && text.toLowerCase().includes(other.toLowerCase())))
            throw changesRoute(field);
        return text;
    })
        .join(""));
    if (inRoute.size > 0 && Object.values(routes).some((other) => captures(other, route, path)))
        throw changesRoute([...inRoute.values()][0]?.[1] ?? "");
    if (!["GET", "HEAD", "DELETE"].includes(route.verb))
        headers.set("Content-Type", "application/json");
    return {
        target: `/${path.map(encodeURIComponent).join("/")}${query.length > 0 ? "?" : ""}${query.join("&")}`,
        body: body === undefined ? null : stringify(body),
    };
}
function captures(rival, route, path) {
    const ranks = (of) => of.path.map((segment) => (typeof segment === "string" ? 0 : segment.length > 1 ? 1 : 2)).join("");
    const pattern = (segment) => [segment]
        .flat()
        .map((part) => (typeof part === "string" ? part.replace(/\W/g, "\\$&") : ".+"))
        .join("");
    return (rival.verb === route.verb &&
        rival.path.length === path.length &&
        ranks(rival) < ranks(route) &&
        rival.path.every((segment, i) => new RegExp(`^${pattern(segment)}$`, "is").test(path[i] ?? "")));
}
function changesRoute(field) {
    return invalid(field, `The value${field && ` of ${field}`} would change the route.`);
}
function invalid(field, detail) {
    return new KeywayError({ kind: "invalid_content", status: 0, detail, errors: { [field]: [detail] } });
}
function errorOf(text, { status, url }) {
    try {
        const problem = parse(text);
        if (problem.kind)
            return new KeywayError({ status, detail: "", ...problem, kind: problem.kind });
    }
    catch {
    }
    const reason = { 401: "unauthenticated", 403: "forbidden", 413: "too_large", 429: "busy" }[status];
    const detail = `${url.split("?")[0] || "The server"} answered with status ${status}` +
        (reason
            ? ` (${reason}).`
            : `, and not with the action's result or one of its errors.${status === 404 ? " Check baseUrl." : ""}`);
    return new KeywayError(reason ? { kind: "refused", status, detail, reason } : { kind: "bad_reply", status, detail });
}
async function* events(response) {
    const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
    let [pending, event, data] = ["", "message", []];
    try {
        for (let read; (read = await reader?.read()) && !read.done;) {
            const lines = read.value.split("\n");
            lines[0] = pending + lines[0];
            pending = lines.pop() ?? "";
            for (const line of lines.map((text) => text.replace(/\r$/, ""))) {
                if (line.startsWith("event:"))
                    event = line.slice(6).trim();
                else if (line.startsWith("data:"))
                    data.push(line.slice(5));
                else if (line === "") {
                    if (data.length > 0)
                        yield [event, data.join("\n")];
                    [event, data] = ["message", []];
                }
            }
        }
    }
    finally {
        await reader?.cancel().catch(() => undefined);
    }
}
const mark = `bigint${Math.random().toString(36).slice(2)}:`;
function parse(text) {
    if (!/\d{16}/.test(text))
        return JSON.parse(text);
    const marked = text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) => /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${mark}${token}"` : token);
    return JSON.parse(marked, (_, value) => typeof value === "string" && value.startsWith(mark) ? BigInt(value.slice(mark.length)) : value);
}
function stringify(content) {
    return JSON.stringify(content, (_, value) => (typeof value === "bigint" ? mark + value : value)).replace(new RegExp(`"${mark}(-?\\d+)"`, "g"), "$1");
}
