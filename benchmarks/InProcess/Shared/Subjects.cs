using System.Runtime.CompilerServices;

namespace Keyway.Benchmarks;

[Schema]
internal sealed partial class Bench;

internal sealed record Query(int Id) : Mediator.IRequest<Reply>, MediatR.IRequest<Reply>;

internal sealed record Reply(int Value)
{
    public static readonly Reply One = new(1);
    public static readonly Task<Reply> OneTask = Task.FromResult(One);
}

// Each handler does nothing and is never inlined, so a ratio shows all that a library adds to one real call.
[Path<Bench>("queries")]
internal sealed class Queries
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public ValueTask<Reply> Get(Query query, CancellationToken cancellationToken) => new(Reply.One);
}

internal sealed class MediatorQueries : Mediator.IRequestHandler<Query, Reply>
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public ValueTask<Reply> Handle(Query request, CancellationToken cancellationToken) => new(Reply.One);
}

internal sealed class MediatRQueries : MediatR.IRequestHandler<Query, Reply>
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public Task<Reply> Handle(Query request, CancellationToken cancellationToken) => Reply.OneTask;
}

internal sealed record Notice(int[] Count) : Mediator.INotification, MediatR.INotification;

[Path<Bench>("notices")]
[Events]
internal interface INotices
{
    ValueTask Posted(Notice notice, CancellationToken cancellationToken);
}

internal abstract class Subscriber
    : INotices,
        Mediator.INotificationHandler<Notice>,
        MediatR.INotificationHandler<Notice>
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public ValueTask Posted(Notice notice, CancellationToken cancellationToken) => Count(notice);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public ValueTask Handle(Notice notification, CancellationToken cancellationToken) => Count(notification);

    [MethodImpl(MethodImplOptions.NoInlining)]
    Task MediatR.INotificationHandler<Notice>.Handle(Notice notification, CancellationToken cancellationToken) =>
        Count(notification).AsTask();

    private static ValueTask Count(Notice notice)
    {
        notice.Count[0]++;
        return default;
    }
}

internal sealed class FirstSubscriber : Subscriber;

internal sealed class SecondSubscriber : Subscriber;

internal sealed class ThirdSubscriber : Subscriber;

internal sealed record Feed(int Length) : Mediator.IStreamRequest<Reply>, MediatR.IStreamRequest<Reply>;

[Path<Bench>("feeds")]
internal sealed class Feeds : Mediator.IStreamRequestHandler<Feed, Reply>, MediatR.IStreamRequestHandler<Feed, Reply>
{
    public async IAsyncEnumerable<Reply> Handle(
        Feed request,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        for (int i = 0; i < request.Length; i++)
        {
            yield return Reply.One;
        }
    }
}
