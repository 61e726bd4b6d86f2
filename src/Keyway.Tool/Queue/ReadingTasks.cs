using System.CommandLine;
using Keyway.Nats;

namespace Keyway.Tool.Queue;

/// <summary>The subcommands that change nothing: backlog, list and show.</summary>
internal static class ReadingTasks
{
    public static QueueTask Backlog(ParseResult parsed)
    {
        QueueFilter filter = QueueArguments.ReadFilter(parsed);
        bool asJson = parsed.GetValue(QueueArguments.Json);
        return async (queue, cancellationToken) =>
        {
            IReadOnlyList<BacklogRow> rows = await new BacklogReader(queue, filter).ReadAsync(cancellationToken);
            BacklogPrinter.Print(rows, asJson);
            return ExitCodes.Done;
        };
    }

    public static QueueTask List(ParseResult parsed)
    {
        QueueFilter filter = QueueArguments.ReadFilter(parsed);
        bool asJson = parsed.GetValue(QueueArguments.Json);
        return async (queue, cancellationToken) =>
        {
            await LetterPrinter.PrintListAsync(queue.ReadLettersAsync(filter, cancellationToken), asJson);
            return ExitCodes.Done;
        };
    }

    public static QueueTask Show(ParseResult parsed)
    {
        long id = QueueArguments.ParseId(parsed.GetRequiredValue(QueueArguments.Id));
        Action<DeadLetter> print = ChoosePrinter(parsed);
        return async (queue, cancellationToken) =>
        {
            DeadLetter? letter = await queue.GetLetterAsync(id, cancellationToken);
            if (letter is null)
            {
                QueueErrors.Print($"There is no dead letter {id}.");
                return ExitCodes.NoSuchLetter;
            }

            print(letter);
            return ExitCodes.Done;
        };
    }

    private static Action<DeadLetter> ChoosePrinter(ParseResult parsed)
    {
        bool asJson = parsed.GetValue(QueueArguments.Json);
        if (!parsed.GetValue(QueueArguments.Raw))
        {
            return asJson ? LetterPrinter.PrintJson : LetterPrinter.PrintText;
        }

        if (asJson)
        {
            throw new ToolException("Give either --raw or --json.");
        }

        if (!Console.IsOutputRedirected)
        {
            throw new ToolException("--raw writes bytes that could control a terminal. Send them to a file or a pipe.");
        }

        return LetterPrinter.PrintRaw;
    }
}
