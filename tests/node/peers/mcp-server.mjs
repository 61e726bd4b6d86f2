// An MCP server on standard input and output. Its one tool reports five steps, and gives the client's first root.
import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import { CallToolRequestSchema, ErrorCode, McpError } from "@modelcontextprotocol/sdk/types.js";

const server = new Server({ name: "sdk", version: "1" }, { capabilities: { tools: {} } });
server.setRequestHandler(CallToolRequestSchema, async ({ params }, { sendNotification }) => {
  if (params.name !== "scan") {
    throw new McpError(ErrorCode.InvalidParams, "No such tool.", { known: ["scan"] });
  }

  const { roots } = await server.listRoots();
  const { progressToken } = params._meta;
  for (let progress = 1; progress <= 5; progress++) {
    await sendNotification({ method: "notifications/progress", params: { progressToken, progress } });
  }
  return { content: [{ type: "text", text: roots[0].uri }] };
});
await server.connect(new StdioServerTransport());
