namespace Keyway.Tool.Import;

/// <summary>An error that an operation declares. It becomes a [Failure] attribute.</summary>
/// <param name="Code">The error's code, such as not_found.</param>
/// <param name="Details">The type of the error's details, if it has any.</param>
/// <param name="Response">The response that carries the error.</param>
/// <param name="IsKeywayProblem">
/// Whether the server is Keyway's, and so sends the code in a problem body. From any other server, the whole response
/// is the error, and the status alone tells which one.
/// </param>
internal sealed record ImportedFailure(string Code, TypeUse? Details, ResponseKey Response, bool IsKeywayProblem)
{
    /// <summary>
    /// Whether the failure is declared for this response. A Keyway problem is declared for one exact status, so it
    /// never matches a range such as 4XX.
    /// </summary>
    public bool IsDeclaredFor(ResponseKey response)
    {
        string declared = IsKeywayProblem ? $"{Response.Status}" : Response.Text;
        return response.Text == declared;
    }
}
