namespace Webhooks;

// Only the fields that the handlers read. GitHub sends many more, and they are ignored.
public abstract record Delivery
{
    public required Repository Repository { get; init; }

    public required User Sender { get; init; }
}

public sealed record IssueEvent(Issue Issue) : Delivery;

public sealed record LabelEvent(Issue Issue, Label? Label) : Delivery;

public sealed record CommentEvent(Issue Issue, Comment Comment) : Delivery;

public sealed record PullRequestEvent(PullRequest PullRequest) : Delivery;

public sealed record ReviewEvent(PullRequest PullRequest, Review Review) : Delivery;

public sealed record ReleaseEvent(Release Release) : Delivery;

public sealed record StarEvent : Delivery;

public sealed record WorkflowRunEvent(Run WorkflowRun) : Delivery;

public sealed record CheckRunEvent(Run CheckRun) : Delivery;

public sealed record PushEvent(string Ref, bool Deleted, IReadOnlyList<Commit> Commits) : Delivery;

public sealed record RefEvent(string Ref, string RefType) : Delivery;

public sealed record ForkEvent(Repository Forkee) : Delivery;

public sealed record Repository(string FullName);

public sealed record User(string Login);

public sealed record Issue(int Number, string Title);

public sealed record Label(string Name);

public sealed record Comment(string Body);

public sealed record PullRequest(int Number, string Title, bool? Merged);

public sealed record Review(string State);

public sealed record Release(string TagName, bool Prerelease);

public sealed record Run(string? Name, string? Conclusion);

public sealed record Commit(string Id);
