// Serves JSON-RPC over TCP on a free port of the loopback address, and prints that port.
import jayson from "jayson";

const showParams = (params, done) => done(null, JSON.stringify(params));
const server = new jayson.Server({
  balance: showParams,
  height: showParams,
  pay: (_, done) => done({ code: -32000, message: "Reverted.", data: "0x08c379a0" }),
}).tcp();
server.listen(0, "127.0.0.1", () => console.log(server.address().port));
