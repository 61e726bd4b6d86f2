using System.Runtime.CompilerServices;
using Keyway.Http;
using Microsoft.AspNetCore.Http;

namespace Keyway.AspNetCore;

/// <summary>Reads the content of one action from each request to the action's route.</summary>
internal sealed class ContentReader(ServedAction served, HttpBinding binding, HttpOptions options)
{
    private readonly UploadReader? _uploadReader = binding.HasUpload ? new(served.Action, binding, options) : null;

    private readonly ContentReader? _ofOldClients = binding.OfOldClients is { } old ? new(served, old, options) : null;

    // Most routes need no assembler, because their body is the content's JSON as it stands.
    private readonly ContentAssembler? _assembler = binding.ContentIsJsonBody ? null : new(binding, served.Contract);

    // A verb such as POST goes through RequestBody even if the action takes no body, because RequestBody also refuses
    // requests that another site has forged.
    private readonly bool _readsBody = binding.Body is not null || binding.Route.VerbHasBody;

    /// <summary>Fills a buffer with the content's JSON, or answers with a problem and gives false.</summary>
    /// <param name="context">The request.</param>
    /// <param name="content">Gets the JSON.</param>
    /// <param name="files">Gets the files that the JSON refers to, if the action has any.</param>
    public ValueTask<bool> TryReadAsync(HttpContext context, PooledBuffer content, AttachedFiles? files)
    {
        if (_ofOldClients is not null && IsFromOldClient(context.Request))
        {
            return _ofOldClients.TryReadAsync(context, content, files);
        }

        if (_assembler is null)
        {
            return TryReadBodyAsync(context, content);
        }

        return _uploadReader is null
            ? TryAssembleAsync(context, content)
            : TryOpenUploadAsync(context, content, files!);
    }

    /// <summary>Whether a request lacks the content in its declared place, and has it where a 1.0 client puts it.</summary>
    private bool IsFromOldClient(HttpRequest request)
    {
        bool hasOldPlace = binding.OfOldClients!.Values is [var inQuery]
            ? request.Query.ContainsKey(inQuery.Name)
            : request.ContentType is not null;
        return hasOldPlace && new RequestValueFinder(binding).Find(request, binding.Values[0]).IsEmpty;
    }

    private ValueTask<bool> TryReadBodyAsync(HttpContext context, PooledBuffer body)
    {
        if (!_readsBody)
        {
            return new(true);
        }

        return RequestBody.TryReadAsync(context, body, options.Json.MaxMessageSize, binding.Body ?? BodyFormat.Json);
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<bool> TryAssembleAsync(HttpContext context, PooledBuffer content)
    {
        if (!await TryReadBodyAsync(context, content).ConfigureAwait(false))
        {
            return false;
        }

        WireError? error = await _assembler!.AssembleAsync(context.Request, content).ConfigureAwait(false);
        return error is null || await RefuseAsync(context, error).ConfigureAwait(false);
    }

    private async ValueTask<bool> TryOpenUploadAsync(HttpContext context, PooledBuffer content, AttachedFiles files)
    {
        if (!await RequestBody.TryAcceptAsync(context, binding.Body!).ConfigureAwait(false))
        {
            return false;
        }

        WireError? error = await _assembler!
            .AssembleAsync(context.Request, _uploadReader!.ReadAsync(context, files), content)
            .ConfigureAwait(false);
        return error is null || await RefuseAsync(context, error).ConfigureAwait(false);
    }

    /// <summary>Answers with a problem. It always gives false, for <see cref="TryReadAsync"/> to return.</summary>
    private async ValueTask<bool> RefuseAsync(HttpContext context, WireError error)
    {
        await Responses.WriteProblemAsync(context, error, served.Action).ConfigureAwait(false);
        return false;
    }
}
