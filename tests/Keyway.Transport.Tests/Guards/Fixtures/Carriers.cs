using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Authorization;

namespace Keyway.Transport.Tests.Guards;

public sealed record Later(Message<Castle> Then);

public sealed record LaterElsewhere(Message<Village> Then);

public sealed record Plan(Dictionary<string, Later[]> Steps);

/// <summary>Each member has the class of one action's message, so no other action fits it.</summary>
public sealed record TypedLater(
    CastleMessage.Admin.OnMethod? Admin = null,
    CastleMessage.Local.OnMethod? Local = null,
    CastleMessage.Open.NoGuard? Open = null
);

[JsonDerivedType(typeof(ErrandWithMessage), "message")]
public record Errand;

public sealed record ErrandWithMessage(Message<Castle> Then) : Errand;

/// <summary>
/// Actions with no guard, whose contents carry messages. A message must be judged before these handlers run, so they
/// need not send it.
/// </summary>
[Path<Castle>("carry")]
public sealed class Carriers(Visits visits)
{
    public void AsContent(Message<Castle> content) => visits.Add();

    public void AsMember(Later content) => visits.Add();

    public void InList(List<Message<Castle>> content) => visits.Add();

    public void InDictionary(Plan content) => visits.Add();

    public void InDerivedType(Errand content) => visits.Add();

    public void AsItsOwnClass(TypedLater content) => visits.Add();

    public void OfOtherSchema(LaterElsewhere content) => visits.Add();

    [AllowAnonymous]
    public void Anonymously(Later content) => visits.Add();
}

/// <summary>A schema whose messages are carried to other schemas.</summary>
[Schema]
public sealed partial class Village;

[Path<Village>("square")]
public sealed class VillageSquare(Visits visits)
{
    [Authorize(Roles = "admin")]
    public void Admin() => visits.Add();

    [InProcess]
    public void Local() => visits.Add();

    public void Open() => visits.Add();
}
