// Calls the Calculator schema on standard input and output.
import assert from "node:assert/strict";
import { createRequire } from "node:module";

const rpc = createRequire(import.meta.url)("vscode-jsonrpc/node");
const peer = rpc.createMessageConnection(process.stdin, process.stdout);
peer.listen();

await peer.sendNotification("notify_hello", 5);
assert.equal(await peer.sendRequest("subtract", { minuend: 3, subtrahend: 1 }), 2);
assert.equal(await peer.sendRequest("subtract", 3, 1), 2);
assert.deepEqual(await peer.sendRequest("get_data"), ["hello", 5]);
await assert.rejects(peer.sendRequest("echo", 1), { code: -32602 });

const cancellation = new rpc.CancellationTokenSource();
const waiting = peer.sendRequest("wait", cancellation.token);
cancellation.cancel();
await assert.rejects(waiting, { code: -32800 });

const { token } = await peer.sendRequest("count", 3);
assert.deepEqual(await peer.sendRequest("$/enumerator/next", { token }), { values: [1], finished: false });
assert.equal(await peer.sendRequest("$/enumerator/abort", { token }), null);
await assert.rejects(peer.sendRequest("$/enumerator/next", { token }), { code: -32001 });

// Standard output is the connection, so the verdict goes to standard error.
process.stderr.write("ok", () => process.exit(0));
