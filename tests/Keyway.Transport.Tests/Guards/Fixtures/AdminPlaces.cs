using Microsoft.AspNetCore.Authorization;

namespace Keyway.Transport.Tests.Guards;

// Each action of the path "admin" is only for admins, and is named for the place of its one guard.

[Path<Castle>("admin")]
public sealed class AdminMethod(Visits visits)
{
    [Authorize(Roles = "admin")]
    public void OnMethod() => visits.Add();
}

[Authorize(Roles = "admin")]
[Path<Castle>("admin")]
public sealed class AdminClass(Visits visits)
{
    public void OnPathClass() => visits.Add();
}

[Admins]
[Path<Castle>("admin")]
public interface IAdminPath
{
    void OnPathInterface();
}

[Authorize(Roles = "admin")]
public abstract class AdminBase;

[Path<Castle>("admin")]
public sealed class AdminSubclass(Visits visits) : AdminBase
{
    public void OnBaseClass() => visits.Add();
}

[Admins]
public interface IAdminBase
{
    void OnBaseInterface();
}

[Path<Castle>("admin")]
public interface IAdminHeir : IAdminBase;

[Admins]
public interface IAdminMarker;

[Path<Castle>("admin")]
public interface IAdminMarkedPath : IAdminMarker
{
    void OnEmptyBaseInterface();
}

/// <summary>Implements the path interfaces of this file. It has no guard of its own.</summary>
public sealed class AdminPorter(Visits visits) : IAdminPath, IAdminHeir, IAdminMarkedPath
{
    public void OnPathInterface() => visits.Add();

    public void OnBaseInterface() => visits.Add();

    public void OnEmptyBaseInterface() => visits.Add();
}

[Path<Castle>("admin")]
public sealed class AdminMarkedClass(Visits visits) : IAdminMarker
{
    public void OnMarkerInterface() => visits.Add();
}

public interface IAdminContract<in TContent>
{
    [Authorize(Roles = "admin")]
    void OnInterfaceMethod();

    [Authorize(Roles = "admin")]
    void OnGenericInterfaceMethod(TContent content);
}

[Path<Castle>("admin")]
public sealed class AdminContractor(Visits visits) : IAdminContract<Parcel>
{
    public void OnInterfaceMethod() => visits.Add();

    public void OnGenericInterfaceMethod(Parcel content) => visits.Add();
}

public abstract class AdminTemplate
{
    [Authorize(Roles = "admin")]
    public abstract void OnOverriddenMethod();
}

[Path<Castle>("admin")]
public sealed class AdminOverride(Visits visits) : AdminTemplate
{
    public override void OnOverriddenMethod() => visits.Add();
}

public interface IAdminUncancellable
{
    [Authorize(Roles = "admin")]
    void OnInterfaceMethodWithoutToken();
}

[Path<Castle>("admin")]
public sealed class AdminCancellable(Visits visits) : IAdminUncancellable
{
    public void OnInterfaceMethodWithoutToken(CancellationToken token) => visits.Add();

    void IAdminUncancellable.OnInterfaceMethodWithoutToken() => OnInterfaceMethodWithoutToken(CancellationToken.None);
}

public class AdminOriginal(Visits visits)
{
    [Authorize(Roles = "admin")]
    public void OnHiddenMethod() => visits.Add();
}

[Path<Castle>("admin")]
public sealed class AdminHider(Visits visits) : AdminOriginal(visits)
{
    public new void OnHiddenMethod() => base.OnHiddenMethod();
}

[Authorize(Roles = "admin")]
public static class AdminFeature
{
    [Path<Castle>("admin")]
    public sealed class Enclosed(Visits visits)
    {
        public void OnEnclosingClass() => visits.Add();
    }
}

[Authorize(Roles = "admin")]
public record AdminParcel;

public sealed record AdminParcelHeir : AdminParcel;

public sealed record AdminMarkedParcel : IAdminMarker;

[Path<Castle>("admin")]
public sealed class AdminSignatures(Visits visits)
{
    public void OnContent(AdminParcel content) => visits.Add();

    public void OnContentBase(AdminParcelHeir content) => visits.Add();

    public void OnContentMarker(AdminMarkedParcel content) => visits.Add();

    public void OnListItem(List<AdminParcel> content) => visits.Add();

    public void OnArrayItem(AdminParcel[] content) => visits.Add();

    public Task<AdminParcel> OnResult()
    {
        visits.Add();
        return Task.FromResult(new AdminParcel());
    }

    public void OnParameter([Admins] Parcel content) => visits.Add();

    [AdminsOnly]
    public void ByRequirement() => visits.Add();
}

[Path<Castle>("admin")]
[Events]
public interface IAdminEvents
{
    [Authorize(Roles = "admin")]
    void OnEvent();
}

public sealed class AdminSubscriber(Visits visits) : IAdminEvents
{
    public void OnEvent() => visits.Add();
}

/// <summary>A schema that has the guard itself.</summary>
[Authorize(Roles = "admin")]
[Schema]
public sealed partial class AdminTower;

[Path<AdminTower>("admin")]
public sealed class AdminTowerRoom(Visits visits)
{
    public void OnSchema() => visits.Add();
}
