using System.CommandLine;

namespace Keyway.Tool.Queue;

/// <summary>
/// The subcommands that remove dead letters: replay and discard. Each letter is reported as soon as it is done, so the
/// output is true even if the command then fails.
/// </summary>
internal sealed class RemovalTask
{
    private readonly Removal _remove;
    private readonly string _outcome;
    private readonly long[] _ids;
    private readonly bool _takesAll;
    private readonly QueueFilter _filter;
    private readonly bool _asJson;

    private RemovalTask(ParseResult parsed, Removal remove, string outcome)
    {
        _remove = remove;
        _outcome = outcome;
        _ids = [.. (parsed.GetValue(QueueArguments.Ids) ?? []).Select(QueueArguments.ParseId).Distinct()];
        _takesAll = parsed.GetValue(QueueArguments.All);
        _filter = QueueArguments.ReadFilter(parsed);
        _asJson = parsed.GetValue(QueueArguments.Json);

        bool hasIds = _ids.Length > 0;
        if (hasIds == _takesAll)
        {
            throw new ToolException("Give either the ids of letters or --all.");
        }

        if (hasIds && !_filter.IsEmpty)
        {
            throw new ToolException("--action and --service go with --all, and not with ids.");
        }
    }

    /// <summary>Gives false if there is no such letter.</summary>
    private delegate Task<bool> Removal(RemoteQueue queue, long id, CancellationToken cancellationToken);

    public static QueueTask Replay(ParseResult parsed) =>
        new RemovalTask(parsed, (queue, id, token) => queue.ReplayAsync(id, token), "replayed").RunAsync;

    public static QueueTask Discard(ParseResult parsed) =>
        new RemovalTask(parsed, (queue, id, token) => queue.DiscardAsync(id, token), "discarded").RunAsync;

    private async Task<int> RunAsync(RemoteQueue queue, CancellationToken cancellationToken)
    {
        HashSet<int> exitCodes = [];
        await foreach (long id in ChooseIds(queue, cancellationToken))
        {
            exitCodes.Add(await RemoveAsync(queue, id, cancellationToken));
        }

        if (exitCodes.Count == 0 && !_asJson)
        {
            Console.WriteLine("No dead letters.");
        }

        if (exitCodes.Contains(ExitCodes.Failed))
        {
            return ExitCodes.Failed;
        }

        return exitCodes.Contains(ExitCodes.NoSuchLetter) ? ExitCodes.NoSuchLetter : ExitCodes.Done;
    }

    private IAsyncEnumerable<long> ChooseIds(RemoteQueue queue, CancellationToken cancellationToken)
    {
        if (_takesAll)
        {
            return queue.ReadLettersAsync(_filter, cancellationToken).Select(letter => letter.Id);
        }

        return _ids.ToAsyncEnumerable();
    }

    private async Task<int> RemoveAsync(RemoteQueue queue, long id, CancellationToken cancellationToken)
    {
        try
        {
            if (await _remove(queue, id, cancellationToken))
            {
                Report(id, _outcome);
                return ExitCodes.Done;
            }

            Report(id, "missing");
            QueueErrors.Print($"There is no dead letter {id}.");
            return ExitCodes.NoSuchLetter;
        }
        catch (Exception exception) when (ConcernsOnlyOneLetter(exception))
        {
            Report(id, "failed");
            QueueErrors.Print($"Letter {id} stays. {exception.Message}");
            return ExitCodes.Failed;
        }
        catch (Exception exception) when (QueueErrors.IsForUserToMend(exception))
        {
            Report(id, "failed");
            throw;
        }
    }

    // Such a letter must not hold up those behind it. After any other failure, the next letter would fail too.
    private static bool ConcernsOnlyOneLetter(Exception exception) =>
        exception is ToolException or RefusedException { Reason: RefusalReason.TooLarge };

    private void Report(long id, string outcome)
    {
        if (_asJson)
        {
            JsonLine.Print(new { id, outcome });
            return;
        }

        Console.WriteLine($"{id} {outcome}");
    }
}
