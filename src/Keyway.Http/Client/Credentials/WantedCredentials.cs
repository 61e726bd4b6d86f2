namespace Keyway.Http;

/// <summary>What a request tells an <see cref="HttpCredentialsHandler"/>: which credentials it wants, and for which host.</summary>
/// <param name="Choices">The action's attributes, in their order.</param>
/// <param name="Called">The address that was called, before any redirect.</param>
internal sealed record WantedCredentials(SendsCredentialsAttribute[] Choices, Uri Called)
{
    private static readonly HttpRequestOptionsKey<WantedCredentials> Key = new("Keyway.WantedCredentials");

    public static void Mark(HttpRequestMessage request, SendsCredentialsAttribute[] choices) =>
        request.Options.Set(Key, new WantedCredentials(choices, request.RequestUri!));

    /// <summary>Gives the credentials of the first choice that is complete, or none.</summary>
    public static HttpCredential[] Choose(HttpRequestMessage request, IHttpCredentials available)
    {
        if (
            !request.Options.TryGetValue(Key, out WantedCredentials? wanted)
            || !Origin.IsSame(wanted.Called, request.RequestUri!)
        )
        {
            return [];
        }

        foreach (SendsCredentialsAttribute choice in wanted.Choices)
        {
            HttpCredential[] found = [.. choice.Schemes.Select(available.Find).OfType<HttpCredential>()];
            if (found.Length == choice.Schemes.Count)
            {
                return found;
            }
        }

        return [];
    }
}
