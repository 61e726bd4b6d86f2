using Keyway;
using Webhooks;

const string Usage = """
    Usage: Webhooks [FILE]
           Webhooks --serve [--urls URL] [--secret SECRET]
    Prints the activity in a log of GitHub deliveries, each {"name": ..., "payload": ...}.
    FILE is - for standard input. Without it, a small example is read.
    With --serve, receives deliveries as GitHub posts them, until stopped. WEBHOOK_SECRET may hold the secret.
    """;

if (args is ["-h" or "--help"])
{
    Console.WriteLine(Usage);
    return 0;
}

Dispatcher<GitHub> github = new Feed(Console.Out).ToDispatcher();
if (args is ["--serve", .. var options])
{
    return await Receiver.RunAsync(github, options);
}

if (args is [_, _, ..] or [['-', _, ..]] or [""])
{
    Console.Error.WriteLine(Usage);
    return 2;
}

string file = args.FirstOrDefault() ?? Path.Combine(AppContext.BaseDirectory, "deliveries.jsonl");
var serializer = new MessageSerializer<GitHub>(MessageFormat.GitHub);
var tally = new Tally();
try
{
    await using Stream log = file == "-" ? Console.OpenStandardInput() : File.OpenRead(file);
    await foreach (ReadOutcome<GitHub> delivery in serializer.ReadLogAsync(log))
    {
        if (delivery.Message is { } message)
        {
            await github.SendAsync(message);
            tally.Add(Outcome.Handled);
        }
        else if (delivery.Invalid is { } error)
        {
            Console.Error.WriteLine(error.Message);
            tally.Add(Outcome.Invalid);
        }
        else
        {
            tally.Add(Outcome.Unhandled);
        }
    }
}
catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine($"Cannot read {file}: {(Directory.Exists(file) ? "It is a folder." : exception.Message)}");
    return 2;
}

return tally.Report();
