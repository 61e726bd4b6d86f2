using System.Text;
using Keyway;

namespace Webhooks;

/// <summary>Prints one line for each piece of activity.</summary>
public sealed class Feed(TextWriter output)
{
    private const int MaxWidth = 160;

    /// <summary>Leaving a handler out of this table is a build error.</summary>
    public Dispatcher<GitHub> ToDispatcher() =>
        new GitHubHandlers
        {
            Issues = new(this),
            IssueComments = new(this),
            PullRequests = new(this),
            Reviews = new(this),
            Releases = new(this),
            Stars = new(this),
            WorkflowRuns = new(this),
            CheckRuns = new(this),
            Git = new(this),
        }.ToDispatcher();

    public void Add(Delivery delivery, string activity)
    {
        // Titles and comments are strangers' text: they must not start a line or steer the terminal.
        var line = $"{delivery.Repository.FullName}: {delivery.Sender.Login} {activity}"
            .EnumerateRunes()
            .Select(rune => Rune.IsControl(rune) ? " " : rune.ToString())
            .Take(MaxWidth + 1)
            .ToList();
        output.WriteLine(string.Concat(line.Count > MaxWidth ? [.. line[..(MaxWidth - 3)], "..."] : line));
    }
}
