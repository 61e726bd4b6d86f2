using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace Keyway.AspNetCore;

/// <summary>
/// Answers a request whose handler threw something unexpected. It takes the steps of <c>UseExceptionHandler</c>: it
/// clears the response, offers the exception to each <see cref="IExceptionHandler"/>, and otherwise writes a problem.
/// </summary>
/// <remarks>
/// The exception is not thrown on to that middleware. The middleware's problem lacks the <c>kind</c> that clients read,
/// and in an application without the middleware the developer's exception page would show the exception to the caller.
/// </remarks>
/// <param name="context">The request to answer.</param>
/// <param name="error">The error for the caller.</param>
/// <param name="crash">The exception behind the error.</param>
/// <param name="action">The action that was called.</param>
internal sealed class CrashResponder(HttpContext context, WireError error, Exception crash, ActionInfo action)
{
    private readonly ExceptionHandlerOptions _options = context
        .RequestServices.GetRequiredService<IOptions<ExceptionHandlerOptions>>()
        .Value;

    private bool _awaitsLogging = error.AwaitsLogging;

    public async Task RespondAsync()
    {
        if (!context.Response.HasStarted && await TryExceptionHandlersAsync().ConfigureAwait(false))
        {
            return;
        }

        LogOnce();
        await Responses.WriteProblemAsync(context, error, context.Response.StatusCode).ConfigureAwait(false);
    }

    /// <summary>Prepares the response for an error, and gives true if the application has answered.</summary>
    private async Task<bool> TryExceptionHandlersAsync()
    {
        HttpResponse response = context.Response;
        ClearResponse();
        response.OnStarting(ForbidCaching, response);
        ChallengeHeader.AddIfMissing(response);
        SetExceptionFeature();
        try
        {
            response.StatusCode = _options.StatusCodeSelector?.Invoke(crash) ?? response.StatusCode;
            foreach (IExceptionHandler handler in context.RequestServices.GetServices<IExceptionHandler>())
            {
                if (await handler.TryHandleAsync(context, crash, context.RequestAborted).ConfigureAwait(false))
                {
                    LogIfStillWanted();
                    return true;
                }
            }
        }
        catch (Exception second)
        {
            context.KeywayLogger().ErrorHookFailed(second, nameof(IExceptionHandler));
            ClearResponse();
        }

        return false;
    }

    /// <summary>
    /// Drops what was set for a success that never came, such as the cookie of a half-finished sign-in.
    /// </summary>
    private void ClearResponse()
    {
        if (!context.Response.HasStarted)
        {
            context.Response.Clear();
            context.Response.StatusCode = StatusCodes.Status500InternalServerError;
        }
    }

    private static Task ForbidCaching(object response)
    {
        IHeaderDictionary headers = ((HttpResponse)response).Headers;
        headers.ETag = default;
        headers.Expires = "-1";
        headers.Pragma = "no-cache";
        headers.CacheControl = "no-cache,no-store";
        return Task.CompletedTask;
    }

    // Request loggers and the application's error hooks look for the exception in this feature.
    private void SetExceptionFeature()
    {
        var feature = new ExceptionHandlerFeature
        {
            Error = crash,
            Path = context.Request.Path.Value ?? "",
            Endpoint = context.GetEndpoint(),
            RouteValues = context.Request.RouteValues,
        };
        context.Features.Set<IExceptionHandlerFeature>(feature);
        context.Features.Set<IExceptionHandlerPathFeature>(feature);
    }

    /// <summary>
    /// Logs an exception that the application has answered. One that became a 404, say, was no crash after all. One
    /// that became a 500 still is, and must not vanish just because an exception handler worded the reply.
    /// </summary>
    private void LogIfStillWanted()
    {
        var handled = new ExceptionHandlerSuppressDiagnosticsContext
        {
            HttpContext = context,
            Exception = crash,
            ExceptionHandledBy = ExceptionHandledType.ExceptionHandlerService,
        };
        bool isServerError = context.Response.StatusCode >= StatusCodes.Status500InternalServerError;
        bool isSuppressed = _options.SuppressDiagnosticsCallback?.Invoke(handled) ?? !isServerError;
        if (!isSuppressed)
        {
            LogOnce();
        }
    }

    private void LogOnce()
    {
        if (_awaitsLogging)
        {
            _awaitsLogging = false;
            context.KeywayLogger().HandlerFailed(crash, action.Name);
        }
    }
}
