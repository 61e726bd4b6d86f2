namespace Keyway;

/// <summary>
/// Code that runs around the calls of the actions that have a certain content and result. The class is usually generic,
/// and its constraints pick the actions. Add it with <see cref="MiddlewareBuilder.Use(Type)"/>.
/// </summary>
/// <typeparam name="TContent">The action's content, or <see cref="None"/>.</typeparam>
/// <typeparam name="TResult">
/// The action's result, or <see cref="None"/>. For a stream, it is the <see cref="IAsyncEnumerable{T}"/>.
/// </typeparam>
public interface IActionMiddleware<TContent, TResult>
{
    /// <summary>
    /// Runs around a call. To go on, call <see cref="Call{TContent, TResult}.NextAsync()"/>; to stop, return or throw.
    /// </summary>
    /// <param name="call">The call.</param>
    ValueTask<TResult> InvokeAsync(Call<TContent, TResult> call);
}
