using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Keyway.AspNetCore;

/// <summary>The log entries for what goes wrong while an error is being answered.</summary>
internal static partial class ErrorLog
{
    public static ILogger KeywayLogger(this HttpContext context) =>
        context.RequestServices.GetRequiredService<ILoggerFactory>().CreateLogger(Telemetry.Name);

    [LoggerMessage(50, LogLevel.Error, "The application's {Hook} failed, so an error was answered without it.")]
    public static partial void ErrorHookFailed(this ILogger logger, Exception exception, string hook);

    [LoggerMessage(
        51,
        LogLevel.Warning,
        "A call ended in an error of the kind {Kind} after its response had started, so the request was aborted."
    )]
    public static partial void TooLateForError(this ILogger logger, string kind);
}
