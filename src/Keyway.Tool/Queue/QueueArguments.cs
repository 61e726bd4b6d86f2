using System.CommandLine;
using System.Globalization;
using Keyway.Nats;

namespace Keyway.Tool.Queue;

/// <summary>The arguments that say which queue and which letters are meant, and how to print them.</summary>
internal static class QueueArguments
{
    public static readonly Option<string?> Prefix = new("--prefix")
    {
        Description = "The schema's prefix. It is needed only if the server has the queues of several.",
        HelpName = "PREFIX",
        Recursive = true,
    };
    public static readonly Option<string?> Domain = new("--domain", "--js-domain")
    {
        Description = "The JetStream domain.",
        HelpName = "DOMAIN",
        Recursive = true,
    };
    public static readonly Option<bool> Json = new("--json")
    {
        Description = "Print one JSON object on each line.",
        Recursive = true,
    };
    public static readonly Option<string[]> Actions = new("--action")
    {
        Description = "Only this action, as in orders.create. May be repeated.",
        HelpName = "NAME",
    };
    public static readonly Option<string[]> Services = new("--service")
    {
        Description = "Only the events of this service. May be repeated.",
        HelpName = "NAME",
    };
    public static readonly Argument<string> Id = new("ID") { Description = "The letter's id, which list shows." };
    public static readonly Argument<string[]> Ids = new("ID")
    {
        Description = "The letters' ids, which list shows.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    public static readonly Option<bool> All = new("--all")
    {
        Description = "Every dead letter that there is now, or each that fits --action and --service.",
    };
    public static readonly Option<bool> Raw = new("--raw")
    {
        Description = "Write only the content's exact bytes, to a file or a pipe.",
    };
    public static readonly Option<bool> AllowMessageLoss = new("--allow-message-loss")
    {
        Description = "Replay even into a stream whose settings could lose messages.",
    };

    public static QueueFilter ReadFilter(ParseResult parsed) =>
        new(parsed.GetValue(Actions) ?? [], parsed.GetValue(Services) ?? []);

    public static NatsOptions ReadOptions(ParseResult parsed)
    {
        try
        {
            return new NatsOptions
            {
                JetStreamDomain = parsed.GetValue(Domain),
                Timeout = ConnectionArguments.ReadTimeout(parsed),
                AllowMessageLoss = parsed.GetValue(AllowMessageLoss),
            };
        }
        catch (ArgumentException exception) when (exception.ParamName == nameof(NatsOptions.JetStreamDomain))
        {
            throw new ToolException("--domain takes letters, digits, _ and -.");
        }
    }

    public static long ParseId(string text)
    {
        if (long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long id))
        {
            return id;
        }

        // The parser passes a misspelt option on as an id. What follows such an option may be a secret.
        if (DiscreetParser.OptionName().IsMatch(text))
        {
            throw new ToolException($"This command has no option {text}.");
        }

        throw new ToolException("An argument is no id. An id is a whole number, which keyway queue list shows.");
    }
}
