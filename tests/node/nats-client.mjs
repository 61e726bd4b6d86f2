// Calls a worker with nothing but the documented subject and plain JSON.
import { connect, ServiceError } from "nats";

const nats = await connect({ servers: process.argv[2] });
for (const content of [{ text: "thé" }, { text: "" }, { text: 7 }]) {
  const reply = await nats.request("post.call.letters.send", JSON.stringify(content), { timeout: 60_000 });
  const body = reply.json();
  console.log(ServiceError.isServiceError(reply) ? `${body.kind} ${body.code ?? Object.keys(body.errors)}` : body);
}
await nats.close();
