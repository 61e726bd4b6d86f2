// Serves JSON-RPC on standard input and output.
import { createRequire } from "node:module";

const rpc = createRequire(import.meta.url)("vscode-jsonrpc/node");
const peer = rpc.createMessageConnection(process.stdin, process.stdout);

peer.onRequest("echo", (text) => text);
peer.onRequest("balance", (address, block) => `${address} at ${block}`);
peer.onRequest("pay", (to) => new rpc.ResponseError(-32000, "Reverted.", { to }));

// Reports each step as a notification, and then answers.
peer.onRequest("repeat", async (count) => {
  for (let step = 1; step <= count; step++) {
    await peer.sendNotification("notify_hello", step);
  }
  return "done";
});

// Reports 1 when it starts, and 2 when it is cancelled.
peer.onRequest("wait", async (cancellation) => {
  const cancelled = new Promise((resolve) => cancellation.onCancellationRequested(resolve));
  await peer.sendNotification("notify_hello", 1);
  await cancelled;
  await peer.sendNotification("notify_hello", 2);
});
peer.listen();
