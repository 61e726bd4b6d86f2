// Drives the language server sample as an editor would. The arguments are the command that starts it.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";

const rpc = createRequire(import.meta.url)("vscode-jsonrpc/node");
const server = spawn(process.argv[2], process.argv.slice(3), { stdio: ["pipe", "pipe", "inherit"] });
const editor = rpc.createMessageConnection(
  new rpc.StreamMessageReader(server.stdout),
  new rpc.StreamMessageWriter(server.stdin),
);
const reports = [];
editor.onNotification("textDocument/publishDiagnostics", (report) => reports.push(report));
editor.listen();

const textDocument = { uri: "file:///notes.txt" };
const hover = (line, character, ...rest) =>
  editor.sendRequest("textDocument/hover", { textDocument, position: { line, character } }, ...rest);

await assert.rejects(hover(0, 0), { code: -32002 });
const { capabilities } = await editor.sendRequest("initialize", {
  processId: process.pid,
  rootUri: null,
  capabilities: {},
});
assert.deepEqual(capabilities, { textDocumentSync: 1, hoverProvider: true });
await editor.sendNotification("initialized", {});

await editor.sendNotification("textDocument/didOpen", {
  textDocument: { ...textDocument, languageId: "text", version: 1, text: "green tea\r\n😀 thé thé" },
});
assert.deepEqual(await hover(1, 4), {
  contents: { kind: "plaintext", value: "thé (2 uses)" },
  range: { start: { line: 1, character: 3 }, end: { line: 1, character: 6 } },
});
assert.deepEqual(
  reports.map((report) => report.diagnostics.map((diagnostic) => diagnostic.message)),
  [['"thé" is written twice.']],
);

// No waiting between these: the hover must still see the last change.
for (let version = 2; version <= 200; version++) {
  editor.sendNotification("textDocument/didChange", {
    textDocument: { ...textDocument, version },
    contentChanges: [{ text: `version${version}` }],
  });
}
assert.equal((await hover(0, 0)).contents.value, "version200 (1 use)");
assert.equal(reports.length, 200);
assert.equal(await hover(5, 0), null);

await assert.rejects(editor.sendRequest("textDocument/rename", {}), { code: -32601 });
await assert.rejects(editor.sendRequest("textDocument/hover", { textDocument }), { code: -32602 });

// Whichever wins, the request is answered.
const cancellation = new rpc.CancellationTokenSource();
const racing = hover(0, 0, cancellation.token).then(
  (result) => result.contents.value,
  (error) => error.code,
);
cancellation.cancel();
assert.ok(["version200 (1 use)", -32800].includes(await racing));

assert.equal(await editor.sendRequest("shutdown"), null);
const exited = once(server, "exit");
await editor.sendNotification("exit");
assert.equal((await exited)[0], 0);
editor.dispose();
console.log("ok");
