using System.Runtime.InteropServices;
using System.Text.Json;

namespace Keyway;

/// <summary>
/// Carries the details of a deliberate failure across a transport, as the type that the action declares.
/// </summary>
internal static class FailureDetails
{
    /// <summary>
    /// The exception's details as JSON. Null unless the action declares its code with that type of details.
    /// </summary>
    public static JsonElement? Serialize(FailureException failure, ActionInfo action, JsonContract contract)
    {
        Type? declaredType = action.FindFailure(failure.Code)?.DetailsType;
        if (declaredType is null || declaredType != failure.DetailsType)
        {
            return null;
        }

        return JsonSerializer.SerializeToElement(failure.UntypedDetails, contract.TypeInfo(declaredType, action));
    }

    /// <summary>Makes again, for a remote caller, the exception that the handler threw.</summary>
    /// <exception cref="JsonException">The details are not of the declared type.</exception>
    public static FailureException ToException(WireError error, ActionInfo action, JsonContract contract)
    {
        FailureAttribute? declared = action.FindFailure(error.Code!);
        FailureException failure = declared is null
            ? new FailureException(error.Code!, error.Message)
            : declared.Accept(new ExceptionFactory(declared, error, action, contract));
        failure.Status = error.Status;
        return failure;
    }

    private sealed class ExceptionFactory(
        FailureAttribute declared,
        WireError error,
        ActionInfo action,
        JsonContract contract
    ) : IFailureDetailsVisitor<FailureException>
    {
        public FailureException VisitWithoutDetails() => new(declared.Code, error.Message);

        public FailureException Visit<TDetails>()
        {
            if (error.Details is not { } json)
            {
                return VisitWithoutDetails();
            }

            TDetails? details;
            try
            {
                ReadOnlySpan<byte> text = JsonMarshal.GetRawUtf8Value(json);
                details = new RepairingReader<TDetails>(contract.TypeInfo<TDetails>(action), contract).ReadReply(
                    ref text
                );
            }
            catch (JsonException exception) when (declared.Response is not null)
            {
                // A failure with a Response belongs to somebody else's API, whose error bodies often differ from its
                // OpenAPI document. The status has identified the failure, so the caller gets it, without details.
                string misfit = $"Its body is no {TypeNames.Of(typeof(TDetails))}.";
                string place = $"At {exception.Path}: {JsonText.Reason(exception)}";
                return new FailureException(declared.Code, $"{error.Message} {misfit} {place}");
            }

            return details is null
                ? VisitWithoutDetails()
                : new FailureException<TDetails>(declared.Code, error.Message, details);
        }
    }
}
