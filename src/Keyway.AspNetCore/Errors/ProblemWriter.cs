using System.Diagnostics;
using System.Text.Json;
using Keyway.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using ProblemDetails = Microsoft.AspNetCore.Mvc.ProblemDetails;

namespace Keyway.AspNetCore;

/// <summary>
/// Writes an error as problem details (RFC 9457), with a <c>traceId</c> and with what the application adds in
/// <see cref="ProblemDetailsOptions.CustomizeProblemDetails"/>.
/// </summary>
/// <remarks>
/// <see cref="IProblemDetailsService"/> does not do the writing. It declines a request that accepts only a file or a
/// stream, and it would let the application remove the members from which a client rebuilds the exception.
/// </remarks>
internal static class ProblemWriter
{
    private const string TraceIdName = "traceId";

    /// <summary>Appends the problem's JSON, on one line.</summary>
    public static void Append(PooledBuffer output, HttpContext context, WireError error, int status)
    {
        int start = output.Length;
        ProblemDetailsOptions options = context
            .RequestServices.GetRequiredService<IOptions<ProblemDetailsOptions>>()
            .Value;
        if (options.CustomizeProblemDetails is { } customize)
        {
            try
            {
                var customized = new ProblemDetailsContext
                {
                    HttpContext = context,
                    ProblemDetails = Describe(context, error, status),
                    Exception = error.Cause,
                    AdditionalMetadata = context.GetEndpoint()?.Metadata,
                };
                customize(customized);
                Write(output, context, error, customized.ProblemDetails);
                return;
            }
            catch (Exception exception)
            {
                context.KeywayLogger().ErrorHookFailed(exception, nameof(options.CustomizeProblemDetails));
                output.Truncate(start);
            }
        }

        Write(output, context, error, Describe(context, error, status));
    }

    private static ProblemDetails Describe(HttpContext context, WireError error, int status)
    {
        // A problem that has no "type" should have the status's standard phrase as its title, says the RFC.
        var problem = new ProblemDetails
        {
            Title = ReasonPhrases.GetReasonPhrase(status),
            Status = status,
            Detail = error.Message,
        };

        // AddProblemDetails gives each of an application's problems an id. A crash always needs one, because the id
        // is all that leads from the reply to the log.
        bool addsIds = context.RequestServices.GetService<IProblemDetailsService>() is not null;
        if (addsIds || error.Kind == ErrorKind.Unexpected)
        {
            problem.Extensions[TraceIdName] = Activity.Current?.Id ?? context.TraceIdentifier;
        }

        return problem;
    }

    private static void Write(PooledBuffer output, HttpContext context, WireError error, ProblemDetails problem)
    {
        using var writer = new Utf8JsonWriter(output);
        writer.WriteStartObject();
        WriteIfSet(writer, "type", problem.Type);
        WriteIfSet(writer, "title", problem.Title);
        if (problem.Status is { } status)
        {
            writer.WriteNumber("status", status);
        }

        WriteIfSet(writer, "detail", problem.Detail);
        WriteIfSet(writer, "instance", problem.Instance);
        error.WriteFields(writer);
        foreach (var (name, value) in problem.Extensions)
        {
            if (!ProblemJson.IsReadByClients(error, name))
            {
                writer.WritePropertyName(name);
                WriteExtension(writer, value, context);
            }
        }

        writer.WriteEndObject();
    }

    private static void WriteIfSet(Utf8JsonWriter writer, string name, string? value)
    {
        if (value is not null)
        {
            writer.WriteString(name, value);
        }
    }

    private static void WriteExtension(Utf8JsonWriter writer, object? value, HttpContext context)
    {
        if (value is null or string)
        {
            writer.WriteStringValue((string?)value);
            return;
        }

        // The value is the application's and not the schema's, so the application's options apply.
        JsonOptions options = context.RequestServices.GetRequiredService<IOptions<JsonOptions>>().Value;
        JsonSerializer.Serialize(writer, value, options.SerializerOptions.GetTypeInfo(value.GetType()));
    }
}
