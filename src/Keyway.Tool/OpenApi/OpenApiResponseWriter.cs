using System.Globalization;
using Keyway.Http;
using Keyway.Shapes;
using Keyway.Tool.Describing;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.OpenApi;

namespace Keyway.Tool.OpenApi;

/// <summary>
/// Writes the responses of an operation: one for each status of success, one for each status that the action's failures
/// have, and a default response for every other error.
/// </summary>
internal sealed class OpenApiResponseWriter(OpenApiSchemas schemas, OpenApiLinkWriter links)
{
    private const string StreamDescription =
        "Server-sent events. The schema is that of each item; an `end` or an `error` event follows the last.";

    private const string OtherErrorsDescription = "Invalid content, a refusal or an unexpected error.";

    public OpenApiResponses Write(ActionDescription action)
    {
        bool isHttpResult = action.Info.ReturnsHttpResult();
        OpenApiResponses responses = isHttpResult ? HttpResultResponses.Write(action.Info) : WriteSuccesses(action);

        var failuresByStatus = action
            .Shapes.Failures.GroupBy(failure => failure.Declared.Response ?? StatusKey(failure.Declared.Status))
            .OrderBy(failures => failures.Key, StringComparer.Ordinal);
        foreach (IGrouping<string, FailureShape> failures in failuresByStatus)
        {
            responses[failures.Key] = WriteFailures([.. failures]);
        }

        // A failure may already have claimed the default response.
        responses.TryAdd("default", isHttpResult ? HttpResultResponses.WriteDefault() : WriteOtherErrors());
        return responses;
    }

    private OpenApiResponse WriteOtherErrors() =>
        WriteMarked(OtherErrorsDescription, ProblemJson.MediaType, new Shape.Reference(ProblemShapes.General));

    private OpenApiResponses WriteSuccesses(ActionDescription action)
    {
        var responses = new OpenApiResponses();
        foreach (SuccessResponse success in action.Http.Successes)
        {
            OpenApiResponse response = WriteSuccess(action, success);
            response.Links = links.Write(action);
            responses[StatusKey(success.Status)] = response;
        }

        return responses;
    }

    private OpenApiResponse WriteSuccess(ActionDescription action, SuccessResponse success)
    {
        if (success.Stream is { Kind: not StreamKind.Keyway } plain)
        {
            return new OpenApiStreamWriter(schemas).Write(plain, action.Shapes.Result!);
        }

        if (action.IsStream)
        {
            return WriteMarked(StreamDescription, StreamEvents.MediaType, action.Shapes.Result!);
        }

        var response = new OpenApiResponse { Description = ReasonPhrases.GetReasonPhrase(success.Status) };
        response.Headers = WriteHeaders(action);
        if (success.Body is { } format && action.Http.HasBody(success))
        {
            Shape body = BodyShapes.InFormat(BodyOf(success, action.Shapes.Result!), format);
            response.Content = WriteContent(format.MediaType, body);
        }

        return response;
    }

    private Dictionary<string, IOpenApiHeader>? WriteHeaders(ActionDescription action)
    {
        Dictionary<string, IOpenApiHeader> headers = [];
        foreach (BoundValue header in action.Http.ResultHeaders.Where(ResponseHeaders.CanBeSet))
        {
            ObjectField? field = BodyShapes.FindField(action.Shapes.Result, header.Field);
            Shape shape = field?.Shape ?? new Shape.Unknown();

            // A null is left out of a response, and so is an empty list.
            headers[header.Name] = new OpenApiHeader
            {
                Description = field?.Summary,
                Required = field is { IsRequired: true, Shape: not Shape.Nullable } && !header.IsList,
                Explode = header.Explode,
                Schema = schemas.Of(
                    ResponseHeaders.IsHttpDate(header)
                        ? new Shape.Scalar(ScalarKind.String, "http-date")
                        : BodyShapes.WithoutNull(shape)
                ),
            };
        }

        return headers.Count == 0 ? null : headers;
    }

    // With [InResponse], a result has a field for each status, such as 200 and 201. The body of a response is then the
    // value of that one field, which is never null when its status is sent.
    private static Shape BodyOf(SuccessResponse success, Shape result)
    {
        if (success.Field is null)
        {
            return result;
        }

        ObjectField? field = BodyShapes.FindField(result, success.Field);
        return field is null ? new Shape.Unknown() : BodyShapes.WithoutNull(field.Shape);
    }

    /// <summary>Writes the one response of all the failures that share a status.</summary>
    private OpenApiResponse WriteFailures(FailureShape[] failures)
    {
        string description = "Failure: " + string.Join(", ", failures.Select(failure => failure.Declared.Code));

        // A failure that sets Response, as in Response = "4XX", describes an API that is not Keyway's. It does not come
        // as problem details: its own details are the whole body. The first failure of the status decides which form is
        // described.
        FailureShape first = failures[0];
        if (first.Declared.Response is not null)
        {
            return new OpenApiResponse
            {
                Description = description,
                Content = first.Details is null ? null : WriteContent(BodyFormat.Json.MediaType, first.Details),
            };
        }

        Shape[] problems = [.. failures.Select(ProblemShapes.OfFailure)];
        Shape body = problems.Length == 1 ? problems[0] : new Shape.Union(problems);
        return WriteMarked(description, ProblemJson.MediaType, body);
    }

    /// <summary>
    /// Writes problem details or an event stream. The extension <see cref="ProblemShapes.Mark"/> tells <c>keyway
    /// import</c> that the response is in Keyway's own form.
    /// </summary>
    private OpenApiResponse WriteMarked(string description, string mediaType, Shape body)
    {
        var response = new OpenApiResponse { Description = description, Content = WriteContent(mediaType, body) };
        response.AddExtension(ProblemShapes.Mark, new JsonNodeExtension(true));
        return response;
    }

    private Dictionary<string, IOpenApiMediaType> WriteContent(string mediaType, Shape body) =>
        new() { [mediaType] = new OpenApiMediaType { Schema = schemas.Of(body) } };

    private static string StatusKey(int status) => status.ToString(CultureInfo.InvariantCulture);
}
