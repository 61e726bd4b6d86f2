namespace Keyway.Tool.Import;

/// <summary>
/// An import keeps the whole document until it ends. Collecting garbage on the way mostly copies what is still needed,
/// which took a quarter of the time for a large document.
/// </summary>
internal static class GarbageCollection
{
    // An import allocates about this many bytes for each byte of its document.
    private const int BytesPerDocumentByte = 50;
    private const long LargestAllowance = 700 * 1024 * 1024;

    /// <summary>Collects nothing until the import has allocated more than its document's size suggests.</summary>
    public static void PostponeFor(string documentPath)
    {
        long documentSize = File.Exists(documentPath) ? new FileInfo(documentPath).Length : 0;
        long allowance = Math.Min(documentSize * BytesPerDocumentByte, LargestAllowance);
        bool hasMemoryToSpare = allowance < GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8;
        if (allowance == 0 || !hasMemoryToSpare)
        {
            return;
        }

        try
        {
            GC.TryStartNoGCRegion(allowance);
        }
        catch (ArgumentOutOfRangeException)
        {
            // This runtime cannot set so much aside, so it collects as usual.
        }
    }
}
