using Microsoft.AspNetCore.Authorization;

namespace Keyway.Transport.Tests.Guards;

/// <summary>The same as <c>[Authorize(Roles = "admin")]</c>, but it can be written anywhere.</summary>
[AttributeUsage(AttributeTargets.All)]
public sealed class AdminsAttribute : AuthorizeAttribute
{
    public AdminsAttribute() => Roles = "admin";
}
