using Microsoft.AspNetCore.Authorization;

namespace Keyway.Transport.Tests.Guards;

// The actions of the path "open" are for everybody. Those of "unopened" are not, although [AllowAnonymous] is near.

[Path<Castle>("open")]
public sealed class OpenYard(Visits visits)
{
    public void NoGuard() => visits.Add();

    [AllowAnonymous]
    public void DespiteContent(AdminParcel content) => visits.Add();

    [AllowAnonymous]
    public void DespiteMember(ParcelWithAdminMember content) => visits.Add();
}

[Authorize(Roles = "admin")]
[Path<Castle>("open")]
public sealed class OpenedClass(Visits visits)
{
    [AllowAnonymous]
    public void DespitePathClass() => visits.Add();
}

[Path<Castle>("open")]
public sealed class OpenedMarkedClass(Visits visits) : IAdminMarker
{
    [AllowAnonymous]
    public void DespiteMarkerInterface() => visits.Add();
}

[Path<Castle>("open")]
public sealed class OpenedOverride(Visits visits) : AdminTemplate
{
    [AllowAnonymous]
    [Method("despiteOverriddenMethod")]
    public override void OnOverriddenMethod() => visits.Add();
}

[Path<AdminTower>("open")]
public sealed class OpenedTowerRoom(Visits visits)
{
    [AllowAnonymous]
    public void DespiteSchema() => visits.Add();
}

[Path<Castle>("open")]
[Events]
public interface IOpenEvents
{
    void Event();
}

public sealed class OpenSubscriber(Visits visits) : IOpenEvents
{
    public void Event() => visits.Add();
}

[Path<Castle>("open")]
public interface IOpenPath
{
    void DespiteHandlersOtherPath();
}

/// <summary>The guard of one path that a class implements does not reach its other path.</summary>
public sealed class TwoPathPorter(Visits visits) : IOpenPath, IAdminMarkedPath
{
    public void DespiteHandlersOtherPath() => visits.Add();

    public void OnEmptyBaseInterface() => visits.Add();
}

[AllowAnonymous]
[Path<Castle>("unopened")]
public sealed class AnonymousClass(Visits visits)
{
    [Authorize(Roles = "admin")]
    public void AdminMethodInAnonymousClass() => visits.Add();

    [Authorize]
    public void MemberMethodInAnonymousClass() => visits.Add();

    public void AdminContentInAnonymousClass(AdminParcel content) => visits.Add();
}

[AllowAnonymous]
public sealed record AnonymousParcel;

[Authorize(Roles = "admin")]
[Path<Castle>("unopened")]
public sealed class UnopenedClass(Visits visits)
{
    public void AnonymousContentInAdminClass(AnonymousParcel content) => visits.Add();
}

public abstract class AnonymousTemplate
{
    [AllowAnonymous]
    public abstract void AdminOverrideOfAnonymousMethod();
}

[Path<Castle>("unopened")]
public sealed class UnopenedOverride(Visits visits) : AnonymousTemplate
{
    [Authorize(Roles = "admin")]
    public override void AdminOverrideOfAnonymousMethod() => visits.Add();
}

[InProcess]
[Path<Castle>("unopened")]
public sealed class UnopenedLocalClass(Visits visits)
{
    [AllowAnonymous]
    public void AnonymousMethodInLocalClass() => visits.Add();
}

[AllowAnonymous]
public abstract class AnonymousBase;

[Path<Castle>("unopened")]
public sealed class UnopenedHeir(Visits visits) : AnonymousBase, IAdminMarker
{
    public void AdminMarkerOnHeirOfAnonymousClass() => visits.Add();
}

public abstract class AnonymousOriginal
{
    [AllowAnonymous]
    public abstract void AdminContractOnHeirOfAnonymousMethod();
}

public interface IAdminAddition
{
    [Authorize(Roles = "admin")]
    void AdminContractOnHeirOfAnonymousMethod();
}

[Path<Castle>("unopened")]
public sealed class UnopenedContractor(Visits visits) : AnonymousOriginal, IAdminAddition
{
    public override void AdminContractOnHeirOfAnonymousMethod() => visits.Add();
}
