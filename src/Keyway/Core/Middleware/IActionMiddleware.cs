namespace Keyway;

/// <summary>Code that runs around calls, with their content and result typed and never boxed.</summary>
public interface IActionMiddleware
{
    /// <summary>
    /// Runs around a call. To go on, call <see cref="Call{TContent, TResult}.NextAsync()"/>; to stop, return or throw.
    /// </summary>
    /// <typeparam name="TContent">The action's content, or <see cref="None"/>.</typeparam>
    /// <typeparam name="TResult">The action's result, or <see cref="None"/>.</typeparam>
    /// <param name="call">The call.</param>
    ValueTask<TResult> InvokeAsync<TContent, TResult>(Call<TContent, TResult> call);

    /// <summary>
    /// Runs around the opening of a stream. Implement it to see the items. A stream's call goes through
    /// <see cref="InvokeAsync"/> first, so a check that you make there need not be repeated here.
    /// </summary>
    /// <typeparam name="TContent">The action's content, or <see cref="None"/>.</typeparam>
    /// <typeparam name="TItem">The stream's item.</typeparam>
    /// <param name="call">The call.</param>
    ValueTask<IAsyncEnumerable<TItem>> InvokeStreamAsync<TContent, TItem>(
        Call<TContent, IAsyncEnumerable<TItem>> call
    ) => call.NextAsync();
}
