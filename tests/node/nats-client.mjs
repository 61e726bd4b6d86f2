// Calls a worker with nothing but the documented subject, plain JSON and a plain header.
import { connect, headers, ServiceError } from "nats";

const nats = await connect({ servers: process.argv[2] });
const tenant = headers();
tenant.set("tenant", "acme");
const options = { headers: tenant, timeout: 60_000 };
for (const content of [{ text: "thé" }, { text: "" }, { text: 7 }]) {
  const reply = await nats.request("post.call.letters.send", JSON.stringify(content), options);
  const body = reply.json();
  console.log(ServiceError.isServiceError(reply) ? `${body.kind} ${body.code ?? Object.keys(body.errors)}` : body);
}
await nats.close();
