using Keyway.Http;
using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>
/// A request's body, for a handler to read. A body that is too large or stops short throws one of Keyway's exceptions,
/// so it is reported as the caller's fault and not logged as the handler's.
/// </summary>
internal sealed class UploadStream(Stream body, ActionInfo action, long limit) : LimitedStream(body, limit)
{
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        try
        {
            return await base.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);
        }
        catch (BadHttpRequestException exception) when (exception.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            throw CreateError(exception.Message);
        }
        catch (IOException exception)
        {
            throw new InvalidContentException(action, [new("", [$"The upload stopped short. {exception.Message}"])]);
        }
    }

    protected override Exception CreateError(string tooLarge) => new RefusedException(RefusalReason.TooLarge, tooLarge);
}
