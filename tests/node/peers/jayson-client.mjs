// Calls the Blockchain schema over HTTP. The argument is the server's address.
import assert from "node:assert/strict";
import { promisify } from "node:util";
import jayson from "jayson";

const { hostname, port } = new URL(process.argv[2]);
const client = jayson.Client.http({ hostname, port });
const send = (...request) => promisify((done) => client.request(...request, (error, reply) => done(error, reply)))();

assert.equal((await send("pay", ["ada"])).result, "Payment { To = ada }");
assert.equal((await send("pay", { to: "ada" })).result, "Payment { To = ada }");
assert.equal((await send("height", undefined)).result, "none");
assert.equal((await send("pay", ["ada", "extra"])).error.code, -32602);
assert.equal((await send("absent", [])).error.code, -32601);

// A null id makes a notification, which gets no reply.
assert.equal(await send("height", [], null), undefined);

const batch = [client.request("pair", ["tea", 2]), client.request("height", [])];
const results = (await send(batch)).map((reply) => [reply.id, reply.result]);
assert.deepEqual(results, [
  [batch[0].id, "(tea, 2)"],
  [batch[1].id, "none"],
]);
console.log("ok");
