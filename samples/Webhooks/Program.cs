using Keyway;
using Webhooks;

const string Usage = """
    Usage: Webhooks [FILE]
    Prints the activity in a log of GitHub deliveries, each {"name": ..., "payload": ...}.
    FILE is - for standard input. Without it, a small example is read.
    """;

if (args is ["-h" or "--help"])
{
    Console.WriteLine(Usage);
    return 0;
}

if (args is [_, _, ..] or [['-', _, ..]] or [""])
{
    Console.Error.WriteLine(Usage);
    return 2;
}

string file = args.FirstOrDefault() ?? Path.Combine(AppContext.BaseDirectory, "deliveries.jsonl");
Dispatcher<GitHub> github = new Feed(Console.Out).ToDispatcher();
var serializer = new MessageSerializer<GitHub>(MessageFormat.GitHub);
long handled = 0, unhandled = 0, invalid = 0;
try
{
    await using Stream log = file == "-" ? Console.OpenStandardInput() : File.OpenRead(file);
    await foreach (ReadOutcome<GitHub> delivery in serializer.ReadLogAsync(log))
    {
        if (delivery.Message is { } message)
        {
            await github.SendAsync(message);
            handled++;
        }
        else if (delivery.Invalid is { } error)
        {
            Console.Error.WriteLine(error.Message);
            invalid++;
        }
        else
        {
            unhandled++;
        }
    }
}
catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine($"Cannot read {file}: {(Directory.Exists(file) ? "It is a folder." : exception.Message)}");
    return 2;
}

Console.WriteLine($"{handled + unhandled + invalid} deliveries: {handled} handled, {unhandled} unhandled, {invalid} invalid");
return invalid > 0 ? 1 : 0;
