namespace Keyway.AspNetCore;

/// <summary>A file that came in a multipart form. In the content it becomes a <see cref="FileData"/>.</summary>
/// <param name="Data">The file's bytes.</param>
/// <param name="MediaType">The Content-Type of the file's part, if the part has one.</param>
/// <param name="FileName">The name that the sender gave the file, if any.</param>
internal sealed record PostedFile(byte[] Data, string? MediaType, string? FileName);
