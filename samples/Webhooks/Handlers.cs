using Keyway;

namespace Webhooks;

[Path<GitHub>("issues")]
public sealed class Issues(Feed feed)
{
    public void Opened(IssueEvent e) => feed.Add(e, $"opened issue #{e.Issue.Number}: {e.Issue.Title}");

    public void Edited(IssueEvent e) => feed.Add(e, $"edited issue #{e.Issue.Number}: {e.Issue.Title}");

    public void Labeled(LabelEvent e) =>
        feed.Add(e, $"labeled issue #{e.Issue.Number} as {e.Label?.Name ?? "something"}");
}

[Path<GitHub>("issue_comment")]
public sealed class IssueComments(Feed feed)
{
    public void Created(CommentEvent e) => feed.Add(e, $"commented on #{e.Issue.Number}: {e.Comment.Body}");
}

[Path<GitHub>("pull_request")]
public sealed class PullRequests(Feed feed)
{
    public void Opened(PullRequestEvent e) => Add(e, "opened");

    public void Closed(PullRequestEvent e) => Add(e, e.PullRequest.Merged == true ? "merged" : "closed");

    public void Synchronize(PullRequestEvent e) => Add(e, "updated");

    private void Add(PullRequestEvent e, string verb) =>
        feed.Add(e, $"{verb} pull request #{e.PullRequest.Number}: {e.PullRequest.Title}");
}

[Path<GitHub>("pull_request_review")]
public sealed class Reviews(Feed feed)
{
    public void Submitted(ReviewEvent e) =>
        feed.Add(e, $"reviewed pull request #{e.PullRequest.Number}: {e.Review.State.Replace('_', ' ')}");
}

[Path<GitHub>("release")]
public sealed class Releases(Feed feed)
{
    public void Published(ReleaseEvent e) =>
        feed.Add(e, $"published {(e.Release.Prerelease ? "pre-release" : "release")} {e.Release.TagName}");
}

[Path<GitHub>("star")]
public sealed class Stars(Feed feed)
{
    public void Created(StarEvent e) => feed.Add(e, "starred the repository");
}

[Path<GitHub>("workflow_run")]
public sealed class WorkflowRuns(Feed feed)
{
    public void Completed(WorkflowRunEvent e) =>
        feed.Add(e, $"ran workflow \"{e.WorkflowRun.Name}\": {e.WorkflowRun.Conclusion ?? "no conclusion"}");
}

[Path<GitHub>("check_run")]
public sealed class CheckRuns(Feed feed)
{
    public void Completed(CheckRunEvent e) =>
        feed.Add(e, $"ran check \"{e.CheckRun.Name}\": {e.CheckRun.Conclusion ?? "no conclusion"}");
}

/// <summary>These deliveries have no "action" field, so their names have one part.</summary>
[Path<GitHub>]
public sealed class Git(Feed feed)
{
    public void Push(PushEvent e) =>
        feed.Add(
            e,
            e.Deleted
                ? $"pushed the deletion of {e.Ref}"
                : $"pushed {e.Commits.Count} {(e.Commits.Count == 1 ? "commit" : "commits")} to {e.Ref}"
        );

    public void Create(RefEvent e) => feed.Add(e, $"created {e.RefType} {e.Ref}");

    public void Delete(RefEvent e) => feed.Add(e, $"deleted {e.RefType} {e.Ref}");

    public void Fork(ForkEvent e) => feed.Add(e, $"forked it to {e.Forkee.FullName}");
}
