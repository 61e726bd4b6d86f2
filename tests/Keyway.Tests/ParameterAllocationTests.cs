namespace Keyway.Tests;

public sealed class ParameterAllocationTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_call_with_several_arguments_or_with_none_allocates_nothing(bool hasMiddleware)
    {
        Dispatcher<Shelves> shelves = new ShelvesHandlers().ToDispatcher(setUp =>
            setUp.Where(_ => hasMiddleware).Use(typeof(PassOn<,>))
        );

        // The first round builds the chains.
        long allocated = 0;
        for (int round = 0; round < 2; round++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            ValueTask<int> moved = shelves.SendAsync(Shelves.Move, new(from: 1, to: 5));
            ValueTask<int> counted = shelves.SendAsync(Shelves.Count);
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.Equal((4, 20), (await moved, await counted));
        }

        Assert.Equal(0, allocated);
    }

    internal sealed class PassOn<TContent, TResult> : IActionMiddleware<TContent, TResult>
    {
        public ValueTask<TResult> InvokeAsync(Call<TContent, TResult> call) => call.NextAsync();
    }
}

[Schema]
internal sealed partial class Shelves;

[Path<Shelves>]
internal static class ShelfActions
{
    public static int Move(int from, int to, string? note = null) => to - from + (note?.Length ?? 0);

    public static int Count(int limit = 20) => limit;
}
