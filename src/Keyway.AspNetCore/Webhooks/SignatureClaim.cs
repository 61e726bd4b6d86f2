namespace Keyway.AspNetCore;

/// <summary>What a delivery's headers say about its signature. None of it has been verified yet.</summary>
/// <param name="Header">The name of the header that holds the signatures.</param>
/// <param name="Signatures">The HMACs, in hexadecimal or Base64. One of them must match.</param>
/// <param name="Preamble">The text that was signed in front of the body, such as <c>v0:1700000000:</c>.</param>
/// <param name="SignedAt">The time of signing in Unix seconds, or null if the scheme signs no time.</param>
internal sealed record SignatureClaim(string Header, IReadOnlyList<string> Signatures, string Preamble, long? SignedAt);
