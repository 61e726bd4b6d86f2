// Listens with the eventsource package. After the first song it asks the server to cut the connection.
import { EventSource } from "eventsource";

const server = process.argv[2];
const source = new EventSource(`${server}events`);
const print = (event) => console.log(event.type, event.lastEventId, JSON.parse(event.data).title);

source.addEventListener("song", async (event) => {
  print(event);
  await fetch(`${server}cut`, { method: "POST" });
});
source.addEventListener("message", (event) => {
  print(event);
  source.close();
});
