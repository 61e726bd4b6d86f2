using Keyway.JsonRpc;
using LanguageServer;

// A language server on standard input and output. It names the word under the cursor, and warns of a word written
// twice.
await using var connection = new JsonRpcConnection(Console.OpenStandardInput(), Console.OpenStandardOutput());
var lifecycle = new Lifecycle();
connection.Start(
    new ServerHandlers
    {
        Lifecycle = lifecycle,
        Documents = new Documents(connection.CreateDispatcher<Editor>()),
    }.ToDispatcher(server => server.Where(action => action != Server.Exit).Use(new InOrder(lifecycle)))
);

await Task.WhenAny(lifecycle.Exited, connection.Completion);
return lifecycle.Stage == Stage.ShutDown ? 0 : 1;
