using NATS.Client.Core;

namespace Keyway.Benchmarks;

/// <summary>
/// Durable messages a second through a real server, against hand-written JetStream code. The candidates take turns,
/// and a ratio is the median of the ratios within a round.
/// </summary>
internal static class DurableBenchmark
{
    // On two busy cores, the JIT needs this long to optimize all candidates.
    private const int WarmUpRounds = 14;
    private const int Rounds = 21;

    private static readonly Candidate ByHand = new("By hand", setUp => new HandWrittenQueue(setUp));
    private static readonly Candidate WithKeyway = new("Keyway", setUp => new KeywayQueue(setUp));

    private static readonly Candidate ClaimingAhead = new("By hand, claiming ahead", setUp => new HandWrittenQueue(
        setUp
    )
    {
        ClaimsAhead = true,
    });

    private static readonly Candidate ConsumerPerAction = new("By hand, ten consumers", setUp => new HandWrittenQueue(
        setUp
    )
    {
        HasConsumerPerAction = true,
    });

    private static readonly Candidate WithIdleActions = new("Keyway, nine more actions idle", setUp => new KeywayQueue(
        setUp
    )
    {
        ServedActions = 10,
    });

    // The first candidate of each is its baseline.
    private static readonly Scenario[] Scenarios =
    [
        new("one-action", Actions: 1, HandlerWaits: false, [ByHand, ClaimingAhead, WithKeyway, WithIdleActions]),
        new("ten-actions", Actions: 10, HandlerWaits: false, [ByHand, ConsumerPerAction, WithKeyway]),
        new("handler-waits", Actions: 1, HandlerWaits: true, [ByHand, ClaimingAhead, WithKeyway]),
    ];

    /// <summary>Runs the scenarios that have the given names, or all if there is no name.</summary>
    public static async Task RunAsync(string[] names)
    {
        string[] known = [.. Scenarios.Select(scenario => scenario.Name)];
        if (names.Except(known).FirstOrDefault() is { } unknown)
        {
            throw new ArgumentException($"There is no scenario {unknown}. There are {string.Join(", ", known)}.");
        }

        using var rig = new NatsRig(withJetStream: true);
        foreach (Scenario scenario in Scenarios.Where(each => names.Length == 0 || names.Contains(each.Name)))
        {
            Show(scenario, await MeasureAsync(rig, scenario));
        }
    }

    private static async Task<Dictionary<Candidate, List<DurableRates>>> MeasureAsync(NatsRig rig, Scenario scenario)
    {
        var samples = scenario.Candidates.ToDictionary(candidate => candidate, _ => new List<DurableRates>());
        for (int round = -WarmUpRounds; round < Rounds; round++)
        {
            foreach (Candidate candidate in round % 2 == 0 ? scenario.Candidates : scenario.Candidates.Reverse())
            {
                await using NatsConnection connection = rig.Connect();
                var setUp = new QueueSetUp(connection, "workshop", scenario.Actions);
                var run = new DurableRun(setUp, scenario.HandlerWaits);
                DurableRates rates = await run.MeasureAsync(candidate.Create(setUp));
                if (round >= 0)
                {
                    samples[candidate].Add(rates);
                }
            }
        }

        return samples;
    }

    private static void Show(Scenario scenario, Dictionary<Candidate, List<DurableRates>> samples)
    {
        const string Ratio = "  ratio  quartiles";
        Console.WriteLine($"\n{scenario.Name, -34}{"enqueued/s", 12}{Ratio}{"handled/s", 12}{Ratio}");
        List<DurableRates> baseline = samples[scenario.Candidates[0]];
        foreach (Candidate candidate in scenario.Candidates)
        {
            string enqueued = Describe(samples[candidate], baseline, rates => rates.Enqueued);
            string handled = Describe(samples[candidate], baseline, rates => rates.Handled);
            Console.WriteLine($"  {candidate.Name, -32}{enqueued}{handled}");
        }
    }

    private static string Describe(List<DurableRates> own, List<DurableRates> baseline, Func<DurableRates, double> rate)
    {
        double[] ratios = [.. own.Zip(baseline, (mine, floor) => rate(mine) / rate(floor))];
        double medianRate = Interleaved.Quantile(own.Select(rate), 0.5);
        double medianRatio = Interleaved.Quantile(ratios, 0.5);
        string quartiles = $"{Interleaved.Quantile(ratios, 0.25):F2}-{Interleaved.Quantile(ratios, 0.75):F2}";
        return $"{medianRate, 12:F0}{medianRatio, 7:F2}{quartiles, 11}";
    }

    private sealed record Candidate(string Name, Func<QueueSetUp, IDurableQueue> Create);

    private sealed record Scenario(string Name, int Actions, bool HandlerWaits, Candidate[] Candidates);
}
