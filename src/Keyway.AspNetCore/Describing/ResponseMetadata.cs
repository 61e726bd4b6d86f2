using Keyway.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;

namespace Keyway.AspNetCore;

/// <summary>
/// The half of an <see cref="EndpointDescription"/> that tells ASP.NET Core's API explorer which replies an action
/// has: the status of each success and each declared failure, with the type and the media type of its body.
/// </summary>
internal static class ResponseMetadata
{
    public static IEnumerable<ProducesResponseTypeMetadata> Describe(ActionInfo action, HttpBinding binding)
    {
        // An IResult is not itself the body. ActionRoutes adds the responses that it declares.
        SuccessResponse[] successes = action.ReturnsHttpResult() ? [] : binding.Successes;
        foreach (SuccessResponse success in successes)
        {
            yield return DescribeSuccess(success);
        }

        // Where failures share a status, the first one describes it.
        foreach (FailureAttribute failure in action.Failures.DistinctBy(failure => failure.Status))
        {
            yield return DescribeFailure(failure);
        }

        // Any content can be invalid, whether or not the action declares that.
        bool declaresBadRequest = action.Failures.Any(failure => failure.Status == StatusCodes.Status400BadRequest);
        if (action.ContentType is not null && !declaresBadRequest)
        {
            yield return DescribeProblem(StatusCodes.Status400BadRequest);
        }
    }

    private static ProducesResponseTypeMetadata DescribeSuccess(SuccessResponse success)
    {
        // The data of a plain event is only the T of an SseItem<T>.
        Type? eventData = success.Stream is { Kind: StreamKind.PlainEvents } plain ? plain.SseItem?.DataType : null;
        Type type = EndpointDescription.BodyTypeToShow(eventData ?? success.Type ?? typeof(void), success.Body);
        if (success.Body is null)
        {
            return new ProducesResponseTypeMetadata(success.Status, type, contentTypes: []);
        }

        string mediaType = success.Stream?.MediaType ?? success.Body.MediaTypeToSend;
        return new ProducesResponseTypeMetadata(success.Status, type, [mediaType]);
    }

    private static ProducesResponseTypeMetadata DescribeFailure(FailureAttribute failure)
    {
        if (failure.Response is null)
        {
            return DescribeProblem(failure.Status);
        }

        // Here the failure sets Response, as in Response = "4XX". It describes an API that does not answer with problem
        // details: the failure's own details, if it has any, are the whole body.
        if (failure.DetailsType is null)
        {
            return new ProducesResponseTypeMetadata(failure.Status, typeof(void), contentTypes: []);
        }

        return new ProducesResponseTypeMetadata(failure.Status, failure.DetailsType, [BodyFormat.Json.MediaType]);
    }

    private static ProducesResponseTypeMetadata DescribeProblem(int status) =>
        new(status, typeof(ProblemDetails), [ProblemJson.MediaType]);
}
