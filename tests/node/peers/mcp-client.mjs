// An MCP client whose server is on standard input and output.
import assert from "node:assert/strict";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import { ListRootsRequestSchema } from "@modelcontextprotocol/sdk/types.js";

const client = new Client({ name: "sdk", version: "1" }, { capabilities: { roots: {} } });
client.setRequestHandler(ListRootsRequestSchema, () => ({ roots: [{ uri: "file:///sdk" }] }));

// A message that the SDK drops ends the script.
client.onerror = (error) => process.stderr.write(String(error), () => process.exit(1));

// The client's own transport would start the server as a child. The server's transport only uses the two streams.
await client.connect(new StdioServerTransport());
assert.equal(client.getServerVersion().name, "keyway");
await client.ping();

const steps = [];
const onprogress = ({ progress }) => steps.push(progress);
const { content } = await client.callTool({ name: "scan" }, undefined, { onprogress });
assert.deepEqual(content, [{ type: "text", text: "file:///sdk" }]);
assert.deepEqual(steps, [1]);
await assert.rejects(client.listTools(), { code: -32601 });

// Standard output is the connection, so the verdict goes to standard error.
process.stderr.write("ok", () => process.exit(0));
