namespace Keyway.JsonRpc;

/// <summary>Gives each call its pass, on a way in that knows who is calling.</summary>
internal delegate IPass Guard(ActionInfo action);

/// <summary>The caller of one call.</summary>
internal interface IPass
{
    /// <summary>When the credentials that the check relied on expire.</summary>
    Expiry? Expiry { get; }

    /// <summary>Makes it the ambient caller for the rest of the async method that calls this.</summary>
    void Enter();

    /// <summary>Gives the refusal, if the caller may not make the call. It must have been entered.</summary>
    ValueTask<WireError?> CheckAsync();
}
